/** results.json, the stored form of a study. docs/reporting/results-file.md describes it. */
import { readFile } from "node:fs/promises";
import { notesOf } from "../exhibits/report.js";
import { fullHeading } from "../exhibits/tables/table.js";
import { InputError, messageOf } from "../runtime/errors.js";
import type { DataSource } from "../runtime/provenance.js";
import type { StudyOutput } from "./study.js";

/** A change that an earlier reader could not follow takes the next number, and a migration in `readResults`. */
const FORMAT_VERSION = 1;

export interface StoredTable {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number | null)[])[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export interface Results {
  readonly formatVersion: number;
  readonly study: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly seed: number;
  readonly data: readonly DataSource[];
  readonly warnings: readonly string[];
  /** What is routine. Absent from a file that was saved without notes. */
  readonly notes?: readonly string[];
  readonly estimates: Readonly<Record<string, unknown>>;
  readonly series: Readonly<
    Record<string, { readonly dates: readonly string[]; readonly values: readonly (number | null)[] }>
  >;
  readonly tables: Readonly<Record<string, StoredTable>>;
  /** The files that were written with it. */
  readonly files: readonly string[];
}

/** JSON writes NaN as null. */
export function resultsToJson(output: StudyOutput, files: readonly string[]): string {
  const series = output.series.flatMap((panel) =>
    panel.names.map((name) => [name, { dates: panel.dates, values: panel.column(name) }] as const),
  );
  const tables = output.sections
    .flatMap((section) => section.exhibits.filter((exhibit) => exhibit.kind === "table"))
    .map(({ id, title, columns, rows, notes, warnings }): [string, StoredTable] => [
      id,
      {
        title,
        columns: columns.map(fullHeading),
        rows: rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : cell.value))),
        notes,
        warnings,
      },
    ]);
  const results: Results = {
    formatVersion: FORMAT_VERSION,
    study: output.study,
    settings: { ...output.settings },
    seed: output.settings.seed,
    data: output.sources,
    warnings: output.warnings,
    notes: notesOf(output),
    estimates: output.estimates,
    series: Object.fromEntries(series),
    tables: Object.fromEntries(tables),
    files,
  };
  return `${JSON.stringify(results)}\n`;
}

/**
 * Opens the results.json that `saveStudy` or the command line wrote, in this or any earlier release. The result is
 * plain data, with the study's `settings`, `estimates`, `series` and `tables`, its `warnings`, and the `data` that it
 * read.
 *
 * @example
 * // This saves a report with nothing but one estimate, to have a file to read.
 * const empty = { summary: [], sections: [], series: [], sources: [], warnings: [], settings: monitor.settings() };
 * await saveStudy({ ...empty, study: "toy", title: "A toy report", estimates: { peak: 4.2 } }, "toy-report");
 * console.log((await readResults("toy-report/results.json")).estimates); // → peak: 4.2
 */
export async function readResults(path: string): Promise<Results> {
  let stored: Partial<Results> | null;
  try {
    stored = JSON.parse(await readFile(path, "utf8"));
  } catch (error) {
    throw new InputError(`Cannot read results from ${path}: ${messageOf(error)}`);
  }
  if (typeof stored?.formatVersion === "number" && stored.formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${path} has format ${stored.formatVersion}, and this release reads up to ${FORMAT_VERSION}. Update systemic-risk.`,
    );
  }
  const absent = (
    ["formatVersion", "study", "settings", "data", "estimates", "series", "tables", "files"] as const
  ).find((key) => !stored?.[key]);
  if (absent) throw new InputError(`${path} is not a study's results: it has no "${absent}".`);
  return stored as Results;
}
