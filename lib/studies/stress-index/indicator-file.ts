/** The study's file of groups, in which each row makes one indicator. */
import { type Indicator, TRANSFORMS } from "../../measures/stress/indicators.js";
import { labelsIn, readLabelList, requireLabels } from "../../panel/read/assignments.js";
import { groupColumns, labelOf } from "../../panel/read/list-columns.js";
import type { ListColumn } from "../../panel/read/lists.js";
import { headingOf, respelt } from "../../panel/read/names.js";
import { accountOf, type SideOptions } from "../../panel/read/side-sheets.js";
import { checkChoice, checkInteger } from "../../runtime/checks.js";
import type { Provenance } from "../../runtime/provenance.js";

/** Rows of a column, its market, and optionally a transform, and the column and horizon of a beta. */
export async function readIndicators(
  path: string,
  names: readonly string[],
  options: SideOptions,
): Promise<Provenance & { indicators: Indicator[] }> {
  const { list, sheets } = await readLabelList(path, names, options);
  const headed = (pattern: RegExp): ListColumn | undefined => list.columns.find(({ heading }) => pattern.test(heading));
  const [ofTransforms, ofBases, horizons] = [headed(/^transform/i), headed(/^against$/i), headed(/^horizon$/i)];
  const columns = list.columns.filter((column) => ![ofTransforms, ofBases, horizons].includes(column));
  const isPlaced = !options.columns && !headed(/^markets?$/i) && !ofTransforms;
  const [markets] =
    isPlaced && columns.length > 0
      ? columns
      : groupColumns({ ...list, columns }, { columns: options.columns, flag: "--groups-column" }, 1);
  requireLabels(list, markets);
  const after = (places: number): ListColumn | undefined =>
    columns.find(({ index }) => index === markets.index + places);
  const [transforms, bases] = [ofTransforms ?? after(1), ofBases ?? after(2)];
  const { labels, mended } = labelsIn(markets);
  const indicators = list.entries.map(({ where, name: column }, i): Indicator => {
    const given = headingOf(transforms?.cells[i]).toLowerCase();
    const transform = checkChoice(`${where}: the transform`, given || "level", TRANSFORMS);
    const horizon = headingOf(horizons?.cells[i]);
    return {
      name: transform === "level" ? column : `${column} ${transform}`,
      market: labels[i],
      column,
      ...(given && { transform }),
      against: respelt([headingOf(bases?.cells[i])], names)[0] || undefined,
      ...(horizon && { horizon: checkInteger(`${where}: the horizon`, Number(horizon), 1) }),
    };
  });
  return { indicators, ...accountOf(list, sheets, { fields: [labelOf(markets)], mended }, options) };
}
