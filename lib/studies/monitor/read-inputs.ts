/** The monitor's files of groups and balance sheets. */
import { checkPanel, type Panel } from "../../panel/panel.js";
import { checkPaths, columnsIn, type FirmFiles, namingOptions } from "../read-firms.js";
import { readBalanceSheets, readSideFiles } from "../side-files.js";
import type { UserFiles } from "../study.js";
import type { Extras } from "./own-data.js";

export interface Inputs extends Extras {
  readonly prices: Panel;
}

export interface InputFiles extends FirmFiles {
  /** The path of a file with book liabilities, for SRISK. It needs `weights`, as market capitalisations. */
  readonly liabilities?: string;
  /** The heading of its column, where the file has several that could serve. */
  readonly liabilitiesColumn?: string;
}

/** The weights are capitalisations, which may be dated. */
export async function inputsIn(files: UserFiles): Promise<Inputs> {
  const { panel, groups } = await readSideFiles({ ...files, weights: undefined });
  return { prices: panel, groups, ...(await readBalanceSheets(files)) };
}

/**
 * Reads the groups, market capitalisations and liabilities of a panel's firms, as the flags of `sysrisk run monitor`
 * do. Each file is optional, one can serve for all three, and amounts may be a dated table. The result has the form of
 * `loadExample`'s.
 */
export async function readInputs(prices: Panel, files: InputFiles = {}): Promise<Inputs> {
  checkPanel("readInputs", prices);
  checkPaths("readInputs", files, [
    "groups",
    "weights",
    "liabilities",
    "groupsColumn",
    "weightsColumn",
    "liabilitiesColumn",
  ]);
  const { groups, weights, liabilities } = files;
  return inputsIn({ data: prices, groups, weights, liabilities, reading: { columns: columnsIn(files) } }).catch(
    namingOptions,
  );
}
