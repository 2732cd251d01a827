/** Figure 9, and the table of the latest forecast. */
import { isUnconfirmedWarning } from "../../../copulas/factor/remarks.js";
import { colourAt, INK } from "../../../exhibits/charts/colours.js";
import { lineOf, type Pane, type TimeLine, timeChart } from "../../../exhibits/charts/time-chart.js";
import { type XyPane, xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import * as words from "../../../exhibits/prose/words.js";
import { distressTable } from "../../../exhibits/tables/distress.js";
import { formatNumber } from "../../../exhibits/tables/table.js";
import { type DistressRisk, isShortfallWarning } from "../../../measures/distress/distress-risk.js";
import { argMax, isPresent, sum } from "../../../numerics/vectors.js";
import type { Panel } from "../../../panel/panel.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { counted } from "../../../runtime/text.js";
import { median } from "../../../statistics/summaries.js";
import { inParts } from "../../parts.js";
import { bankName, type Sample } from "../data.js";
import { modelName, paperRule, RECENT_DAYS } from "../forecasts.js";
import { groupsOf } from "../models.js";
import type { AnyAnalysis } from "../steps.js";
import { basisOf, lateStarts, raisedByForecasts } from "./common.js";
import { inPercent } from "./spreads.js";

type Forecasts = Pick<AnyAnalysis, "data" | "settings" | "distress">;

const sampleIn = ({ data }: Forecasts): Sample => data.recent ?? data.main;
const ruleIn = ({ settings, distress }: Forecasts) => distress.rule ?? paperRule(settings);

function methodOf(analysis: Forecasts): string {
  const { thresholds, quantile = 0.05, window = RECENT_DAYS } = ruleIn(analysis);
  const [{ horizon, probabilities }] = analysis.distress.history.risks;
  const past = window < sampleIn(analysis).spreads.dates.length ? `last ${counted(window, "day")}` : "past days";
  const level =
    thresholds === undefined
      ? `among the highest ${+(100 * quantile).toFixed(4)}% of its ${past}`
      : "above its threshold";
  return `A bank is in distress if its spread ${counted(horizon, "day")} ahead is ${level}. Model: ${modelName(analysis.distress)}, with ${counted(probabilities[0].paths, "path")}.`;
}

/** The forecast with the most banks expected in distress. */
export function worstOf(risks: readonly DistressRisk[]): DistressRisk {
  return risks[argMax(risks.map(({ probabilities }) => sum(probabilities.map(({ value }) => value))))];
}

/** The doubts about the search and about the mean spreads are left to `searchNote` and `shortfallWarning`. */
function basisFor(analysis: Forecasts, risks: readonly DistressRisk[]): Provenance {
  const { spreads } = sampleIn(analysis);
  const shown = risks.map(({ date, warnings }) => ({
    date,
    warnings: warnings.filter((warning) => !isShortfallWarning(warning) && !isUnconfirmedWarning(warning)),
  }));
  return basisOf(spreads, raisedByForecasts("", shown, spreads));
}

/** Rival maxima can reorder models, but they imply much the same distress, so here the doubt is a note. */
function searchNote(risks: readonly DistressRisk[]): string[] {
  const dates = risks.filter(({ warnings }) => warnings.some(isUnconfirmedWarning)).map(({ date }) => date);
  if (dates.length === 0) return [];
  const which =
    dates.length === 1 ? `the forecast of ${words.date(dates[0])}` : `${dates.length} of the ${risks.length} forecasts`;
  return [`The copula behind ${which} may not be the best fit of its kind.`];
}

function shortfallWarning(sample: Sample, risks: readonly DistressRisk[]): Provenance {
  const doubts = risks.map(({ warnings }) => warnings.filter(isShortfallWarning)).filter(({ length }) => length > 0);
  const banks = sample.spreads.names.filter((bank) => doubts.flat().some((text) => text.includes(`"${bank}"`)));
  const when = risks.length > 1 ? ` on ${doubts.length} of ${risks.length} dates, so a single peak says little` : "";
  const warning = `A few extreme paths make the expected spread of ${words.list(banks.map((bank) => bankName(sample, bank)))} uncertain by over 20%${when}.`;
  return provenanceOf({ warnings: banks.length > 0 ? [warning] : [] });
}

const markedLine = (panel: Panel, column: string, name?: string): TimeLine => ({
  ...lineOf(panel, column, name),
  style: "marked",
});

/** A bank stands out if its peak is this many times the median bank's. */
const STANDS_OUT = 1.5;
const peakOf = (values: readonly number[]): number => Math.max(...values.filter(isPresent));

/** Each bank in grey, behind the median bank. One that stands out in `steady`, which no wild path moves, is named. */
function aroundMedian(sample: Sample, panel: Panel, steady: Panel = panel): TimeLine[] {
  const { dates, names } = panel;
  const columns = names.map((name) => panel.column(name));
  const middle = dates.map((_, t) => {
    const known = columns.map((values) => values[t]).filter(isPresent);
    return known.length > 0 ? median(known) : NaN;
  });
  const peaks = names.map((name) => peakOf(steady.column(name)));
  const highest = peakOf(peaks) > STANDS_OUT * peakOf(middle) ? [names[argMax(peaks)]] : [];
  return [
    ...names.map((name) => ({ ...lineOf(panel, name, "Each bank"), faint: true, label: bankName(sample, name) })),
    ...highest.map((name) => ({
      ...lineOf(panel, name, bankName(sample, name)),
      pen: { colour: colourAt(1), width: 1.4 },
    })),
    { name: "Median bank", dates, values: middle, pen: { colour: INK, width: 2.2 } },
  ];
}

/** The worst date and the latest, where `pane` has anything to show. */
function bankByBank(analysis: Forecasts, pane: (risk: DistressRisk) => XyPane["series"]) {
  const { risks } = analysis.distress.history;
  const [worst, latest] = [worstOf(risks), risks[risks.length - 1]];
  const shown = [...new Set([worst, latest])].filter((risk) => pane(risk)[0].x.length > 0);
  const role = (risk: DistressRisk): string =>
    [...(risk === worst ? ["most stressed"] : []), ...(risk === latest ? ["latest"] : [])].join(" and ");
  const panes = shown.map((risk) => ({
    title: `${words.date(risk.date)}, the ${role(risk)} date`,
    series: pane(risk),
  }));
  const isPartial = !shown.includes(latest) || shown.some((risk) => pane(risk)[0].x.length < risk.names.length);
  return {
    panes,
    isSideways: true,
    paneHeight: Math.max(110, 17 * (2 + Math.max(0, ...panes.map(({ series }) => series[0].x.length)))),
    notes: [
      [
        methodOf(analysis),
        ...(isPartial ? ["A bank or a date is left out where distress is too unlikely to measure."] : []),
        ...searchNote(shown),
      ].join(" "),
    ],
    basis: [basisFor(analysis, shown)],
  };
}

/** The positions of the values that are present, highest first. */
const descending = (values: readonly number[]): number[] =>
  [...values.keys()].filter((j) => isPresent(values[j])).sort((i, j) => values[j] - values[i]);

function rankings(analysis: Forecasts): Figure[] {
  const sample = sampleIn(analysis);
  const [{ atLeast }] = analysis.distress.history.risks;
  const proportions = bankByBank(analysis, ({ names, expectedProportions }) => {
    const values = expectedProportions.map(({ value }) => 100 * value);
    const order = descending(values);
    const x = order.map((j) => bankName(sample, names[j]));
    return [{ name: "Banks in distress", style: "bars", x, y: order.map((j) => values[j]) }];
  });
  const spreads = bankByBank(analysis, ({ names, date, medianShortfalls }) => {
    const known = sample.spreads.between(undefined, date);
    const order = descending(medianShortfalls);
    const x = order.map((j) => bankName(sample, names[j]));
    const quoted = order.map((j) => known.column(names[j]).findLast(isPresent) ?? NaN);
    return [
      {
        name: `Median spread if ${atLeast} or more banks are in distress`,
        style: "bars",
        x,
        y: order.map((j) => medianShortfalls[j]),
      },
      { name: "Spread on the date", x, y: quoted },
    ];
  });
  return [
    {
      ...proportions,
      id: "figure-9e",
      title: "Figure 9e. If this bank is in distress, what share of all banks is?",
      yUnit: "Expected proportion of banks in distress, percent",
      panes: proportions.panes.map((pane) => ({ ...pane, range: [0, 100] as const })),
    },
    {
      ...spreads,
      id: "figure-9f",
      title: "Figure 9f. Whose spread is highest when distress is shared?",
      yUnit: "Basis points",
    },
  ]
    .filter(({ panes }) => panes.length > 0)
    .map((spec) => xyChart(spec));
}

/** The paper's four measures through time, and the last two of them bank by bank on the worst date and the latest. */
export function figure9(analysis: Forecasts): Figure[] {
  const { data, distress } = analysis;
  const { history, comparison } = distress;
  const { risks } = history;
  const sample = sampleIn(analysis);
  const common = { events: data.events, basis: [basisFor(analysis, risks)] };
  const byRegion = (
    letter: string,
    title: string,
    values: Panel,
    pane: (banks: Panel) => Omit<Pane, "title">,
    notes: string[],
    doubts: Provenance[] = [],
  ): Figure[] => {
    const regions = groupsOf(sample)
      .map(({ name, banks }) => ({ name, banks: banks.filter((bank) => values.names.includes(bank)) }))
      .filter(({ banks }) => banks.length > 0);
    return inParts(regions, 2, { id: `figure-9${letter}`, title: `Figure 9${letter}. ${title}` }, (part, heading) =>
      timeChart({
        ...heading,
        ...common,
        paneLegends: true,
        panes: part.map(({ name, banks }) => ({ title: name, ...pane(values.select(banks)) })),
        notes: [[methodOf(analysis), ...notes].join(" ")],
        basis: [...common.basis, ...doubts],
      }),
    );
  };
  const shares = { unit: "Percent", range: [0, 101] } as const;
  const joint = inPercent(history.jointProbabilities);
  const count = joint.names.length;
  const shown = new Set([1, 2, 0.25 * count, 0.5 * count, 0.75 * count, count].map(Math.ceil).sort((a, b) => a - b));
  const error = `No simulation error exceeds ${formatNumber(50 / Math.sqrt(risks[0].probabilities[0].paths), 1)} points.`;
  const gapsIn = (panel: Panel): string =>
    panel.names.some((name) => panel.column(name).some(isPresent))
      ? "A line breaks in calm times, when distress is too unlikely to measure."
      : "There are no lines, because distress is too unlikely to measure on every date.";
  const { ceiling } = ruleIn(analysis);
  return [
    ...byRegion(
      "a",
      "Probability of distress (PD)",
      inPercent(history.probabilities),
      (banks) => ({ ...shares, lines: banks.names.map((bank) => markedLine(banks, bank)) }),
      [...lateStarts(sample, comparison, "first forecasts"), error],
    ),
    timeChart({
      id: "figure-9b",
      title: "Figure 9b. Joint probability of distress (JPD), by the number of banks in distress",
      ...common,
      panes: [
        {
          ...shares,
          lines: [...shown].map((k) => markedLine(joint, String(k), k === count ? `All ${k} banks` : `${k} or more`)),
        },
      ],
      notes: [[methodOf(analysis), error, ...searchNote(risks)].join(" ")],
    }),
    ...byRegion(
      "c",
      "Expected proportion of banks in distress (EPD), given each bank's distress",
      inPercent(history.expectedProportions),
      (banks) => ({ ...shares, lines: aroundMedian(sample, banks) }),
      [gapsIn(history.expectedProportions), ...searchNote(risks)],
    ),
    ...byRegion(
      "d",
      `Expected shortfall (ES): the mean spread if ${risks[0].atLeast} or more banks are in distress`,
      history.shortfalls,
      (banks) => ({ unit: "Basis points", lines: aroundMedian(sample, banks, history.medianShortfalls) }),
      [
        gapsIn(history.shortfalls),
        ...(ceiling ? [`Spreads stop at ${formatNumber(ceiling, 0)} basis points.`] : []),
        ...searchNote(risks),
      ],
      [shortfallWarning(sample, risks)],
    ),
    ...rankings(analysis),
  ];
}

export function latestTable(analysis: Forecasts): Table {
  const latest = analysis.distress.history.risks.slice(-1);
  const [risk] = latest;
  return distressTable(risk, {
    id: "distress",
    title: `Distress ${counted(risk.horizon, "day")} after ${risk.date}, with spreads in basis points`,
    notes: [[methodOf(analysis), ...searchNote(latest)].join(" ")],
    basis: [basisFor(analysis, latest), shortfallWarning(sampleIn(analysis), latest)],
  });
}
