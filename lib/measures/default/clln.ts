/**
 * The conditional law of large numbers: the defaulted weight is replaced by its mean given κ and W, which falls as
 * κ rises. The event is then κ < κ*(W). Lucas, Schwaab and Zhang (2017), Eqs. 16 to 20.
 */
import { bivariateNormalCdf } from "../../distributions/bivariate-normal.js";
import { normalCdf, normalLogPdf } from "../../distributions/normal.js";
import { InputError } from "../../runtime/errors.js";
import { rememberRecent } from "../../runtime/recent.js";
import { overMixing } from "./over-mixing.js";
import { type Portfolio, SLACK } from "./portfolio.js";

/** Beyond this, Φ is 0 or 1. */
const REACH = 40;
/** The terms of a Taylor series of Φ. Within `RADIUS` of its centre, it is good to 1e-7. */
const [TERMS, RADIUS] = [12, 0.8];

const jointCdfOf = rememberRecent(1024, bivariateNormalCdf);

/** The mean defaulted weight as a function of κ, for one W at a time. */
class MeanDefaults {
  private readonly slopes: Float64Array;
  private readonly steepest: number;
  private readonly intercepts: Float64Array;
  /** Each firm's Taylor coefficients about `centre`, and after them their sums. */
  private readonly series: Float64Array;
  private centre = 0;

  constructor(
    private readonly loadings: readonly number[],
    private readonly weights: readonly number[],
  ) {
    this.slopes = Float64Array.from(loadings, (rho) => rho / Math.sqrt(1 - rho * rho));
    this.steepest = Math.max(...this.slopes);
    this.intercepts = new Float64Array(loadings.length);
    this.series = new Float64Array(TERMS * (loadings.length + 1));
  }

  setThresholds(thresholds: Float64Array): void {
    this.loadings.forEach((rho, i) => {
      this.intercepts[i] = thresholds[i] / Math.sqrt(1 - rho * rho);
    });
  }

  /**
   * The mean less the hurdle, and how fast it falls. Where just enough firms are all but certain to default, the
   * mean is flat at the hurdle. Adding up tail probabilities apart from whole firms keeps its sign right there.
   */
  private excessAt(kappa: number, hurdle: number, omitted: number): [excess: number, fall: number] {
    const { slopes, intercepts, weights } = this;
    let whole = -hurdle;
    let nearest = Infinity;
    for (let i = 0; i < slopes.length; i++) {
      const z = intercepts[i] - slopes[i] * kappa;
      if (i === omitted) continue;
      if (z > 0) whole += weights[i];
      if (Math.abs(z) < Math.abs(nearest)) nearest = z;
    }
    if (Math.abs(whole) < 1e-10) whole = 0;
    if (Math.abs(nearest) > 30) return [whole || -nearest, 0];
    let tails = 0;
    let fall = 0;
    for (let i = 0; i < slopes.length; i++) {
      const z = intercepts[i] - slopes[i] * kappa;
      if (i === omitted || z * z > nearest * nearest + 50) continue;
      tails += weights[i] * (z > 0 ? -normalCdf(-z) : normalCdf(z));
      fall += weights[i] * slopes[i] * Math.exp(normalLogPdf(z));
    }
    return [whole + tails, fall];
  }

  /** The κ at which the mean, without the firm `omitted`, meets the hurdle. Newton's method inside a bracket. */
  root(hurdle: number, start: number, omitted = -1): number {
    let [low, high, kappa, lastMove] = [-REACH, REACH, start, 2 * REACH];
    while (high - low > 1e-9) {
      const [excess, fall] = this.excessAt(kappa, hurdle, omitted);
      if (excess > 0) low = kappa;
      else high = kappa;
      const newton = excess / fall;
      if (Math.abs(newton) * (1 + this.steepest) < 1e-4) return kappa + newton;
      const isSafe = kappa + newton > low && kappa + newton < high && Math.abs(newton) < 0.7 * lastMove;
      const move = isSafe ? newton : (low + high) / 2 - kappa;
      [kappa, lastMove] = [kappa + move, Math.abs(move)];
    }
    return kappa;
  }

