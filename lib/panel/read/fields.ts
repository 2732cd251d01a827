/** Where a file has several values for each firm, such as its close and its volume: the choice among them. */
import { InputError, suggestName } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import { priceAmong } from "./headings.js";

export interface Labelled {
  readonly firm: string;
  readonly field: string;
}

export interface Choice<T> {
  readonly series: (T & { readonly name: string })[];
  /** The names that `columns` could give. */
  readonly offered: readonly string[];
  readonly notes: string[];
}

/** `wanted` may name fields, firms or both. Without a field, it is the only one or the price. */
export function chooseFields<T extends Labelled>(
  file: string,
  all: readonly T[],
  wanted: readonly string[] | undefined,
): Choice<T> {
  const [firms, fields] = (["firm", "field"] as const).map((part) => [...new Set(all.map((one) => one[part]))]);
  const [askedFirms, askedFields] = [firms, fields].map((names) => names.filter((name) => wanted?.includes(name)));
  const offered = [...firms, ...fields];
  if (wanted && askedFirms.length + askedFields.length === 0)
    throw new InputError(`${file} has no column ${quoted(wanted)}. ${suggestName(wanted[0], offered)}`);
  const usual = fields.length === 1 ? fields[0] : priceAmong(fields);
  const taken = askedFields.length > 0 ? askedFields : usual === undefined ? [] : [usual];
  if (taken.length === 0) {
    throw new InputError(
      `${file} has several values for each firm: ${quoted(fields)}. Choose one, with columns (--column).`,
    );
  }
  const series = all
    .filter(({ firm, field }) => taken.includes(field) && (askedFirms.length === 0 || askedFirms.includes(firm)))
    .map((one) => ({ ...one, name: taken.length > 1 ? `${one.firm} ${one.field}` : one.firm }));
  const covered = new Set(series.map(({ firm }) => firm));
  const lacking = (askedFirms.length > 0 ? askedFirms : firms).filter((firm) => !covered.has(firm));
  if (lacking.length > 0)
    throw new InputError(`${file} has no ${quoted(taken)} for ${quoted(lacking)}. Choose with columns (--column).`);
  const notes =
    taken[0] === ""
      ? []
      : [`${quoted(taken)} was taken for each firm${fields.length > taken.length ? `, of ${quoted(fields)}` : ""}.`];
  return { series, offered, notes };
}
