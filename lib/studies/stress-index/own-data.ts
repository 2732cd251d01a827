import { type Indicator, TRANSFORMS } from "../../measures/stress/indicators.js";
import { toWeekdays } from "../../panel/calendars.js";
import { periodOf } from "../../panel/dates.js";
import { checkPanel, type Panel, withHistory } from "../../panel/panel.js";
import { readAssignments } from "../../panel/read/assignments.js";
import { checkChoice } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import type { Provenance } from "../../runtime/provenance.js";
import { quoted } from "../../runtime/text.js";
import { SEVEN_INDICATORS, type StudyData } from "./data.js";

/** Rows of a column, its market, and optionally a transform and the column that a beta is taken against. */
export async function readIndicators(
  path: string,
  columns: readonly string[],
): Promise<Provenance & { indicators: Indicator[] }> {
  const { rows, ...provenance } = await readAssignments(path, columns);
  const indicators = rows.map(({ where, name: column, values: [market, given, against] }): Indicator => {
    const transform = checkChoice(`${where}: the transform`, given?.toLowerCase() || "level", TRANSFORMS);
    return {
      name: transform === "level" ? column : `${column} ${transform}`,
      market,
      column,
      transform,
      against: against || undefined,
    };
  });
  return { indicators, ...provenance };
}

const columnsUsedBy = (indicators: readonly Indicator[]): string[] => [
  ...new Set(indicators.flatMap(({ name, column = name, against = column }) => [column, against])),
];

/**
 * The study's inputs from any panel. Without `indicators`, the columns banks, stocks, ted, term, credit and
 * currency give the paper's seven, and any other columns are each the stress of one market.
 */
export function ownData(panel: Panel, indicators?: readonly Indicator[]): StudyData {
  checkPanel("ownData", panel);
  const hasPaperColumns = columnsUsedBy(SEVEN_INDICATORS).every((column) => panel.names.includes(column));
  const chosen =
    indicators ?? (hasPaperColumns ? SEVEN_INDICATORS : panel.names.map((name) => ({ name, market: name })));
  const used = panel.select(columnsUsedBy(chosen));
  const unused = panel.names.filter((name) => !used.names.includes(name));
  const daily = periodOf(panel.dates) === "day";
  const dated = daily ? toWeekdays(used) : used;
  const history = {
    notes: daily ? [] : ["The data are not daily, so their dates are kept, and windows count rows."],
    warnings: unused.length > 0 ? [`Left out ${quoted(unused)}, which no market uses.`] : [],
  };
  return frozen({
    panel: withHistory(dated, history),
    indicators: structuredClone(chosen),
    extraIndicators: [],
    benchmarks: [],
    events: [],
    isReplication: false,
  });
}
