import { basename, dirname, extname } from "node:path";
import { checkAwaited, checkFlag, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { announce } from "../../runtime/notices.js";
import { replaceFiles } from "../../runtime/replace-files.js";
import { quoted } from "../../runtime/text.js";
import { checkPanel, isPanel, type Panel } from "../panel.js";
import { FORMULA } from "../saved-form.js";
import { panelToCsv } from "./series-csv.js";
import { aboutSheet, seriesSheet, workbookOf } from "./workbook.js";

export interface SavePanelOptions {
  /**
   * Whether a CSV file has an apostrophe before a name that starts with =, +, - or an at sign, which Excel would
   * otherwise run as a formula. `readPanel` removes it, and pandas and R do not. The default is true. A workbook needs
   * none.
   */
  readonly escapeFormulas?: boolean;
}

/** For the functions that save something else. */
export function refusePanel(caller: string, what: string, given: unknown): void {
  checkAwaited(`What ${caller} was given`, given);
  if (isPanel(given))
    throw new InputError(`${caller} takes ${what}, not a panel. Save a panel with savePanel(panel, "out.csv").`);
}

/** No format has a way to write an infinity that every reader takes for one. */
export function checkFinite(panel: Panel): void {
  for (const name of panel.names) {
    const row = panel.column(name).findIndex((value) => Math.abs(value) === Infinity);
    if (row >= 0) throw new InputError(`"${name}" is infinite on ${panel.dates[row]}. Use NaN for a missing value.`);
  }
}

/**
 * Saves a panel as CSV or as an Excel workbook, as the path ends in `.csv` or `.xlsx`. The file has a line for each
 * date, numbers in full precision, and an empty cell for a missing value. `readPanel` gives back the same dates, names
 * and values, and simulated data stay marked. A workbook also keeps the credits, warnings and notes, on a second sheet.
 *
 * The folder is made if need be. An earlier file of that name is replaced, and stays whole if the saving fails.
 *
 * @example
 * const spreads = createPanel({ dates: ["2024-01-02", "2024-01-03"], columns: { A: [80.5, 85.25] } });
 * await savePanel(spreads, "toy-spreads.csv");
 * console.log((await readPanel("toy-spreads.csv")).column("A")); // → 80.5, 85.25
 */
export async function savePanel(panel: Panel, path: string, options: SavePanelOptions = {}): Promise<void> {
  checkPanel("savePanel", panel);
  checkOptions("savePanel", options, ["escapeFormulas"]);
  const escapeFormulas = checkFlag("escapeFormulas", options.escapeFormulas ?? true);
  const ending = typeof path === "string" ? extname(path).toLowerCase() : "";
  if (ending !== ".csv" && ending !== ".xlsx")
    throw new InputError(`savePanel takes a path that ends in .csv or .xlsx, not ${JSON.stringify(path)}.`);
  if (panel.names.length === 0) throw new InputError("The panel has no series to save.");
  checkFinite(panel);
  const content =
    ending === ".csv"
      ? panelToCsv(panel, escapeFormulas)
      : await workbookOf([seriesSheet("Series", panel), aboutSheet(panel, new Map([["Series", panel]]))]);
  replaceFiles(dirname(path), new Map([[basename(path), content]]));
  const escaped = ending === ".csv" && escapeFormulas ? panel.names.filter((name) => FORMULA.test(name)) : [];
  if (escaped.length > 0) {
    announce(
      `${basename(path)} has an apostrophe before ${quoted(escaped, 5)}, so that Excel runs no name as a formula. readPanel removes it. For pandas or R, save as .xlsx, or give { escapeFormulas: false }.`,
    );
  }
}
