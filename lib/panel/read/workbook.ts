/** The sheets of an xlsx, xls or ods workbook. */
import { sum } from "../../numerics/vectors.js";
import { InputError, messageOf, suggestName } from "../../runtime/errors.js";
import { counted, quoted } from "../../runtime/text.js";
import { ABOUT } from "../saved-form.js";
import { isolated } from "./isolated.js";
import { LIMITS, tooLarge } from "./limits.js";
import { isAboutSheet, savedSheet } from "./saved.js";
import type { Cell, Content, Row } from "./sheet.js";
import { addressOf, type Grid, type Tab } from "./workbooks/grid.js";
import { isZip, type Member, membersOf } from "./zip.js";

/** A compound file or, as Excel wrote before 1995 and some web sites still do, the bare records of one sheet. */
const isXls = (bytes: Buffer): boolean => /^(d0cf11e0|090[0248](0[468]|10)00)/.test(bytes.toString("hex", 0, 4));

export function isWorkbook(bytes: Buffer): boolean {
  return isZip(bytes) || isXls(bytes);
}

const isOds = (members: readonly Member[]): boolean => members.some(({ name }) => name === "META-INF/manifest.xml");

/** Whether an archive is a workbook, and not a collection of files. */
export function isWorkbookArchive(members: readonly Member[]): boolean {
  return isOds(members) || members.some(({ name }) => /^xl\/workbook\.(xml|bin)$/i.test(name));
}

async function zippedTabs(file: string, members: readonly Member[]): Promise<Tab[]> {
  const named = (name: string): Member | undefined => members.find((member) => member.name === name);
  if (named("xl/workbook.bin")) throw new InputError(`${file} is a binary Excel workbook. Save it as xlsx or CSV.`);
  if (sum(members.map(({ size }) => size)) > LIMITS.workbookBytes)
    throw tooLarge(file, "unpacks to", LIMITS.workbookBytes);
  if (members.some(({ size }) => size > LIMITS.bytes)) throw tooLarge(file, "unpacks to");
  if (!isOds(members)) return (await import("./workbooks/xlsx.js")).xlsxTabs(file, members);
  const content = named("content.xml");
  if (!content || named("META-INF/manifest.xml")?.unpack().includes("encryption-data"))
    throw new Error("it has a password, or no content");
  return (await import("./workbooks/ods.js")).odsTabs(file, content.unpack());
}

/** A hidden sheet is read only if it is asked for. A number counts hidden sheets too, as in pandas and readxl. */
function chosenTabs(file: string, tabs: readonly Tab[], wanted: string | number | undefined): Tab[] {
  if (wanted === undefined) return tabs.filter(({ hidden }) => !hidden);
  const tab = tabs.find(({ name }) => name === wanted) ?? tabs[Number(wanted) - 1];
  if (tab) return [tab];
  const names = tabs.map(({ name }) => name);
  throw new InputError(`${file} has no sheet "${wanted}". ${suggestName(String(wanted), names)}`);
}

function rowsOf({ rows, width }: Grid): Iterable<Row> {
  const ordered = [...rows].sort(([a], [b]) => a - b);
  return {
    *[Symbol.iterator]() {
      for (const [row, cells] of ordered)
        yield { line: row + 1, cells: cells.concat(new Array<Cell>(width - cells.length).fill("")) };
    },
  };
}

function formulaWarning(name: string, { uncalculated, firstUncalculated }: Grid): string | undefined {
  if (!firstUncalculated) return undefined;
  return `the sheet "${name}" has ${counted(uncalculated, "formula")} without a stored value, the first in ${addressOf(firstUncalculated)}, so those cells are missing. Open the workbook in Excel or LibreOffice, recalculate it and save it.`;
}

/** The rows of the sheet "About", in a workbook that this library wrote. */
function aboutRows(tabs: readonly Tab[]): Iterable<Row> | undefined {
  const grid = tabs.find(({ name, hidden }) => name === ABOUT.sheet && !hidden)?.grid();
  return grid && isAboutSheet(rowsOf(grid)) ? rowsOf(grid) : undefined;
}

function contentsOf(file: string, given: readonly Tab[], wanted: string | number | undefined): Content[] {
  const about = aboutRows(given);
  const tabs = about && wanted === undefined ? given.filter(({ name }) => name !== ABOUT.sheet) : given;
  const [visible, hidden] = [false, true].map((state) =>
    tabs.filter((tab) => tab.hidden === state).map(({ name }) => name),
  );
  const sheets = chosenTabs(file, tabs, wanted)
    .map(({ name, grid }) => ({ name, grid: grid() }))
    .filter(({ grid }) => grid.rows.size + grid.uncalculated > 0);
  if (sheets.length === 0 && wanted === undefined && hidden.length > 0) {
    throw new InputError(
      `${file} is empty, apart from the hidden ${quoted(hidden)}. To read a hidden sheet, name it with sheet (--sheet).`,
    );
  }
  return sheets.map(({ name, grid }) => {
    const warning = formulaWarning(name, grid);
    // With so little left, the reading would fail for a reason that hides this one.
    if (sheets.length === 1 && 2 * grid.uncalculated > grid.height * grid.width)
      throw new InputError(`${file}: ${warning}`);
    const all = wanted === undefined ? visible : tabs.map((tab) => tab.name);
    const notes = all.length > 1 ? [`read the sheet "${name}", of ${quoted(all)}.`] : [];
    if (wanted === undefined && hidden.length > 0) notes.push(`passed over what is hidden: ${quoted(hidden)}.`);
    if (hidden.includes(name)) notes.push(`the sheet "${name}" is hidden.`);
    const rows = rowsOf(grid);
    return { name, rows, notes, warnings: warning ? [warning] : [], saved: about && savedSheet(name, rows, about) };
  });
}

/** The sheet that is wanted, by name or by number from 1, or else every visible sheet with content. */
export async function readWorkbook(
  file: string,
  bytes: Buffer,
  wanted: string | number | undefined,
): Promise<Content[]> {
  const members = isXls(bytes) ? undefined : membersOf(file, bytes);
  try {
    const tabs = members
      ? await zippedTabs(file, members)
      : (await isolated("xls", file, bytes)).map((sheet) => ({ ...sheet, grid: () => sheet.grid }));
    return contentsOf(file, tabs, wanted);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const kind = !members ? "xls" : isOds(members) ? "ods" : "xlsx";
    throw new InputError(
      `${file} is not a readable ${kind} workbook (${messageOf(error)}). Save it again as xlsx or CSV.`,
    );
  }
}
