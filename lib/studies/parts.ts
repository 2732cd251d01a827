import { range } from "../numerics/vectors.js";

export interface Heading {
  readonly id: string;
  readonly title: string;
}

/** One exhibit for every `size` items, so that many markets, pairs or years stay legible. None for none. */
export function inParts<T, E>(
  items: readonly T[],
  size: number,
  { id, title }: Heading,
  make: (part: readonly T[], heading: Heading) => E,
): E[] {
  const count = Math.ceil(items.length / size);
  return range(0, count).map((p) =>
    make(
      items.slice(p * size, (p + 1) * size),
      count === 1 ? { id, title } : { id: `${id}-${p + 1}`, title: `${title} (${p + 1} of ${count})` },
    ),
  );
}
