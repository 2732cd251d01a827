import type { Kernel, Slopes } from "../../kernels/kernel.js";

/** The Gaussian link, whose conditional score is (x − ρz)/√(1 − ρ²). With ρ = 0 it is independence. */
export class GaussianKernel implements Kernel {
  private readonly rho: number;
  private readonly precision: number;
  private readonly constant: number;

  constructor(rho: number) {
    this.rho = rho;
    this.precision = 1 / Math.sqrt((1 - rho) * (1 + rho));
    this.constant = Math.log(this.precision);
  }

  evaluate(
    x: Float64Array,
    z: Float64Array,
    count: number,
    total: Float64Array,
    conditional?: Float64Array,
    slopes?: Slopes,
    conditionalSlopes?: Slopes,
  ): void {
    const { rho, precision, constant } = this;
    for (let k = 0; k < count; k++) {
      const w = (x[k] - rho * z[k]) * precision;
      if (conditional) conditional[k] = w;
      if (Number.isNaN(w)) continue;
      total[k] += constant + 0.5 * (x[k] * x[k] - w * w);
      if (!slopes) continue;
      const byRho = (rho * w * precision - z[k]) * precision;
      slopes.first[k] = x[k] - w * precision;
      slopes.second[k] = w * rho * precision;
      slopes.strength[k] = rho * precision * precision - w * byRho;
      slopes.shape[k] = 0;
      if (!conditionalSlopes) continue;
      conditionalSlopes.first[k] = precision;
      conditionalSlopes.second[k] = -rho * precision;
      conditionalSlopes.strength[k] = byRho;
      conditionalSlopes.shape[k] = 0;
    }
  }

  invert(conditional: Float64Array, z: Float64Array): Float64Array {
    const { rho, precision } = this;
    const out = new Float64Array(z.length);
    for (let k = 0; k < out.length; k++) out[k] = rho * z[k] + conditional[k] / precision;
    return out;
  }
}
