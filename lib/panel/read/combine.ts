/** Joins the tables of several files, and names series whose headings do not say whose they are. */
import { basename } from "node:path";
import { isPresent } from "../../numerics/vectors.js";
import { joinPanels } from "../join.js";
import { type Panel, renamed, valuesOf, withHistory } from "../panel.js";
import { chooseFields } from "./fields.js";
import { type DataFile, folderOf, stemOf } from "./files.js";
import { GENERIC, isField } from "./headings.js";
import { checkShape } from "./limits.js";
import type { Table } from "./table.js";

export type FileTable = Table & { readonly source: DataFile };

function nameOfFile({ path, file, sheet }: DataFile, all: readonly FileTable[]): string {
  if (sheet !== undefined && all.some(({ source }) => source.path === path && source.sheet !== sheet)) return sheet;
  return all.length > 1 && (GENERIC.test(stemOf(path)) || file !== basename(path)) ? folderOf(path) : stemOf(path);
}

function disagree(a: Panel, b: Panel, name: string): boolean {
  const [x, y] = [valuesOf(a, name), valuesOf(b, name)];
  const rowOf = new Map(b.dates.map((date, t) => [date, t]));
  return a.dates.some((date, t) => {
    const other = y[rowOf.get(date) ?? -1] ?? NaN;
    return isPresent(x[t]) && isPresent(other) && x[t] !== other;
  });
}

/** Headings such as "Schlusskurs" under which two files have different values on one date: each file is then a firm. */
function sharedFields(panels: readonly Panel[]): string[] {
  return [...new Set(panels.flatMap(({ names }) => names))].filter(isField).filter((name) => {
    const sharing = panels.filter(({ names }) => names.includes(name));
    return sharing.some((panel, i) => i > 0 && [0, i - 1].some((j) => disagree(sharing[j], panel, name)));
  });
}

function namedAfterFile({ panel, source }: FileTable, name: string, wanted: readonly string[] | undefined): Panel {
  const fields = panel.names.map((field) => ({ firm: name, field }));
  const { series } = chooseFields(
    source.file,
    fields,
    wanted?.some((field) => panel.names.includes(field)) ? wanted : undefined,
  );
  const names = new Map(series.map((one) => [one.field, one.name]));
  const how = panel.names.length > series.length ? "was taken, and is" : "is";
  const notes = series.map((one) => `${source.file}: "${one.field}" ${how} named "${one.name}".`);
  return withHistory(
    renamed(panel.select([...names.keys()]), (field) => names.get(field) ?? field),
    { notes },
  );
}

export function combine(tables: readonly FileTable[], wanted: readonly string[] | undefined): Panel {
  const isNameless = ({ panel: { names }, priceHistory }: FileTable): boolean =>
    priceHistory === true || (tables.length > 1 && names.length === 1 && GENERIC.test(names[0]));
  const shared = sharedFields(tables.filter((table) => !isNameless(table)).map(({ panel }) => panel));
  const panels = tables.map((table) =>
    isNameless(table) || table.panel.names.some((name) => shared.includes(name))
      ? namedAfterFile(table, nameOfFile(table.source, tables), wanted)
      : table.panel,
  );
  if (panels.length === 1) return panels[0];
  const [dates, names] = (["dates", "names"] as const).map((part) => {
    const all = new Set<string>();
    for (const panel of panels) for (const item of panel[part]) all.add(item);
    return all.size;
  });
  checkShape("The files together", dates, names);
  return joinPanels(panels);
}
