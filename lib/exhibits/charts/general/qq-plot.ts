import { betaQuantile } from "../../../numerics/jstat.js";
import { range } from "../../../numerics/vectors.js";
import { InputError } from "../../../runtime/errors.js";
import type { Figure } from "../../exhibit.js";
import { type CaptionOptions, captionFrom, checkCall, titleOfNames } from "../../options.js";
import { type XySeries, xyChart } from "../xy-chart.js";
import { AMOUNT_OPTIONS, type AmountOptions, amountsFrom } from "./amounts.js";
import { type GivenLaw, type Law, lawFor, RESIDUALS, readSamples, type Sampled } from "./samples.js";

export interface QqPlotOptions extends CaptionOptions, AmountOptions {
  /**
   * The distribution to compare with: "normal", "uniform", or one such as `skewT` gives. The default is a fitted
   * margin's own, and "normal" for any other series.
   */
  readonly distribution?: GivenLaw;
  /** The probability with which the band holds each point. The default is 0.95. */
  readonly level?: number;
}

/** The ranks at which the band is computed: every one in the tails, and ever fewer towards the smooth middle. */
function bandRanks(count: number): number[] {
  const lower: number[] = [];
  for (let rank = 1; 2 * rank <= count + 1; rank = Math.max(rank + 1, Math.floor(1.15 * rank))) lower.push(rank);
  return [...new Set([...lower, ...lower.map((rank) => count + 1 - rank).reverse()])];
}

/** The k-th lowest of n uniforms has the beta distribution with k and n + 1 − k. */
function seriesOf(sorted: Float64Array, law: Law, level: number, divisor: number, band: string): XySeries[] {
  const count = sorted.length;
  const quantile = (p: number): number => {
    const value = law.quantile(p);
    if (Number.isFinite(value)) return value / divisor;
    throw new InputError(`The distribution's quantile at ${p} is ${value}, and must be a finite number.`);
  };
  const x = range(0, count).map((k) => quantile((k + 0.5) / count));
  const ranks = bandRanks(count);
  const [y, upper] = [(1 - level) / 2, (1 + level) / 2].map((p) =>
    ranks.map((rank) => quantile(betaQuantile(p, rank, count + 1 - rank))),
  );
  const ends = [x[0], x[count - 1]];
  return [
    { name: band, style: "band", faint: true, x: ranks.map((rank) => x[rank - 1]), y, upper },
    { name: "Perfect fit", style: "guide", faint: true, x: ends, y: ends },
    { name: "Observed", style: "cloud", x, y: sorted.map((value) => value / divisor), pointSize: 5 },
  ];
}

/**
 * Makes a quantile–quantile (QQ) plot, which `display` shows. It sets the k-th lowest of n values against a
 * distribution's quantile at (k − ½)/n, so the points lie on the diagonal if the distribution fits. It takes a list, a
 * panel, or fitted margins, whose standardised residuals it compares with their fitted distribution.
 *
 * Several series get a pane each. The band is pointwise, and takes the values as independent and the distribution as
 * known.
 *
 * @example
 * display(qqPlot(fitGarch(toyBanks().returns.select(["A"])))); // → QQ plot … the fitted distribution
 */
export function qqPlot(series: Sampled, options: QqPlotOptions = {}): Figure {
  checkCall("qqPlot", series, options, ["distribution", "level", ...AMOUNT_OPTIONS]);
  const { level = 0.95 } = options;
  if (!(typeof level === "number" && level >= 0.5 && level < 1))
    throw new InputError(`level must be at least 0.5 and below 1, such as 0.95, not ${JSON.stringify(level)}.`);
  const { samples, areResiduals, notes, origin } = readSamples("qqPlot", series, 3);
  const isAlone = samples.length === 1;
  const names = titleOfNames(samples.map(({ name }) => name));
  const amounts = amountsFrom(options, areResiduals ? RESIDUALS : isAlone ? names : "Observed quantiles");
  const laws = samples.map((sample) => lawFor(sample, options.distribution));
  const share = `${Number((100 * level).toPrecision(10))}%`;
  const reading = `The quantiles are compared with those of ${laws[0].words}. If the values are independent draws from it, each point lies in the band with a probability of ${share}.`;
  return xyChart({
    ...captionFrom(options, {
      title: `QQ plot: ${names}`,
      notes: [[reading, ...amounts.notes, ...notes].join(" ")],
      shown: [origin],
    }),
    xUnit: "Theoretical quantiles",
    yUnit: amounts.unit,
    columns: samples.length > 4 ? 3 : 2,
    paneHeight: isAlone ? 420 : 220,
    panes: samples.map(({ name, values }, p) => ({
      title: isAlone ? undefined : name,
      series: seriesOf(values, laws[p], level, amounts.divisor, `${share} band`),
    })),
  });
}
