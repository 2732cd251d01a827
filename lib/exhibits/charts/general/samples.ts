/** The series of a histogram or a QQ plot, and the distributions that they are compared with. */
import type { Distribution } from "../../../distributions/distribution.js";
import { normalCdf, normalQuantile } from "../../../distributions/normal.js";
import type { Margins } from "../../../margins/fit-margins.js";
import type { Margin } from "../../../margins/margin.js";
import { mean, presentValues } from "../../../numerics/vectors.js";
import { isPanel } from "../../../panel/panel.js";
import type { Series } from "../../../panel/series.js";
import { checkNumbers, type Numbers } from "../../../runtime/checks.js";
import { InputError } from "../../../runtime/errors.js";
import { partName } from "../../../runtime/origins.js";
import { counted, quoted } from "../../../runtime/text.js";
import { standardDeviation } from "../../../statistics/moments.js";
import { isList } from "../../options.js";

/** Plain numbers, a panel, or fitted margins, which stand for their standardised residuals. */
export type Sampled = Series | Margin | Margins<Margin>;

export type Law = Pick<Distribution, "cdf" | "quantile">;

/** "normal" has the mean and standard deviation of the series. An object, such as `skewT(…)`, is used as it is. */
export type GivenLaw = "normal" | "uniform" | Law;

export interface Sample {
  readonly name: string;
  /** In ascending order, without the missing ones. */
  readonly values: Float64Array;
  readonly missing: number;
  /** A margin's own. */
  readonly fitted?: Law;
}

export interface Samples {
  readonly samples: readonly Sample[];
  readonly areResiduals: boolean;
  /** On what is left out. */
  readonly notes: readonly string[];
  /** What the sources and warnings come from. */
  readonly origin: unknown;
}

const MOST_PANES = 12;
export const RESIDUALS: string = "Standardised residuals";

function sampleOf(name: string, given: Numbers, fitted?: Law): Sample {
  const values = presentValues(checkNumbers(`"${name}"`, given)).toSorted();
  return { name, values, missing: given.length - values.length, fitted };
}

function samplesIn(caller: string, data: Sampled): Sample[] {
  if (isPanel(data)) return data.names.map((name) => sampleOf(name, data.column(name)));
  if (isList(data)) {
    const part = partName(data);
    return [sampleOf(part === "residuals" ? RESIDUALS : (part ?? "Values"), data as Numbers)];
  }
  const { fits, residuals, distribution } = Object(data) as Partial<Margin & Pick<Margins<Margin>, "fits">>;
  if (fits) return Object.entries(fits).map(([name, fit]) => sampleOf(name, fit.residuals, fit.distribution));
  if (isList(residuals)) return [sampleOf(RESIDUALS, residuals, distribution)];
  throw new InputError(`${caller} takes a list of numbers, a panel, or the fit of one or more margins.`);
}

/** `least` is the number of values that a series needs. */
export function readSamples(caller: string, data: Sampled, least: number): Samples {
  const all = samplesIn(caller, data);
  const usable = all.filter(({ values }) => values.length >= least);
  const short = all.filter((sample) => !usable.includes(sample)).map(({ name }) => name);
  if (usable.length === 0) throw new InputError(`${caller} needs at least ${counted(least, "value")} of a series.`);
  const samples = usable.slice(0, MOST_PANES);
  const beyond = usable.slice(MOST_PANES).map(({ name }) => name);
  const missing = samples.reduce((total, sample) => total + sample.missing, 0);
  return {
    samples,
    areResiduals: samples[0].fitted !== undefined,
    notes: [
      ...(missing > 0 ? [`${counted(missing, "missing value is", "missing values are")} left out.`] : []),
      ...(short.length > 0 ? [`Left out, with too few values: ${quoted(short)}.`] : []),
      ...(beyond.length > 0 ? [`Only the first ${MOST_PANES} series are shown, and not ${quoted(beyond)}.`] : []),
    ],
    origin: isPanel(data) ? data.select(samples.map(({ name }) => name)) : data,
  };
}

/** The distribution that is asked for, or else the margin's own, or else the normal. `words` name it in a sentence. */
export function lawFor(
  { name, values, fitted }: Sample,
  given: GivenLaw | undefined,
): Law & { readonly words: string } {
  const chosen = given ?? fitted ?? "normal";
  if (chosen === "uniform")
    return { words: "the uniform distribution", cdf: (x) => Math.min(1, Math.max(0, x)), quantile: (p) => p };
  if (chosen === "normal") {
    if (values[0] === values[values.length - 1])
      throw new InputError(`"${name}" is constant, so no normal distribution can be fitted to it.`);
    const [centre, spread] = [mean(values), standardDeviation(values)];
    return {
      words: "a normal distribution of the same mean and variance",
      cdf: (x) => normalCdf((x - centre) / spread),
      quantile: (p) => centre + spread * normalQuantile(p),
    };
  }
  if (typeof chosen.cdf !== "function" || typeof chosen.quantile !== "function") {
    throw new InputError(
      `distribution must be "normal", "uniform", or an object with cdf and quantile such as skewT({ nu: 5, lambda: 0 }) or a fit's distribution, not ${JSON.stringify(chosen)}.`,
    );
  }
  const words = chosen === fitted ? "the fitted distribution" : "the given distribution";
  return { words, cdf: (x) => chosen.cdf(x), quantile: (p) => chosen.quantile(p) };
}
