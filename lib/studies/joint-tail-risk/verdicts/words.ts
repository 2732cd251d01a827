import { formatNumber } from "../../../exhibits/tables/table.js";
import { percent } from "../../../runtime/text.js";
import { guess, type Reason } from "../../findings.js";

const SYMBOLS: Readonly<Record<string, string>> = { omega: "ω", nu: "ν", gamma: "γ" };

/** A parameter as the paper writes it, with its block in brackets. */
export function symbolOf(parameter: string): string {
  const [name, ...block] = parameter.split(" ");
  return (SYMBOLS[name] ?? name) + (block.length > 0 ? ` (${block.join(" ")})` : "");
}

export const listed = (values: readonly number[], decimals: number = 3): string =>
  values.map((value) => formatNumber(value, decimals)).join(", ");

export const shares = (values: readonly number[], decimals: number = 0): string =>
  values.map((value) => (Number.isFinite(value) ? percent(value, decimals) : "–")).join(", ");

/** The likeliest reasons for a difference in each sample. */
export const USUAL_REASONS: Readonly<Record<"small" | "large", Reason>> = {
  small: guess("our margins and our DCC recursion differ in details that the paper leaves open"),
  large: guess("our firms are not all the paper's"),
};

export const SAMPLE_NAMES = { small: "ten banks", large: "large panel" } as const;
