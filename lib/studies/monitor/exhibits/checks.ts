/** How well the model fits, and what to distrust. */
import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { marginsSummary } from "../../../exhibits/tables/margins.js";
import { backtestTable } from "../../../exhibits/tables/measures.js";
import { table } from "../../../exhibits/tables/table.js";
import { counted, percent, quoted } from "../../../runtime/text.js";
import type { Backtest } from "../../../statistics/backtest.js";
import { sampleQuantile } from "../../../statistics/simulated.js";
import type { ModelTest } from "../history.js";
import { type Analysis, type Fitted, today } from "../steps.js";
import { basisOf, fitWarnings, systemNote } from "./common.js";

type Steps = Pick<Analysis, "data" | "model" | "backtest">;

const [REJECTED, CLEARLY_REJECTED] = [0.05, 0.01];

function isRejected({ kupiec, conditionalCoverage }: Backtest): boolean {
  return Math.min(kupiec.pValue, conditionalCoverage.pValue) < REJECTED;
}

function sampleNote({ fittedThrough, series: { dates } }: ModelTest): string {
  const inSample = dates.filter((date) => date <= fittedThrough).length;
  return inSample === 0
    ? `Out of sample: the model was fitted up to ${fittedThrough}, and tested from ${dates[0]} to ${dates.at(-1)}.`
    : `The saved model was fitted up to ${fittedThrough}, so ${inSample} of these ${dates.length} rows are in sample, which flatters it.`;
}

export function backtestInWords({ backtest }: Steps): string {
  if (!backtest) return "The data are too short for a backtest, which needs 400 rows, so the model is untested.";
  const counts = backtest.tests.map(
    ({ level, breaches, expected }) =>
      `${counted(breaches, "time")} at ${percent(level)}, where ${expected.toFixed(0)} were expected`,
  );
  const rejected = backtest.tests.filter(isRejected);
  const verdict =
    rejected.length === 0
      ? "The tests do not reject the model."
      : `The tests reject the model at ${rejected.map(({ level }) => percent(level)).join(" and ")}.`;
  return `In the backtest the system's loss exceeded its value at risk ${counts.join(", and ")}. ${verdict}`;
}

/** The verdict, unless it is good. */
export function backtestDoubts(steps: Steps): string[] {
  return steps.backtest?.tests.some(isRejected) === false ? [] : [backtestInWords(steps)];
}

export function backtestExhibits(steps: Steps): (Table | Figure)[] {
  const { backtest } = steps;
  if (!backtest) return [];
  const { series, tests } = backtest;
  const basis = [basisOf(steps, backtest)];
  const line = (name: string, column: string, scale: number) => ({
    name,
    dates: series.dates,
    values: series.column(column).map((value) => scale * value),
  });
  const returns = line("Return", "return", 100);
  const limits = tests.map(({ level }) => line(`${percent(level)} value at risk`, String(level), -100));
  const breaches = returns.values.map((value, t) => (value < limits[0].values[t] ? value : NaN));
  return [
    timeChart({
      id: "backtest-chart",
      title: "The system's return against the value at risk that was forecast for it",
      panes: [
        {
          unit: `% a ${steps.data.period.name}`,
          lines: [
            { ...returns, faint: true },
            ...limits,
            { ...returns, name: `Breach at ${percent(tests[0].level)}`, values: breaches, style: "points" },
          ],
        },
      ],
      notes: [`${systemNote(steps)} ${sampleNote(backtest)}`],
      basis,
    }),
    backtestTable(tests, {
      id: "backtest",
      title: "Backtest of the system's value at risk",
      notes: [sampleNote(backtest)],
      basis,
    }),
  ];
}

export function marginsTable(fitted: Fitted): Table {
  return marginsSummary({ ...fitted.model.margins, ...basisOf(fitted) }, "margins");
}

/** Liabilities outside these multiples of market value suggest that the two are in different units. */
const USUAL_LEVERAGE = [0.5, 300];

