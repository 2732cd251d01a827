import type { Table, TableCell } from "../../../exhibits/exhibit.js";
import { fixed, formatNumber, percentCell, table } from "../../../exhibits/tables/table.js";
import { capitalised } from "../../../runtime/text.js";
import type { Measures } from "../measures.js";
import { PUBLISHED_LEVELS, type PublishedLevels } from "../published.js";
import { membersOf } from "../sample.js";
import { formsIn, fsiLevels, LEVELS, type Level } from "../series.js";
import { basisOf, distressNote, formName, headingOf, isReplication, regionName, scenarioNote } from "./common.js";

/** In percent of the region's firms, such as "51–63". */
export function publishedLevel(levels: PublishedLevels, level: Level): string {
  const ends = new Set(levels[level]?.map((count) => formatNumber((100 * count) / levels.firms, 0)));
  return [...ends].join("–") || "–";
}

/**
 * The lowest, median and highest FSI of each region, gross and net. On the replication's data, the paper's levels
 * stand beside them.
 *
 * @example display(spilloverStudy.levelsTable(main));
 */
export function levelsTable(measures: Measures): Table {
  const { sample, history } = measures;
  const rows = history.groups.flatMap((region): TableCell[][] => {
    const [name, published] = [regionName(sample, region), PUBLISHED_LEVELS[region]];
    const ours = formsIn(measures).map((form) => {
      const levels = fsiLevels(measures, form, region);
      const firms = fixed(membersOf(sample.regions, region).length, 0);
      const shares = LEVELS.map((level) => percentCell(levels[level], 0));
      return [name, capitalised(formName(sample, form)), firms, ...shares, levels.peak ?? "–"];
    });
    if (!isReplication(sample)) return ours;
    const levels = LEVELS.map((level) => publishedLevel(published, level));
    return [...ours, [name, "The paper's section 4.1", fixed(published.firms, 0), ...levels, "–"]];
  });
  return table({
    ...headingOf(sample, "fsi-levels", "Levels of the financial spillover index (FSI)"),
    columns: [
      "Effect on",
      "FSI",
      "Firms",
      ...LEVELS.map((level) => ({ heading: capitalised(level), group: "% of the region's firms" })),
      "Date of the highest",
    ],
    rows,
    notes: [
      "The gross FSI is the number of firms expected in distress in the worst scenario. The net FSI subtracts the number expected without it. The levels are over all weeks and all sources.",
      ...(isReplication(sample)
        ? [
            "The paper says that it draws the net FSI. That it draws the gross one is inferred from its levels and dates. Its median for Canada is the range that it calls stable.",
          ]
        : []),
      `${scenarioNote(measures)} ${distressNote(measures)}`,
    ],
    basis: [basisOf(measures)],
  });
}
