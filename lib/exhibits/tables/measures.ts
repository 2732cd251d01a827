/** The tables that `display` shows for the measures of a forecast. */
import { median } from "simple-statistics";
import type { ConditionalDefaultRisk, JointDefaultRisk } from "../../measures/default/joint-risk.js";
import type { CoVaR } from "../../measures/market/covar.js";
import type { LongRunMes } from "../../measures/market/long-run.js";
import type { MarginalShortfall } from "../../measures/market/shortfall.js";
import type { Srisk } from "../../measures/market/srisk.js";
import type { PortfolioRisk } from "../../measures/portfolio-risk.js";
import type { Measured } from "../../measures/spillovers/law.js";
import type { InShares } from "../../measures/value.js";
import type { Provenance } from "../../runtime/provenance.js";
import { counted, percent } from "../../runtime/text.js";
import type { Backtest } from "../../statistics/backtest.js";
import type { CaptionSpec, NumberCell, Table } from "../exhibit.js";
import { fixed, STARS_NOTE, starred, table, withError } from "./table.js";

const ERRORS = "Simulation errors, where there are any, are in brackets.";

function lossesNote({ sharesOfValue }: InShares): string {
  return sharesOfValue
    ? "Losses are positive shares of value, so 0.1 is 10%."
    : "Losses are positive, in the units of the returns. For shares of value, pass sharesOfValue: true.";
}

/** Three significant digits of the median figure, and as many decimals for the rest. */
function cellsOf(figures: readonly Measured[]): NumberCell[] {
  const sizes = figures.map(({ value }) => Math.abs(value)).filter((size) => size > 0);
  const decimals = sizes.length > 0 ? Math.min(12, Math.max(0, 2 - Math.floor(Math.log10(median(sizes))))) : 0;
  return figures.map((figure) => withError(figure, decimals));
}

const inWords = (figure: Measured): string => cellsOf([figure])[0].text;

function byName(
  result: Provenance,
  title: string,
  [corner, names]: readonly [string, readonly string[]],
  columns: Readonly<Record<string, readonly Measured[]>>,
  note: string,
): Table {
  const cells = Object.values(columns).map(cellsOf);
  return table({
    title,
    columns: [corner, ...Object.keys(columns)],
    rows: names.map((name, j) => [name, ...cells.map((column) => column[j])]),
    notes: [`${note} ${ERRORS}`],
    basis: [result],
  });
}

function byFirm(
  result: Provenance,
  title: string,
  columns: Readonly<Record<string, Readonly<Record<string, Measured>>>>,
  note: string,
): Table {
  const names = Object.keys(Object.values(columns)[0]);
  const lists = Object.entries(columns).map(([heading, figures]) => [heading, names.map((name) => figures[name])]);
  return byName(result, title, ["Firm", names], Object.fromEntries(lists), note);
}

const zipped = (values: readonly number[], errors: readonly number[]): Measured[] =>
  values.map((value, j) => ({ value, standardError: errors[j] }));

export function crashTable(result: LongRunMes, more: Record<string, Srisk["srisk"]> = {}, note: string = ""): Table {
  const chance = `The crash has a probability of ${inWords(result.crashProbability)}. Long-run MES is a share of the firm's value.`;
  const title = `A loss of ${percent(result.crash)} for ${result.market ?? "the system"} within ${counted(result.horizon, "period")}`;
  return byFirm(result, title, { "Long-run MES": result.lrmes, ...more }, chance + note);
}

export function sriskTable(result: Srisk): Table {
  return crashTable(result, { SRISK: result.srisk }, ` The shortfalls sum to ${inWords(result.total)}.`);
}

export function jointDefaultTable(result: JointDefaultRisk): Table {
  const columns = { Probability: zipped([result.probability], [result.standardError]) };
  return byName(result, "Joint default risk", ["Event", ["Joint default"]], columns, `Method: ${result.method}.`);
}

export function conditionalDefaultTable(result: ConditionalDefaultRisk): Table {
  const { names, probabilities, probability, standardErrors, standardError, method } = result;
  const columns = { Probability: zipped([...probabilities, probability], [...standardErrors, standardError]) };
  const title = "Joint default risk, given one firm's default";
  return byName(result, title, ["Given", [...names, "Average"]], columns, `Method: ${method}.`);
}

export function backtestTable(tests: readonly Backtest[], caption: Partial<CaptionSpec> = {}): Table {
  return table({
    title: "Backtest of the value at risk",
    basis: tests,
    ...caption,
    columns: [
      "Level",
      "Observations",
      "Breaches",
      "Expected",
      ...["Count (Kupiec)", "Independence", "Both (Christoffersen)"].map((heading) => ({ heading, group: "p-value" })),
    ],
    rows: tests.map((test) => [
      levelText(test.level),
      fixed(test.observations, 0),
      fixed(test.breaches, 0),
      fixed(test.expected, 1),
      ...[test.kupiec, test.independence, test.conditionalCoverage].map(({ pValue }) =>
        starred(fixed(pValue, 3), pValue),
      ),
    ]),
    notes: [...(caption.notes ?? []), `A small p-value speaks against the model. ${STARS_NOTE}`],
  });
}

/** "95%", "97.5%". */
export function levelText(level: number): string {
  return `${Number((100 * level).toFixed(3))}%`;
}

export function coVaRTable(result: CoVaR): Table {
  const note = `The system's own value at risk is ${inWords(result.valueAtRisk)}. ${lossesNote(result)}`;
  const columns = { CoVaR: result.coVaR, ΔCoVaR: result.deltaCoVaR };
  return byFirm(result, `CoVaR at ${levelText(result.level)}`, columns, note);
}

export function mesTable(result: MarginalShortfall): Table {
  const note = `The system's expected shortfall is ${inWords(result.expectedShortfall)}. ${lossesNote(result)}`;
  return byFirm(result, `Marginal expected shortfall at ${levelText(result.level)}`, { MES: result.mes }, note);
}

export function portfolioTable(result: PortfolioRisk): Table {
  const stressed = Number.isNaN(result.stressReturn.value)
    ? ""
    : ` With the factor in distress, the expected return is ${inWords(result.stressReturn)}.`;
  const columns = { "Value at risk": result.valueAtRisk };
  const note = lossesNote(result) + stressed;
  return byName(result, "Portfolio risk", ["Level", result.levels.map(levelText)], columns, note);
}
