import type { Table } from "../exhibits/exhibit.js";
import type { Section } from "../exhibits/report.js";
import { table } from "../exhibits/tables/table.js";
import { isSimulated, type Provenance } from "../runtime/provenance.js";

/** Why our result differs from the paper's. */
export interface Reason {
  readonly text: string;
  readonly isTested: boolean;
}

/** A reason that this run, or a test of the project, shows to be true. */
export const tested = (text: string): Reason => ({ text, isTested: true });

export const guess = (text: string): Reason => ({ text, isTested: false });

interface Claim {
  /** Where the paper makes it, such as "Table 5", "Figure 9" or "Section 5.5". */
  readonly exhibits: readonly string[];
  readonly claim: string;
}

export interface Comparison extends Claim {
  readonly expected: string;
  readonly found: string;
  /** What `holds` asks for, and where that bound comes from. It completes "Tolerance: …". */
  readonly tolerance: string;
  readonly holds: boolean;
  /** Shown unless it holds. */
  readonly reason: Reason;
  /** Where the paper's numbers imply another method than its text does, the one that this row follows. */
  readonly reading?: "inferred" | "printed";
  /** Whether it concerns dependence. A test then shows that it fails on shuffled data. */
  readonly isOnDependence?: boolean;
}

/** A claim of the paper, or a truth of the simulation, beside our result. */
export interface Finding extends Partial<Comparison> {
  readonly claim: string;
  readonly expected: string;
  readonly found: string;
  /** The verdict of a finding that has no comparison. */
  readonly untested?: string;
}

/** The words that begin each verdict on a paper. */
export const VERDICTS = {
  reproduced: "Reproduced",
  different: "Different",
  untestable: "Not testable on public data",
  uncompared: "Drawn, but not compared",
} as const;

export const compared = (comparison: Comparison): Finding => comparison;

/** A claim that public data cannot test. `lacks` says what is missing. */
export function untestable({ lacks, ...claim }: Claim & { expected: string; lacks: string }): Finding {
  return { ...claim, found: "–", untested: `${VERDICTS.untestable}: ${lacks}` };
}

/** An exhibit that we draw without a verdict. */
export function uncompared({ why, ...claim }: Claim & { why: string }): Finding {
  return { ...claim, expected: "–", found: "–", untested: `${VERDICTS.uncompared}: ${why}` };
}

export const REASONS_NOTE: string =
  "A reason marked as tested is shown by this run or by a test of the project, and any other is a guess. " +
  "An inferred reading is one that the paper's numbers imply, where its text says otherwise or nothing.";

/** A warning if any of the settings that bear on the findings differs from the replication's. */
export function changedSettings<Settings>(
  used: Settings,
  usual: Settings,
  keys: readonly (keyof Settings & string)[],
): Pick<Provenance, "warnings"> {
  const changed = keys.filter((key) => JSON.stringify(used[key]) !== JSON.stringify(usual[key]));
  const warning = `These settings are not the replication's, which may explain a difference: ${changed.join(", ")}.`;
  return { warnings: changed.length > 0 ? [warning] : [] };
}

export function findingsSection(exhibits: readonly Table[]): Section {
  return { heading: "Finding by finding", text: "Each verdict is computed from this run.", exhibits };
}

function describe({ exhibits = [], claim, reading, tolerance }: Finding): string {
  const place = exhibits.length > 0 ? `${exhibits.join(", ")}: ` : "";
  return `${place}${claim}${reading ? ` (${reading} reading)` : ""}${tolerance ? `. Tolerance: ${tolerance}.` : ""}`;
}

function verdictOf({ holds, reason, untested }: Finding, simulated: boolean): string {
  if (untested) return untested;
  if (holds) return simulated ? "Recovered" : VERDICTS.reproduced;
  const word = holds === undefined ? VERDICTS.untestable : simulated ? "Missed" : VERDICTS.different;
  return reason ? `${word}: ${reason.text} (${reason.isTested ? "tested" : "a guess"})` : word;
}

export function findingsTable(findings: readonly Finding[], basis: Provenance, notes: readonly string[]): Table {
  const simulated = isSimulated(basis);
  return table({
    id: "findings",
    title: simulated ? "The known truth beside our result" : "The paper beside our result",
    columns: ["Finding", simulated ? "Truth" : "Paper", "Here", "Verdict"],
    rows: findings.map((finding) => [
      describe(finding),
      finding.expected,
      finding.found,
      verdictOf(finding, simulated),
    ]),
    notes,
    basis: [basis],
  });
}
