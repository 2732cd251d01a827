import { range } from "../../../numerics/vectors.js";
import { checkInteger } from "../../../runtime/checks.js";
import { counted } from "../../../runtime/text.js";
import { sampleQuantile } from "../../../statistics/simulated.js";
import type { Figure } from "../../exhibit.js";
import { type CaptionOptions, captionFrom, checkCall, titleOfNames } from "../../options.js";
import { significant } from "../../tables/table.js";
import { type XySeries, xyChart } from "../xy-chart.js";
import { AMOUNT_OPTIONS, type AmountOptions, amountsFrom } from "./amounts.js";
import { type GivenLaw, lawFor, RESIDUALS, readSamples, type Sampled } from "./samples.js";

export interface HistogramOptions extends CaptionOptions, AmountOptions {
  /**
   * The number of bins from the lowest value to the highest. By default their width follows Freedman and Diaconis's
   * rule, rounded.
   */
  readonly bins?: number;
  /**
   * Adds a line of the counts that are expected under "normal", "uniform" or a distribution such as `skewT` gives. By
   * default a fitted margin has its own distribution, and other data have no line.
   */
  readonly distribution?: GivenLaw;
}

const MOST_BINS = 120;

/** The edges of bins whose width is 1, 2 or 5 times a power of ten. */
function roundEdges(sorted: Float64Array): number[] {
  const [lowest, highest, count] = [sorted[0], sorted[sorted.length - 1], sorted.length];
  const quartiles = sampleQuantile(sorted, 0.75) - sampleQuantile(sorted, 0.25);
  // Where most values are equal, Sturges's rule stands in.
  const ideal = (2 * quartiles) / Math.cbrt(count) || (highest - lowest) / (1 + Math.log2(count));
  const least = Math.max(0.7 * ideal, (highest - lowest) / MOST_BINS, 1e-9 * Math.abs(highest)) || 1;
  const power = 10 ** Math.floor(Math.log10(lowest === highest ? Math.abs(lowest) || 1 : least));
  const width = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
  const edgeAt = (k: number): number => Number((k * width).toPrecision(14));
  const edges = range(Math.floor(lowest / width) - 1, Math.floor(highest / width) + 3).map(edgeAt);
  const first = edges.findLastIndex((edge) => edge <= lowest);
  return edges.slice(
    first,
    Math.max(
      first + 1,
      edges.findIndex((edge) => edge >= highest),
    ) + 1,
  );
}

function edgesOf(sorted: Float64Array, bins: number | undefined): number[] {
  const [lowest, highest] = [sorted[0], sorted[sorted.length - 1]];
  if (bins === undefined || lowest === highest) return roundEdges(sorted);
  return range(0, bins + 1).map((k) => lowest + k * ((highest - lowest) / bins));
}

/** A bin holds its lower edge, and the last holds both, as in NumPy. */
function countsOf(sorted: Float64Array, edges: readonly number[]): number[] {
  const counts = edges.slice(1).map(() => 0);
  let bin = 0;
  for (const value of sorted) {
    while (bin < counts.length - 1 && value >= edges[bin + 1]) bin++;
    counts[bin]++;
  }
  return counts;
}

/**
 * Makes a figure of how often a series takes each range of values, which `display` shows. It takes a list, a panel, or
 * fitted margins, whose standardised residuals it shows against their fitted distribution. Several series get a pane
 * each, and no outlier is cut off.
 *
 * @example
 * const { returns } = toyBanks();
 * display(histogram(returns.select(["A"]), { distribution: "normal" })); // → Histogram: A … 500 values
 */
export function histogram(series: Sampled, options: HistogramOptions = {}): Figure {
  checkCall("histogram", series, options, ["bins", "distribution", ...AMOUNT_OPTIONS]);
  const bins = options.bins === undefined ? undefined : checkInteger("bins", options.bins, 1, 1000);
  const { samples, areResiduals, notes, origin } = readSamples("histogram", series, 1);
  const isAlone = samples.length === 1;
  const names = titleOfNames(samples.map(({ name }) => name));
  const { unit, divisor, notes: onUnit } = amountsFrom(options, areResiduals ? RESIDUALS : isAlone ? names : "");
  const laws =
    areResiduals || options.distribution !== undefined ? samples.map((one) => lawFor(one, options.distribution)) : [];
  const panes = samples.map(({ name, values }, p) => {
    const shown = values.map((value) => value / divisor);
    const edges = edgesOf(shown, bins);
    const x = edges.slice(1).map((edge, k) => (edges[k] + edge) / 2);
    const bars: XySeries = {
      name: "Observed",
      style: "bars",
      x,
      y: countsOf(shown, edges),
      barWidth: edges[1] - edges[0],
    };
    const below = laws.length > 0 ? edges.map((edge) => values.length * laws[p].cdf(edge * divisor)) : [];
    const expected: XySeries = {
      name: "Expected",
      style: "line",
      x,
      y: below.slice(1).map((count, k) => count - below[k]),
    };
    return { title: isAlone ? undefined : name, series: laws.length > 0 ? [bars, expected] : [bars] };
  });
  const { values } = samples[0];
  const [lowest, highest] = [values[0], values[values.length - 1]].map((value) => significant(value / divisor).text);
  const reading = [
    ...(isAlone ? [`${counted(values.length, "value")}, from ${lowest} to ${highest}.`] : []),
    ...(laws.length > 0 ? [`The line is the count that is expected under ${laws[0].words}.`] : []),
    ...onUnit,
    ...notes,
  ];
  return xyChart({
    ...captionFrom(options, {
      title: `Histogram: ${names}`,
      notes: reading.length > 0 ? [reading.join(" ")] : [],
      shown: [origin],
    }),
    xUnit: unit,
    yUnit: "Count",
    columns: samples.length > 4 ? 3 : 2,
    panes,
  });
}
