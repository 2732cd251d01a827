import type { Table } from "../exhibits/exhibit.js";
import type { Section } from "../exhibits/report.js";
import { table } from "../exhibits/tables/table.js";
import { isSimulated, type Provenance } from "../runtime/provenance.js";

/** A claim of the paper, or a truth of the simulation, beside our result. */
export interface Finding {
  readonly claim: string;
  readonly expected: string;
  readonly found: string;
  /** Undefined where public data cannot test it. */
  readonly holds?: boolean;
  /** Shown unless it holds. */
  readonly reason?: string;
}

export const REASONS_NOTE: string = "The reasons are the likely ones: without the paper's data they cannot be proved.";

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

export function findingsTable(findings: readonly Finding[], basis: Provenance, notes: readonly string[]): Table {
  const simulated = isSimulated(basis);
  const verdict = ({ holds, reason }: Finding): string => {
    if (holds) return simulated ? "Recovered" : "Reproduced";
    const word = holds === undefined ? "Not testable on public data" : simulated ? "Missed" : "Different";
    return reason ? `${word}: ${reason}` : word;
  };
  return table({
    id: "findings",
    title: simulated ? "The known truth beside our result" : "The paper beside our result",
    columns: ["Finding", simulated ? "Truth" : "Paper", "Here", "Verdict"],
    rows: findings.map((finding) => [finding.claim, finding.expected, finding.found, verdict(finding)]),
    notes,
    basis: [basis],
  });
}
