import type { Table } from "../../../exhibits/exhibit.js";
import { fixed, table } from "../../../exhibits/tables/table.js";
import type { MarginFit, Margins } from "../../../margins/fit-margins.js";
import { isPresent } from "../../../numerics/vectors.js";
import { valuesOf } from "../../../panel/panel.js";
import { counted } from "../../../runtime/text.js";
import { kurtosis, skewness, standardDeviation } from "../../../statistics/moments.js";
import { sampleQuantile } from "../../../statistics/simulated.js";
import { mean } from "../../../statistics/summaries.js";
import { ownWarnings } from "../../warnings.js";
import type { StudyData } from "../data.js";
import { DEVIATIONS, MEDIANS } from "../published.js";

export function sortedReturns({ returns }: StudyData, name: string): Float64Array {
  return valuesOf(returns, name).filter(isPresent).sort();
}

export function fullNameOf({ fullNames }: StudyData, name: string): string | undefined {
  return Object.hasOwn(fullNames, name) ? fullNames[name] : undefined;
}

const spanOf = ({ returns: { dates } }: StudyData): string => `${dates[0]} to ${dates.at(-1)}`;

export function tableD1(data: StudyData): Table {
  const published = data.isPaperSample ? ["Paper's std. dev."] : [];
  return table({
    id: "table-d1",
    title: `Table D.1. Weekly log returns of the small sample, ${spanOf(data)}`,
    columns: ["Firm", "Median", "Std. dev.", ...published, "Skewness", "Kurtosis", "Minimum", "Maximum"],
    rows: data.core.map((name) => {
      const x = sortedReturns(data, name);
      const values = [
        sampleQuantile(x, 0.5),
        standardDeviation(x),
        ...published.map(() => DEVIATIONS[name]),
        skewness(x),
        kurtosis(x),
        x[0],
        x[x.length - 1],
      ];
      return [
        fullNameOf(data, name) ? `${fullNameOf(data, name)} (${name})` : name,
        ...values.map((value) => fixed(value, 3)),
      ];
    }),
    notes: published.map(
      () =>
        "The paper prints the rows of UniCredit and National Bank of Greece under each other's names. They are swapped back here.",
    ),
    basis: [data.returns],
  });
}

export function tableD2(data: StudyData): Table {
  const series = data.firms.map((name) => sortedReturns(data, name));
  const statistics = [
    ["Weeks", (x: Float64Array) => x.length, 0, MEDIANS.weeks],
    ["Std. dev.", standardDeviation, 3, MEDIANS.deviation],
    ["Skewness", skewness, 2, MEDIANS.skewness],
    ["Kurtosis", kurtosis, 2, MEDIANS.kurtosis],
  ] as const;
  return table({
    id: "table-d2",
    title: `Table D.2. Weekly log returns across the ${series.length} firms of the large panel`,
    columns: [
      "Statistic",
      "Mean",
      "Std. dev.",
      "Minimum",
      "25%",
      "50%",
      "75%",
      "Maximum",
      ...(data.isPaperSample ? ["Paper's 50%"] : []),
    ],
    rows: statistics.map(([name, of, decimals, published]) => {
      const x = Float64Array.from(series, of).sort();
      const values = [mean(x), standardDeviation(x), ...[0, 0.25, 0.5, 0.75, 1].map((p) => sampleQuantile(x, p))];
      return [
        name,
        ...values.map((value) => fixed(value, decimals)),
        ...(data.isPaperSample ? [fixed(published, Math.min(2, decimals))] : []),
      ];
    }),
    notes: data.isPaperSample ? ["The paper has 73 firms, not all of which are among these."] : [],
    basis: [data.returns],
  });
}

const ON_BOUND = /\w+ is on its bound/;

/** Each margin's estimates, the test of its uniforms, its warnings and its bounds. */
export function marginsTable(margins: Margins<MarginFit>, data: StudyData): Table {
  const [first] = Object.values(margins.fits);
  const shown = Object.keys(first.parameters).filter((name) => name !== "mu");
  const rejected = margins.names.filter((name) => margins.diagnostics[name].andersonDarling.pValue < 0.05);
  const brief = (warning: string): string => ON_BOUND.exec(warning)?.[0].concat(".") ?? warning;
  return table({
    id: "margins",
    title: `Table of margins: ${first.description}`,
    columns: ["Firm", "Weeks", ...shown, "Uniform, p", "ARCH, p", "Remarks"],
    rows: margins.names.map((name) => {
      const [fit, tests] = [margins.fits[name], margins.diagnostics[name]];
      const numbers = [
        ...shown.map((key) => fit.parameters[key] ?? NaN),
        tests.andersonDarling.pValue,
        tests.arch.pValue,
      ];
      return [
        name,
        fixed(fit.observations, 0),
        ...numbers.map((value) => fixed(value, 3)),
        [...ownWarnings(fit, data.returns), ...fit.notes.filter((note) => ON_BOUND.test(note))].map(brief).join(" ") ||
          "–",
      ];
    }),
    notes: [
      `The Anderson–Darling test rejects uniformity at 5% for ${counted(rejected.length, "firm")}. It takes the parameters as known, so it rejects too seldom.`,
      "The last two numbers are the p-values of that test, and of one for volatility clustering (ARCH) that the model has left.",
      ...(first.model.kind === "ghst"
        ? [
            "With A on its bound, only falls move the volatility. With nu on its lower bound, the tails are heavier than a finite variance allows, and on its upper bound they are normal.",
          ]
        : []),
    ],
    basis: [data.returns],
  });
}
