/** Two figures with a line for each bank: how central it is, and the risk given it. */
import { type XySeries, xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Figure } from "../../../exhibits/exhibit.js";
import { counted } from "../../../runtime/text.js";
import { mean } from "../../../statistics/summaries.js";
import { centralBanks, METHOD_KEYS, METHODS, type Method, meanRank, type Ranked, VAR_99 } from "../rankings.js";
import { type Analysis, banksOf } from "../steps.js";
import { basisOf, boundSentences, lastDayOf, withoutBound } from "./common.js";
import { modelNote } from "./copulas.js";
import { type Risks, weightsBasis } from "./risk.js";

const heightFor = (banks: readonly unknown[]): number => Math.max(120, 18 * (banks.length + 2));

/** Each bank's rank by each method, as a mean over its years. */
export function ranksFigure(steps: Ranked & Pick<Analysis, "margins">): Figure {
  const { years, pearson, tail, margins, conditional } = steps;
  const rankOf = (name: string, key: Method): number =>
    mean(years.flatMap(({ returns }, y) => (returns.names.includes(name) ? [meanRank(steps, y, key, [name])] : [])));
  const banks = banksOf(years)
    .map((name) => ({ name, ranks: METHOD_KEYS.map((key) => rankOf(name, key)) }))
    .sort((a, b) => mean(a.ranks) - mean(b.ranks));
  const x = banks.map(({ name }) => name);
  const span = [...new Set([years[0].year, years[years.length - 1].year])].join(" to ");
  return xyChart({
    id: "ranks",
    title: `Which banks are the most central, ${span}`,
    panes: [
      { series: METHOD_KEYS.map((key, m) => ({ name: METHODS[key], x, y: banks.map(({ ranks }) => ranks[m]) })) },
    ],
    isSideways: true,
    paneHeight: heightFor(banks),
    yUnit: `${years.length > 1 ? "Average rank over the years" : "Rank"} (1 is the most central)`,
    notes: [
      [
        "The most central banks are at the top, and the three rankings agree where a bank's marks lie close together. Banks that tie share the middle of their places.",
        modelNote(conditional),
        ...boundSentences([...pearson, ...tail], "network"),
      ].join(" "),
    ],
    basis: [withoutBound(basisOf({ years, pearson, tail, margins, conditional }, { isDependence: true }))],
  });
}

/** The last year's column of Table 3b, in order. */
export function riskByBankFigure(analysis: Risks): Figure {
  const { years, margins, conditional, risks, settings } = analysis;
  const y = years.length - 1;
  const central = centralBanks(analysis, y, "C");
  const banks = years[y].returns.names
    .map((name, i) => ({ name, ...VAR_99(risks[y][i]) }))
    .sort((a, b) => b.value - a.value);
  const seriesOf = (name: string, isCentral: boolean): XySeries => {
    const own = banks.filter((bank) => central.includes(bank.name) === isCentral);
    return {
      name,
      x: own.map((bank) => bank.name),
      y: own.map(({ value }) => 100 * value),
      errors: own.map(({ standardError }) => 200 * standardError),
    };
  };
  return xyChart({
    id: "risk-by-bank",
    title: `Value at risk of the other banks, given each bank, as of ${lastDayOf(years[y])}`,
    panes: [
      {
        order: banks.map(({ name }) => name),
        series: [seriesOf("Other banks", false), seriesOf("Most central by the copula's tails", true)],
      },
    ],
    isSideways: true,
    paneHeight: heightFor(banks),
    yUnit: `99% value at risk over ${counted(settings.horizon, "day")}, percent`,
    notes: [
      `A mark is the loss that a portfolio of all the other banks exceeds one time in a hundred, while the market stands still. Whiskers are two standard errors of the simulation. ${modelNote(conditional)}`,
    ],
    basis: [basisOf({ years, margins, conditional, risks }, { years: [y] }), ...weightsBasis(analysis)],
  });
}
