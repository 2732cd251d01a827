/** A study has hundreds of fits. Its exhibits count their warnings, and one table lists them. */
import type { Provenance } from "../runtime/provenance.js";
import { counted } from "../runtime/text.js";

type Warned = Pick<Provenance, "warnings">;

/** The warnings of `result` that it did not inherit from `inputs`. A step that was not taken is undefined. */
export function ownWarnings(result: Warned | undefined, ...inputs: readonly (Warned | undefined)[]): string[] {
  return result?.warnings.filter((warning) => !inputs.some((input) => input?.warnings.includes(warning))) ?? [];
}

/** The results of one step, each with its own warnings. */
export interface Tally {
  /** What one result is called. */
  readonly noun: string;
  readonly results: readonly (Warned & { readonly converged?: boolean })[];
}

/** One warning that counts the troubled results of each step, or none. */
export function countedWarnings(tallies: readonly Tally[]): string[] {
  const troubledIn = ({ results }: Tally) => results.filter(({ warnings }) => warnings.length > 0);
  const troubled = tallies.flatMap(troubledIn);
  if (troubled.length === 0) return [];
  const counts = tallies.flatMap((tally) => {
    const own = troubledIn(tally);
    const failed = own.filter(({ converged }) => converged === false).length;
    const failures = failed > 0 ? ` (${failed} did not converge)` : "";
    return own.length > 0 ? [`${own.length} of ${counted(tally.results.length, tally.noun)}${failures}`] : [];
  });
  const texts = troubled.flatMap(({ warnings }) => warnings);
  const isUsual = texts.filter((text) => /\bbound\b/.test(text)).length > texts.length / 2;
  const cause = isUsual ? `, ${texts.length > 1 ? "mostly " : ""}of an estimate on a bound` : "";
  const subject = new Intl.ListFormat("en-GB").format(counts);
  return [`${subject} ${troubled.length === 1 ? "has" : "have"} a warning${cause}. See the table of warnings.`];
}
