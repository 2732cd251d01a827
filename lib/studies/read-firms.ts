/** The files of groups and weights, as a notebook reads them. */
import { checkPanel, type Panel } from "../panel/panel.js";
import { checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { readSideFiles } from "./side-files.js";
import type { SideReading } from "./study.js";

export interface FirmFiles {
  /** The path of a file with each firm's country or sector. By default the firms have no groups. */
  readonly groups?: string;
  /** The path of a file with each firm's size. Of a dated table, the last values are taken. By default there are none. */
  readonly weights?: string;
  /** The heading of the column of groups, where the file has several that could serve. */
  readonly groupsColumn?: string;
  /** The heading of the column of weights, where the file has several that could serve. */
  readonly weightsColumn?: string;
}

export interface Firms {
  /** The panel, with the files among its sources, and with their warnings and notes. */
  readonly panel: Panel;
  readonly groups?: Record<string, string>;
  readonly weights?: Record<string, number>;
}

/** Refuses an option that is unknown, or is not text. */
export function checkPaths(caller: string, files: object, known: readonly string[]): void {
  checkOptions(caller, files, known);
  for (const [option, value] of Object.entries(files)) {
    if (value !== undefined && typeof value !== "string")
      throw new InputError(`${option} of ${caller} must be text, such as "firms.csv".`);
  }
}

/** The readers' errors name a flag of the command line, and a program has an option in its place. */
export function namingOptions(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  throw new InputError(error.message.replace(/--(groups|weights|liabilities)-column/g, "$1Column"));
}

/** The choice of columns, as the readers of side files take it. */
export function columnsIn(files: FirmFiles & { readonly liabilitiesColumn?: string }): SideReading["columns"] {
  const listed = (heading?: string): string[] | undefined => (heading === undefined ? undefined : [heading]);
  const { groupsColumn, weightsColumn, liabilitiesColumn } = files;
  return { groups: listed(groupsColumn), weights: listed(weightsColumn), liabilities: listed(liabilitiesColumn) };
}

/**
 * Reads the group and the weight of each of a panel's firms, from files in any format that `readPanel` takes. One file
 * can serve for both. Names match regardless of case and accents, and one that the panel lacks is refused.
 *
 * @example
 * const prices = createPanel({ dates: ["2024-01-05"], columns: { Alpha: [10], Beta: [20] } });
 * await saveExhibits(createTable([{ firm: "Alpha", country: "FR" }, { firm: "Beta", country: "DE" }], { id: "firms" }), "input");
 * const { groups } = await readFirms(prices, { groups: "input/firms.csv" });
 * console.log(groups); // → Alpha FR Beta DE
 */
export async function readFirms(panel: Panel, files: FirmFiles = {}): Promise<Firms> {
  checkPanel("readFirms", panel);
  checkPaths("readFirms", files, ["groups", "weights", "groupsColumn", "weightsColumn"]);
  const reading = { columns: columnsIn(files) };
  const read = await readSideFiles({ data: panel, groups: files.groups, weights: files.weights, reading }).catch(
    namingOptions,
  );
  return { panel: read.panel, groups: read.groups, weights: read.weights };
}
