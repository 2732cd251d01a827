import { columnsUsedBy, type Indicator } from "../../measures/stress/indicators.js";
import { toWeekdays } from "../../panel/calendars.js";
import { periodOf } from "../../panel/dates.js";
import { checkPanel, type Panel, withHistory } from "../../panel/panel.js";
import { frozen } from "../../runtime/freeze.js";
import { quoted } from "../../runtime/text.js";
import { checkPaths } from "../read-firms.js";
import { optionsFor } from "../side-files.js";
import type { UserFiles } from "../study.js";
import type { StudyData } from "./data.js";
import { readIndicators } from "./indicator-file.js";
import { SEVEN_INDICATORS } from "./indicators.js";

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
    notes: daily ? [] : ["The data are not daily, so their dates are kept, and a window counts those dates."],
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

/**
 * The same as `ownData`, with the indicators from a file. Each line of `groups` names a column of the panel and its
 * market, and may add a transform and the column that a beta is taken against.
 *
 * @example const data = await stressStudy.readOwnData(await readPanel("markets.csv"), { groups: "groups.csv" });
 */
export async function readOwnData(panel: Panel, files: { readonly groups?: string } = {}): Promise<StudyData> {
  checkPanel("readOwnData", panel);
  checkPaths("readOwnData", files, ["groups"]);
  return dataFrom({ data: panel, groups: files.groups });
}

export async function dataFrom(files: UserFiles): Promise<StudyData> {
  if (files.groups === undefined) return ownData(files.data);
  const groups = await readIndicators(files.groups, files.data.names, optionsFor(files, "groups"));
  const data = ownData(files.data, groups.indicators);
  return frozen({ ...data, panel: withHistory(data.panel, groups) });
}
