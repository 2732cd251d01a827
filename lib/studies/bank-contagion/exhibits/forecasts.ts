/** Out of sample: Tables 4 to 6. */
import type { Table } from "../../../exhibits/exhibit.js";
import { comparisonNotes, SCORE_LABELS, scoreCell } from "../../../exhibits/tables/comparison.js";
import { connectednessTable } from "../../../exhibits/tables/connectedness.js";
import { fixed, formatNumber, table } from "../../../exhibits/tables/table.js";
import type { ForecastComparison } from "../../../forecast/rolling/compare.js";
import { undecidedScores } from "../../../forecast/rolling/undecided.js";
import { provenanceOf } from "../../../runtime/provenance.js";
import type { Heading } from "../../parts.js";
import type { Sample } from "../data.js";
import { forecastLabel, sampleOf } from "../forecasts.js";
import { ALL, MODEL_LABELS, regionsOf } from "../models.js";
import { STRUCTURES } from "../settings.js";
import type { AnyAnalysis, Channels } from "../steps.js";
import { basisOf, lateStarts, raisedByForecasts, raisedOutOfSample, SHORT_SEARCH_NOTE } from "./common.js";

const PAPER_SCORES = ["copula", "conditional", "variogram"] as const;

/** A model that is none of the paper's gets a column after theirs, on the line of all banks. */
function scoresTable(heading: Heading, sample: Sample, comparison: ForecastComparison): Table {
  const { models } = comparison;
  const labelsOf = (region: string): string[] => STRUCTURES.map((structure) => forecastLabel(structure, region));
  const regions = regionsOf(sample).filter(({ name }) => labelsOf(name).some((label) => models[label]));
  const others = Object.keys(models).filter((label) => !regions.some(({ name }) => labelsOf(name).includes(label)));
  const warnings = undecidedScores(models).flatMap(({ leads, text }) => (leads ? text : []));
  const rows = PAPER_SCORES.flatMap((score) =>
    regions.map(({ name }) => [
      SCORE_LABELS[score],
      name,
      ...[...labelsOf(name), ...others.map((label) => (name === ALL ? label : ""))].map((label) =>
        models[label] ? scoreCell(models[label], score) : fixed(NaN, 0),
      ),
    ]),
  );
  return table({
    ...heading,
    columns: [
      "Score",
      "Banks",
      ...STRUCTURES.map((structure) => MODEL_LABELS[structure]),
      ...(others.length === 1 ? ["Chosen copula"] : others),
    ],
    rows,
    notes: [
      ...(others.length === 1 ? [`The chosen copula is: ${others[0]}.`] : []),
      ...comparisonNotes(comparison),
      ...(regions.some(({ name }) => labelsOf(name).some((label) => !models[label]))
        ? ["A dash marks a structure that needs more banks or more regions."]
        : []),
      ...lateStarts(sample, comparison, "first fits"),
      ...(sample.isAbridged ? [SHORT_SEARCH_NOTE] : []),
    ],
    basis: [basisOf(sample.spreads, raisedOutOfSample(comparison)), provenanceOf({ warnings })],
  });
}

export function table4({ data, comparison }: Pick<AnyAnalysis, "data" | "comparison">): Table {
  return scoresTable({ id: "table-4", title: "Table 4. Scores out of sample" }, sampleOf(data, comparison), comparison);
}

/** Only with `full`, whose Table 4 is of the earlier sample. */
export function recentTable4({ data: { recent }, distress }: Pick<AnyAnalysis, "data" | "distress">): Table[] {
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

export function tables5And6({ data, channels }: Pick<AnyAnalysis, "data" | "channels">): Table[] {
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
      title: "Connectedness in a full vector autoregression, in percent",
      notes: [
        `${span} It has four lags of the daily changes, and is decomposed five days ahead as by Diebold and Yilmaz (2012).`,
      ],
    }),
  ];
}