function inputConcerns(steps: Steps): string[][] {
  const { data, model } = steps;
  const { weights, balanceSheets } = today(steps);
  const { names } = model.forecast();
  const regrouped = model.margins.names.filter(
    (name) => data.groups?.[name] !== undefined && data.groups[name] !== data.labels?.[name],
  );
  const weightless = names.filter((name) => weights?.[name] === 0);
  const leverage =
    balanceSheets &&
    sampleQuantile(
      Float64Array.from(names, (name) => balanceSheets.liabilities[name] / balanceSheets.equity[name]).sort(),
      0.5,
    );
  const concerns = [
    weights ? "" : "None were given, so a small firm counts as much as a large one.",
    weightless.length > 0
      ? `${quoted(weightless)} had no weight on ${model.date}, and count for nothing in the system.`
      : "",
    leverage !== undefined && !(leverage > USUAL_LEVERAGE[0] && leverage < USUAL_LEVERAGE[1])
      ? `Liabilities are typically ${leverage.toPrecision(2)} times the weights. SRISK is wrong unless both are in the same units.`
      : "",
  ];
  return [
    ...concerns.filter(Boolean).map((text) => ["Weights", text]),
    ...(regrouped.length > 0
      ? [["Groups", `A factor needs a group of three firms, so ${quoted(regrouped)} were pooled with others.`]]
      : []),
    ...(data.labels && !data.groups
      ? [
          [
            "Groups",
            "All firms share one factor, so ties within a group may be understated. With groups of three or more, set weekly or groupFactors to true for a factor each.",
          ],
        ]
      : []),
    ...(balanceSheets
      ? [
          [
            "SRISK",
            "It takes each balance sheet as known on its date, though it was published weeks later, and compares book liabilities across accounting rules.",
          ],
        ]
      : []),
    ...data.inspection.findings
      .filter((text) => text.startsWith("Holidays differ") && !data.settings.weekly)
      .map((text) => ["Calendar", `${text} Set weekly to true.`]),
  ];
}

/** Rows of a subject and a concern. */
export function concernsOf(steps: Steps): string[][] {
  const { data, model } = steps;
  const { margins, copula } = fitWarnings(steps);
  const { names, diagnostics } = model.margins;
  const failing = (tests: readonly (keyof (typeof diagnostics)[string])[], fault: string): string[][] => {
    const firms = names.filter((name) => tests.some((test) => diagnostics[name][test].pValue < CLEARLY_REJECTED));
    return firms.length > 0 ? [["Firms' models", `At the 1% level, ${fault} for ${quoted(firms)}.`]] : [];
  };

  const listed = [...data.inspection.warnings, ...copula, ...margins.flatMap(([, texts]) => texts)];
  return [
    ...data.leftOut.map(({ name, reason }) => [`${name} is left out`, reason]),
    ...backtestDoubts(steps).map((text) => ["Backtest", text]),
    ...(model.fittedThrough < model.date ? [["Saved model", `Its parameters date from ${model.fittedThrough}.`]] : []),
    ...data.inspection.warnings.map((text) => ["Data", text]),
    ...model
      .forecast()
      .warnings.filter((text) => !listed.includes(text))
      .map((text) => ["Forecast", text]),
    ...inputConcerns(steps),
    ...copula.map((text) => ["Copula", text]),
    ...failing(["ljungBoxSquares", "arch"], "volatility clustering is left in the residuals"),
    ...failing(["ljungBox"], "the residuals are autocorrelated"),
    ...failing(["kolmogorovSmirnov", "andersonDarling"], "the skewed t does not fit"),
    ...margins.map(([name, texts]) => [name, texts.join(" ")]),
    [
      "Always",
      "Share prices show what investors expect. They miss what investors do not know, and a firm that is expected to be rescued looks safer than it is. Calm markets give low figures, also just before a crisis.",
    ],
  ];
}

export function distrustTable(steps: Steps): Table {
  return table({
    id: "distrust",
    title: "What to distrust",
    columns: ["Subject", "Concern"],
    rows: concernsOf(steps),
    basis: [{ sources: basisOf(steps).sources }],
  });
}