  /** Expands each firm's term about κ. The derivatives of Φ are Hermite polynomials times its density. */
  expand(kappa: number): void {
    const { slopes, intercepts, weights, series } = this;
    const sums = TERMS * slopes.length;
    this.centre = kappa;
    series.fill(0, sums);
    for (let i = 0; i < slopes.length; i++) {
      const z = intercepts[i] - slopes[i] * kappa;
      let factor = -weights[i] * Math.exp(normalLogPdf(z));
      let before = 0;
      let hermite = 1;
      series[TERMS * i] = weights[i] * normalCdf(z);
      for (let k = 1; k < TERMS; k++) {
        factor *= slopes[i] / k;
        series[TERMS * i + k] = factor * hermite;
        const next = z * hermite - (k - 1) * before;
        before = hermite;
        hermite = next;
      }
      for (let k = 0; k < TERMS; k++) series[sums + k] += series[TERMS * i + k];
    }
  }

  /** `root` without one firm. It is mostly near the centre of the expansion, and then costs no pass over the firms. */
  rootWithout(hurdle: number, omitted: number): number {
    const { series } = this;
    const sums = TERMS * this.slopes.length;
    for (let step = 0, shift = 0; step < 8; step++) {
      let value = 0;
      let slope = 0;
      for (let k = TERMS - 1; k >= 0; k--) {
        slope = slope * shift + value;
        value = value * shift + series[sums + k] - series[TERMS * omitted + k];
      }
      const move = (hurdle - value) / slope;
      shift += move;
      if (!(Math.abs(shift) * this.steepest < RADIUS && slope < -0.01)) break;
      if (Math.abs(move) * (1 + this.steepest) < 1e-4) return this.centre + shift;
    }
    return this.root(hurdle, this.centre, omitted);
  }
}

/** "k or more defaults" is "more than c" for any c from k − 1 up to k. This takes the middle, k − ½. */
export function withContinuityCorrection(portfolio: Portfolio): Portfolio {
  if (portfolio.isWeighted) {
    throw new InputError("continuityCorrection is half a default, so it counts firms and takes no weights.");
  }
  return { ...portfolio, hurdles: portfolio.hurdles.map((hurdle) => Math.ceil(SLACK * hurdle) - 0.5) };
}

/** The mean stays below the weight that can default at all, so it never passes a hurdle as high as that. */
export function outOfReach({ weights, probabilities, hurdles, isConditional }: Portfolio): boolean[] {
  const atRisk = weights.map((weight, i) => (probabilities[i] > 0 ? weight : 0));
  const total = atRisk.reduce((a, b) => a + b);
  return hurdles.map((hurdle, i) => hurdle >= SLACK * (total - (isConditional ? atRisk[i] : 0)));
}

export function byClln(portfolio: Portfolio, loadings: readonly number[]): number[] {
  const { weights, hurdles, isConditional } = portfolio;
  const mean = new MeanDefaults(loadings, weights);
  const jointCdfs = isConditional ? loadings.map((rho) => jointCdfOf(rho)) : [];
  const unreachable = outOfReach(portfolio);
  const typical = Math.max(...hurdles) + (isConditional ? Math.max(...hurdles) / (weights.length - 1) : 0);
  let kappa = 0;
  return overMixing(portfolio, (thresholds, out) => {
    mean.setThresholds(thresholds);
    kappa = mean.root(typical, kappa);
    if (isConditional) mean.expand(kappa);
    for (let i = 0; i < hurdles.length; i++) {
      if (unreachable[i]) out[i] = 0;
      else out[i] = isConditional ? jointCdfs[i](mean.rootWithout(hurdles[i], i), thresholds[i]) : normalCdf(kappa);
    }
  });
}
