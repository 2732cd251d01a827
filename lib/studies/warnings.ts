/** A study has hundreds of fits. An exhibit gives one line to each kind of warning among those that it shows. */
import type { MarginFit, Margins } from "../margins/fit-margins.js";
import type { Provenance } from "../runtime/provenance.js";
import { ownRemarks, type Remarks } from "../runtime/remarks.js";
import { capitalised, counted, quoted } from "../runtime/text.js";
import { HEAVY_TAILS } from "../statistics/bounds.js";

type Warned = Pick<Provenance, "warnings">;

/** For a known limit of the replication's data that the exhibit states in its own words: its warnings become notes. */
export function withStatedLimit<T extends Remarks>(result: T, isStated: (warning: string) => boolean): T {
  const warnings = result.warnings.filter((warning) => !isStated(warning));
  return { ...result, warnings, notes: [...result.notes, ...result.warnings.filter(isStated)] };
}

/** The warnings of `result` that it did not inherit from `inputs`. A step that was not taken is undefined. */
export function ownWarnings(result: Warned | undefined, ...inputs: readonly (Warned | undefined)[]): readonly string[] {
  return ownRemarks(result, ...inputs).warnings;
}

/**
 * A margin's provenance as it bears on a copula, which sees only its uniforms. Tails on their bound distort the firm's
 * own risk, but not its dependence, unless the Anderson–Darling test rejects those uniforms at 5%.
 */
export function throughUniforms({ fits, diagnostics }: Margins<MarginFit>, name: string): Provenance {
  const { sources, warnings, notes } = fits[name];
  const areUniform = diagnostics[name].andersonDarling.pValue >= 0.05;
  return { sources, notes, warnings: warnings.filter((warning) => !(areUniform && warning.includes(HEAVY_TAILS))) };
}

/** The results of one step, each with its own warnings and notes. */
export interface Tally {
  /** What one result is called. */
  readonly noun: string;
  /** `subject` tells one from the others, as a year or a firm does. */
  readonly results: readonly (Warned & Partial<Remarks> & { readonly subject: string })[];
}

const QUOTED = /"([^"]*)"/g;
const namesIn = (text: string): string[] => Array.from(text.matchAll(QUOTED), ([, name]) => name);

/** The same for messages that differ only in names and numbers. */
export function kindOf(message: string): string {
  return message
    .replace(/"[^"]*"(, | and \d+ more)?|[-−]?\d[\d.,e-]*|\b[\w-]+\([^)]*\)/g, "")
    .replace(/s\b/g, "")
    .replace(/[^\p{L}]/gu, "");
}

const MOST_SUBJECTS = 4;

function linesOf({ noun, results }: Tally, level: keyof Remarks): string[] {
  const kinds = new Map<string, { subject: string; text: string; line: string }[]>();
  for (const { subject, [level]: texts = [] } of results) {
    for (const text of texts) {
      const own = text.includes(`"${subject}"`) ? "" : subject;
      const [line, alike] = [own ? `${capitalised(own)}: ${text}` : text, kinds.get(kindOf(text)) ?? []];
      kinds.set(kindOf(text), [...alike, { subject: own, text, line }]);
    }
  }
  return [...kinds.values()].map(([first, ...later]) => {
    const rest = later.filter(({ line }) => line !== first.line);
    const subjects = [...new Set(rest.map(({ subject }) => subject))].filter((own) => own && own !== first.subject);
    const names = [...new Set(rest.flatMap(({ text }) => namesIn(text)))].filter(
      (name) => !namesIn(first.text).includes(name),
    );
    const places =
      subjects.length > MOST_SUBJECTS
        ? `in ${counted(subjects.length, `more ${noun}`)}, the last being ${subjects.at(-1)}`
        : `in ${subjects.join("; ")}`;
    const others = [...(names.length > 0 ? [`for ${quoted(names)}`] : []), ...(subjects.length > 0 ? [places] : [])];
    return others.length > 0 ? `${first.line} Likewise ${others.join(", and ")}.` : first.line;
  });
}

/** One line for each kind of warning and note in each step: its first case in full, and where else it arose. */
export function condensed(tallies: readonly Tally[]): Remarks {
  const [warnings, notes] = (["warnings", "notes"] as const).map((level) =>
    tallies.flatMap((tally) => linesOf(tally, level)),
  );
  return { warnings, notes };
}
