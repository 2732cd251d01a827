import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { list } from "../../../exhibits/prose/words.js";
import { fixed, formatNumber, significant, table } from "../../../exhibits/tables/table.js";
import type { Episode } from "../../../measures/stress/episodes.js";
import type { StressIndex } from "../../../measures/stress/stress-index.js";
import { argMax, argMin } from "../../../numerics/vectors.js";
import type { MarkovSwitchingFit } from "../../../regimes/fit.js";
import { capitalised, counted } from "../../../runtime/text.js";
import { augmentedDickeyFuller } from "../../../statistics/hypothesis-tests.js";
import type { StudyData } from "../data.js";
import { criteriaNote, rowWord } from "./common.js";

/** What differs between the regimes, as in "the mean and the variance". */
export function switchingParts({ switching }: MarkovSwitchingFit): string {
  return list(switching.map((part) => (part === "ar" ? "the lag coefficients" : `the ${part}`)));
}

export const modelNote = (fit: MarkovSwitchingFit): string =>
  `The model is an autoregression with ${counted(fit.lags, "lag")} whose two regimes differ in ${switchingParts(fit)}.`;

export function table5(orders: readonly MarkovSwitchingFit[], index: StressIndex): Table {
  const criteria = ["aic", "bic", "hq"] as const;
  const best = criteria.map((criterion) => argMin(orders.map((fit) => fit[criterion])));
  const { statistic, pValue } = augmentedDickeyFuller(index);
  return table({
    id: "table-5",
    title: "Table 5. Markov-switching autoregressions of the index",
    columns: ["Model", "Log-likelihood", "AIC", "BIC", "HQ"],
    rows: orders.map((fit, i) => [
      `MS-AR(${fit.lags})`,
      fixed(fit.logLikelihood, 3),
      ...criteria.map((criterion, c) =>
        fixed(fit[criterion] / fit.observations, 4, best[c] === i ? "bold" : undefined),
      ),
    ]),
    notes: [
      `MS-AR(p) is a Markov-switching autoregression with p lags and two regimes, which differ in ${switchingParts(orders[0])}. All models use the same ${counted(orders[0].observations, rowWord(index))}. The likelihood has many local peaks; each fit is the highest found from many starts.`,
      `${criteriaNote(...criteria)} They are per observation, and bold is the best.`,
      `The augmented Dickey–Fuller statistic of the index is ${formatNumber(statistic, 3)} (p ${pValue < 1e-4 ? "< 0.0001" : `= ${pValue.toFixed(4)}`}).`,
    ],
    basis: orders,
  });
}

export function table6(regimes: MarkovSwitchingFit, index: StressIndex): Table {
  const errors = [regimes.standardErrors.stayLow, regimes.standardErrors.stayHigh];
  return table({
    id: "table-6",
    title: "Table 6. Transition matrix and expected durations",
    columns: ["From", "To low stress", "To high stress", "s.e.", `Duration, ${rowWord(index)}s`],
    rows: ["Low stress", "High stress"].map((name, s) => [
      name,
      ...[...regimes.transition[s], errors[s]].map((p) => fixed(p, 4)),
      fixed(regimes.durations[s], 2),
    ]),
    notes: [
      `${modelNote(regimes)} The expected duration is 1/(1 − the probability of staying), and s.e. is the standard error of that probability.`,
    ],
    basis: [regimes],
  });
}

/** One pane for each fit. */
export function figure5(
  fits: readonly MarkovSwitchingFit[],
  index: StressIndex,
  { events }: Partial<Pick<StudyData, "events">> = {},
): Figure {
  const word = rowWord(index);
  return timeChart({
    id: "figure-5",
    title: "Figure 5. Smoothed probability of the high-stress regime",
    panes: fits.map((fit) => ({
      title: `Regimes that differ in ${switchingParts(fit)} (spells of ${formatNumber(fit.durations[1], 1)} ${word}s)`,
      unit: "Probability",
      range: [0, 1.03],
      lines: [{ name: fit.switching.join(", "), dates: index.dates, values: fit.smoothed, style: "filled" }],
    })),
    events,
    notes: [
      `Each pane is a Markov-switching autoregression, and its title gives the expected length of a spell of high stress. ${fits.length > 1 ? "The log-likelihoods are" : "The log-likelihood is"} ${list(fits.map((fit) => formatNumber(fit.logLikelihood, 1)))}.`,
    ],
    basis: fits,
  });
}

export function episodesTable(episodes: readonly Episode[], regimes: MarkovSwitchingFit, index: StressIndex): Table {
  const { names } = index.contributions;
  const contributions = names.map((market) => index.contributions.column(market));
  const word = rowWord(index);
  return table({
    id: "episodes",
    title: "Episodes of high stress",
    columns: ["From", "To", `${capitalised(word)}s of high stress`, "Peak", "Peak date", "Largest contribution"],
    rows: episodes.map(({ from, to, highRows, peak, peakDate }) => {
      const leader = names[argMax(contributions.map((values) => values[index.dates.indexOf(peakDate)]))];
      return [from, to, fixed(highRows, 0), significant(peak), peakDate, leader];
    }),
    notes: [
      `${modelNote(regimes)} An episode joins nearby ${word}s on which the high regime is the likely one, by its smoothed probability.`,
    ],
    basis: [regimes, index],
  });
}

const HORIZONS = [1, 5, 10, 20];

export function forecastTable(regimes: MarkovSwitchingFit, index: StressIndex): Table {
  const { mean, standardDeviation, high } = regimes.forecast(Math.max(...HORIZONS));
  return table({
    id: "forecast",
    title: `Forecast of the index from ${index.dates.at(-1)}`,
    columns: [`${capitalised(rowWord(index))}s ahead`, "Mean", "Standard deviation", "Probability of high stress"],
    rows: HORIZONS.map((h) => [
      fixed(h, 0),
      significant(mean[h - 1]),
      significant(standardDeviation[h - 1]),
      fixed(high[h - 1], 4),
    ]),
    notes: [
      `${modelNote(regimes)} The parameters are taken as known. The model's errors are normal and the index's need not be, so read the spread as a rough guide.`,
    ],
    basis: [regimes],
  });
}
