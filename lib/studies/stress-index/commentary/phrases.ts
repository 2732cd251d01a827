import { list, number } from "../../../exhibits/prose/words.js";

/** One value, or the lowest and highest of several, as in "0.58 to 0.65". */
export function span(values: readonly number[], decimals: number = 2): string {
  const [least, most] = [Math.min(...values), Math.max(...values)].map((value) => number(value, decimals));
  return least === most ? least : `${least} to ${most}`;
}

/** Up to four items, or the first three and how many more there are. */
export function few(items: readonly string[]): string {
  return list(items.length > 4 ? [...items.slice(0, 3), `${items.length - 3} more`] : items);
}
