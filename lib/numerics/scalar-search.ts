/** Maximising a function of one variable on an interval. */

export interface Peak {
  readonly at: number;
  readonly value: number;
}

type Objective = (x: number) => number;

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * Refines the best of three points, `left.at ≤ best.at ≤ right.at`, by Brent's mix of parabolic and
 * golden-section steps. A best point at an end stays exactly there if the function falls away from it.
 */
function refine(f: Objective, left: Peak, best: Peak, right: Peak, tolerance: number): Peak {
  let a = left.at;
  let b = right.at;
  let x = best.at;
  let fx = best.value;
  if (x === a || x === b) {
    const inside = x + (x === a ? 1 : -1) * 1e-3 * (b - a);
    const value = f(inside);
    if (!(value > fx)) return best;
    x = inside;
    fx = value;
  }
  const leftIsSecond = left.value > right.value;
  let { at: w, value: fw } = leftIsSecond ? left : right;
  let { at: v, value: fv } = leftIsSecond ? right : left;
  let step = b - a;
  let earlierStep = b - a;

  while (Math.max(x - a, b - x) > 2 * tolerance) {
    const r = (x - w) * (fx - fv);
    const q = (x - v) * (fx - fw);
    const parabolic = ((x - v) * q - (x - w) * r) / (2 * (r - q));
    const farSide = x - a > b - x ? a - x : b - x;
    if (Math.abs(parabolic) < Math.abs(earlierStep) / 2 && x + parabolic > a && x + parabolic < b) {
      earlierStep = step;
      const cramped = Math.abs(parabolic) < tolerance || Math.min(x + parabolic - a, b - x - parabolic) < tolerance;
      step = cramped ? Math.sign(farSide) * tolerance : parabolic;
    } else {
      earlierStep = farSide;
      step = Math.sign(farSide) * Math.max(GOLDEN * Math.abs(farSide), tolerance);
    }
    const u = x + step;
    const fu = f(u);
    if (fu > fx) {
      if (u < x) b = x;
      else a = x;
      v = w;
      fv = fw;
      w = x;
      fw = fx;
      x = u;
      fx = fu;
    } else {
      if (u < x) a = u;
      else b = u;
      if (fu >= fw) {
        v = w;
        fv = fw;
        w = u;
        fw = fu;
      } else if (fu >= fv) {
        v = u;
        fv = fu;
      }
    }
  }
  return { at: x, value: fx };
}

function peaksFromGrid(f: Objective, values: Float64Array, tolerance: number): Peak[] {
  const last = values.length - 1;
  const node = (i: number): Peak => ({ at: i, value: values[i] });
  const peaks: Peak[] = [];
  for (let i = 0; i <= last; i++) {
    if ((i > 0 && !(values[i] > values[i - 1])) || (i < last && !(values[i] >= values[i + 1]))) continue;
    peaks.push(refine(f, node(Math.max(0, i - 1)), node(i), node(Math.min(last, i + 1)), tolerance));
  }
  if (peaks.length === 0) throw new Error("The function to maximise is not a number on its grid.");
  return peaks;
}

const higher = (a: Peak, b: Peak): Peak => (b.value > a.value ? b : a);

/** The highest peak of f on [0, values.length − 1], given its values at the whole numbers. Refines every local peak. */
export function maximizeFromGrid(f: Objective, values: Float64Array, tolerance: number): Peak {
  return peaksFromGrid(f, values, tolerance).reduce(higher);
}

/** Every peak of f on [0, 1] that a scan of `cells` equal cells reveals. */
export function peaksByScan(f: Objective, cells: number, tolerance: number): Peak[] {
  const onGrid: Objective = (position) => f(position / cells);
  const values = new Float64Array(cells + 1).map((_, i) => onGrid(i));
  return peaksFromGrid(onGrid, values, tolerance * cells).map(({ at, value }) => ({ at: at / cells, value }));
}

/** The highest of them. */
export function maximizeByScan(f: Objective, cells: number, tolerance: number): Peak {
  return peaksByScan(f, cells, tolerance).reduce(higher);
}

/** The peak of f on [0, 1] that lies uphill from a good guess. */
export function maximizeNear(f: Objective, guess: number, firstStep: number, tolerance: number): Peak {
  const point = (x: number): Peak => ({ at: x, value: f(x) });
  let best = point(guess);
  const beside = (step: number): Peak => {
    const x = Math.min(1, Math.max(0, best.at + step));
    return x === best.at ? best : point(x);
  };
  let [left, right] = [beside(-firstStep), beside(firstStep)];
  for (let step = 2 * firstStep; left.value > best.value || right.value > best.value; step *= 2) {
    if (right.value > left.value) {
      [left, best] = [best, right];
      right = beside(step);
    } else {
      [right, best] = [best, left];
      left = beside(-step);
    }
  }
  return refine(f, left, best, right, tolerance);
}
