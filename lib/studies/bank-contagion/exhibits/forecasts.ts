/** Out of sample: Tables 4 to 6 and Figure 9. */
import { isUnconfirmedWarning } from "../../../copulas/factor/remarks.js";
import { lineOf, type Pane, type TimeLine, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { comparisonNotes, SCORE_LABELS, scoreCell } from "../../../exhibits/tables/comparison.js";
import { connectednessTable } from "../../../exhibits/tables/connectedness.js";
import { distressTable } from "../../../exhibits/tables/distress.js";
import { fixed, formatNumber, table } from "../../../exhibits/tables/table.js";
import type { ForecastComparison } from "../../../forecast/rolling/compare.js";
import { undecidedScores } from "../../../forecast/rolling/undecided.js";
import { isShortfallWarning, LEAST_CONDITIONING_PATHS } from "../../../measures/distress/distress-risk.js";
import { isPresent } from "../../../numerics/vectors.js";
import { columnsOf, type Panel } from "../../../panel/panel.js";
import { provenanceOf } from "../../../runtime/provenance.js";
import { counted, quoted } from "../../../runtime/text.js";
import { type Heading, inParts } from "../../parts.js";
import type { Sample } from "../data.js";
import { groupsOf, MODEL_LABELS, regionsOf } from "../models.js";
import { refitEveryOf, STRUCTURES } from "../settings.js";
import { type Analysis, type Channels, forecastLabel, pathsOf, RECENT_ROWS, sampleOf } from "../steps.js";
import { basisOf, raisedByForecasts, raisedOutOfSample, SHORT_SEARCH_NOTE } from "./common.js";
import { inPercent } from "./spreads.js";

const PAPER_SCORES = ["copula", "conditional", "variogram"] as const;

/** A sentence on the banks whose quotes begin inside the window before the first forecast. */
function lateStarts({ spreads }: Sample, { origins }: ForecastComparison, resting: string): string[] {
  const known = spreads.between(undefined, origins[0]);
  const late = columnsOf(known)
    .map(([name, values]) => ({ name, rows: values.filter(isPresent).length }))
    .filter(({ rows }) => rows > 0 && 2 * rows < Math.min(RECENT_ROWS, known.dates.length));
  if (late.length === 0) return [];
  const fewest = counted(Math.min(...late.map(({ rows }) => rows)), "day");
  return [`The ${resting} of ${quoted(late.map(({ name }) => name))} rest on as few as ${fewest}.`];
}

function scoresTable(heading: Heading, sample: Sample, comparison: ForecastComparison): Table {
  const modelOf = (structure: (typeof STRUCTURES)[number], region: string) =>
    comparison.models[forecastLabel(structure, region)];
  const regions = regionsOf(sample).filter(({ name }) => STRUCTURES.some((structure) => modelOf(structure, name)));
  const warnings = undecidedScores(comparison.models).flatMap(({ leads, text }) => (leads ? text : []));
  return table({
    ...heading,
    columns: ["Score", "Banks", ...STRUCTURES.map((structure) => MODEL_LABELS[structure])],
    rows: PAPER_SCORES.flatMap((score) =>
      regions.map(({ name }) => [
        SCORE_LABELS[score],
        name,
        ...STRUCTURES.map((structure) =>
          modelOf(structure, name) ? scoreCell(modelOf(structure, name), score) : fixed(NaN, 0),
        ),
      ]),
    ),
    notes: [
      ...comparisonNotes(comparison),
      ...lateStarts(sample, comparison, "first fits"),
      ...(sample.isAbridged ? [SHORT_SEARCH_NOTE] : []),
    ],
    basis: [basisOf(sample.spreads, raisedOutOfSample(comparison)), provenanceOf({ warnings })],
  });
}

export function table4({ data, comparison }: Pick<Analysis, "data" | "comparison">): Table {
  return scoresTable({ id: "table-4", title: "Table 4. Scores out of sample" }, sampleOf(data, comparison), comparison);
}

type Forecasts = Pick<Analysis, "data" | "settings" | "distress">;

/** Only with `full`, whose Table 4 is of the earlier sample. */
export function recentTable4({ data: { recent }, distress }: Omit<Forecasts, "settings">): Table[] {
  const { comparison, reusesComparison } = distress;
  if (!recent || reusesComparison || Object.keys(comparison.models).length < 2) return [];
  return [
    scoresTable(
      { id: "table-4-recent", title: "Table 4b. Scores out of sample, in the paper's forecast period" },
      recent,
      comparison,
    ),
  ];
}

function methodOf({ settings, distress }: Forecasts): string {
  return `A bank is in distress if its spread after ${counted(settings.horizon, "day")} is above the 95th percentile of the last ${counted(RECENT_ROWS, "day")}. ${MODEL_LABELS[distress.structure]} copula, refitted every ${counted(refitEveryOf(settings), "day")}, and ${counted(pathsOf(distress), "path")}.`;
}

const markedLine = (panel: Panel, column: string, name?: string): TimeLine => ({
  ...lineOf(panel, column, name),
  style: "marked",
});

export function figure9(analysis: Forecasts): Figure[] {
  const { data, settings, distress } = analysis;
  const sample = data.recent ?? data.main;
  const { history } = distress;
  // Only Figure 9d shows the shortfalls, and Figure 9a is the same at any maximum of the copula's likelihood.
  const bears = (letter: string, warning: string): boolean =>
    isShortfallWarning(warning) ? letter === "d" : letter !== "a" || !isUnconfirmedWarning(warning);
  const commonTo = (letter: string) => {
    const shown = history.risks.map(({ date, warnings }) => ({
      date,
      warnings: warnings.filter((warning) => bears(letter, warning)),
    }));
    return { events: data.events, basis: [basisOf(sample.spreads, raisedByForecasts("", shown, sample.spreads))] };
  };
  const gaps = `A line breaks where fewer than ${LEAST_CONDITIONING_PATHS} paths meet the condition.`;
  const byRegion = (
    letter: string,
    title: string,
    notes: string[],
    panesOf: (name: string, lines: (panel: Panel) => Pane["lines"]) => Pane[],
  ): Figure[] =>
    inParts(
      groupsOf(sample),
      2,
      { id: `figure-9${letter}`, title: `Figure 9${letter}. ${title}` },
      (regions, heading) =>
        timeChart({
          ...heading,
          paneLegends: true,
          ...commonTo(letter),
          panes: regions.flatMap(({ name, banks }) =>
            panesOf(name, (panel) =>
              banks.filter((bank) => panel.names.includes(bank)).map((bank) => markedLine(panel, bank)),
            ),
          ),
          notes: [
            [methodOf(analysis), ...lateStarts(sample, distress.comparison, "first forecasts"), ...notes].join(" "),
          ],
        }),
    );
  const shares =
    (panel: Panel) =>
    (title: string, lines: (panel: Panel) => Pane["lines"]): Pane[] => [
      { title, unit: "Percent", range: [0, 101], lines: lines(inPercent(panel)) },
    ];
  const joint = inPercent(history.jointProbabilities);
  const count = joint.names.length;
  const shown = new Set([1, 2, 0.25 * count, 0.5 * count, 0.75 * count, count].map(Math.ceil).sort((a, b) => a - b));
  const error = `No simulation error exceeds ${formatNumber(50 / Math.sqrt(pathsOf(distress)), 1)} points.`;
  return [
    ...byRegion("a", "Probability of distress (PD)", [error], shares(history.probabilities)),
    timeChart({
      id: "figure-9b",
      title: "Figure 9b. Joint probability of distress (JPD)",
      ...commonTo("b"),
      panes: [
        {
          unit: "Percent",
          range: [0, 101],
          lines: [...shown].map((k) => markedLine(joint, String(k), k === count ? `All ${k} banks` : `${k} or more`)),
        },
      ],
      notes: [`${methodOf(analysis)} ${error}`],
    }),
    ...byRegion(
      "c",
      "Expected proportion of banks in distress, given each bank's distress (EPD)",
      [gaps],
      shares(history.expectedProportions),
    ),
    ...byRegion(
      "d",
      "Expected spread, given that two or more banks are in distress (ES)",
      [
        gaps,
        `Paths stop at ${formatNumber(10_000 * settings.lossGivenDefault, 0)} basis points, the whole loss. The few that come near it move the mean, and not the median.`,
      ],
      (name, lines) => [
        { title: `${name}: mean`, unit: "Basis points", lines: lines(history.shortfalls) },
        { title: `${name}: median`, unit: "Basis points", lines: lines(history.medianShortfalls) },
      ],
    ),
  ];
}

export function latestTable(analysis: Forecasts): Table {
  const { spreads } = analysis.data.recent ?? analysis.data.main;
  const { risks } = analysis.distress.history;
  const risk = risks[risks.length - 1];
  return distressTable(risk, {
    id: "distress",
    title: `Distress ${counted(risk.horizon, "day")} after ${risk.date}, with spreads in basis points`,
    notes: [methodOf(analysis)],
    basis: [basisOf(spreads, raisedByForecasts("", [risk], spreads))],
  });
}

export function tables5And6({ data, channels }: Pick<Analysis, "data" | "channels">): Table[] {
  const { spreads } = data.recent ?? data.main;
  const { printed, fullVar, from } = channels;
  const span = `Fitted to ${from} to ${channels.oneFactor.date}.`;
  const squared =
    "Each bank has only its own lags, so at any horizon a row is its squared correlations, scaled to 100.";
  const inferred =
    "The paper's tables appear to have this form, and not that of its Eq. 15. A volatile bank has a large share in every row, and the total is not comparable with Eq. 15's.";
  const pairOf = (results: Pick<Channels, "oneFactor" | "factorVine">, letter: string, reading: string, note: string) =>
    (
      [
        [5, results.oneFactor, "one-factor"],
        [6, results.factorVine, "factor-vine"],
      ] as const
    ).map(([number, result, structure]) =>
      connectednessTable(result, {
        id: `table-${number}${letter}`,
        title: `Table ${number}${letter}. Connectedness on ${result.date} under the ${structure} copula, in percent${reading}`,
        notes: [`${span} ${note} The total's simulation error is ${formatNumber(result.standardError, 2)}.`],
        basis: [basisOf(spreads, raisedByForecasts("", [result], spreads))],
      }),
    );
  return [
    ...(printed
      ? [
          ...pairOf(channels, "", " (inferred reading: covariances)", inferred),
          ...pairOf(printed, "b", " (printed reading: Eq. 15)", squared),
        ]
      : pairOf(channels, "", "", squared)),
    connectednessTable(fullVar, {
      id: "connectedness-var",
      title: "Connectedness in a full VAR, in percent",
      notes: [`${span} A VAR(4) of the daily changes, decomposed five days ahead as by Diebold and Yilmaz (2012).`],
    }),
  ];
}
