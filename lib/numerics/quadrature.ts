export interface QuadratureRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The n-point Gauss–Legendre rule on [−1, 1], by Newton's method on the Legendre recurrence. */
export function gaussLegendre(n: number): QuadratureRule {
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= n; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      slope = (n * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    nodes.push(x);
    weights.push(2 / ((1 - x * x) * slope * slope));
  }
  return { nodes, weights };
}

const PANEL_RULE = gaussLegendre(12);
const RELATIVE_ERROR = 1e-13;
const DEEPEST = 20;

function panel(f: (x: number) => number, a: number, b: number): number {
  const half = (b - a) / 2;
  let total = 0;
  for (let i = 0; i < PANEL_RULE.nodes.length; i++) {
    total += PANEL_RULE.weights[i] * f(a + half * (1 + PANEL_RULE.nodes[i]));
  }
  return total * half;
}

/** The integral of a smooth function of one sign. Starts from equal pieces, and halves those that need it. */
export function integrate(f: (x: number) => number, lower: number, upper: number, pieces: number): number {
  const edge = (i: number): number => lower + ((upper - lower) * i) / pieces;
  const rough = Array.from({ length: pieces }, (_, i) => panel(f, edge(i), edge(i + 1)));
  const scale = Math.abs(rough.reduce((a, b) => a + b));
  const refine = (a: number, b: number, whole: number, depth: number): number => {
    const middle = (a + b) / 2;
    const [left, right] = [panel(f, a, middle), panel(f, middle, b)];
    const allowed = RELATIVE_ERROR * Math.max(scale, Math.abs(left + right), 1e-280);
    if (Math.abs(left + right - whole) <= allowed) return left + right;
    if (depth === DEEPEST) throw new Error(`An integral did not converge near ${middle}.`);
    return refine(a, middle, left, depth + 1) + refine(middle, b, right, depth + 1);
  };
  return rough.reduce((total, whole, i) => total + refine(edge(i), edge(i + 1), whole, 0), 0);
}
