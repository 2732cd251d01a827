/** The root of f between two points at which it differs in sign, by Chandrupatla's (1997) method. */
export function findRoot(f: (x: number) => number, lower: number, upper: number): number {
  let [a, b] = [lower, upper];
  let [fa, fb] = [f(a), f(b)];
  if (!(fa * fb <= 0)) throw new Error(`No root is bracketed between ${lower} and ${upper}.`);
  let share = 0.5;
  for (let step = 0; step < 300; step++) {
    if (fa === 0 || fb === 0) return fa === 0 ? a : b;
    const x = a + share * (b - a);
    const fx = f(x);
    const sameSide = Math.sign(fx) === Math.sign(fa);
    const [c, fc] = sameSide ? [a, fa] : [b, fb];
    if (!sameSide) [b, fb] = [a, fa];
    [a, fa] = [x, fx];

    const best = Math.abs(fa) < Math.abs(fb) ? a : b;
    const least = (2 * Number.EPSILON * Math.abs(best) + 1e-16) / Math.abs(b - a);
    if (least > 0.5) return best;
    const xi = (a - b) / (c - b);
    const phi = (fa - fb) / (fc - fb);
    const nearlyQuadratic = phi * phi < xi && (1 - phi) ** 2 < 1 - xi;
    share = nearlyQuadratic
      ? ((fa / (fb - fa)) * fc) / (fb - fc) + ((((c - a) / (b - a)) * fa) / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
    share = Math.min(1 - least, Math.max(least, share));
  }
  throw new Error(`The search for a root between ${lower} and ${upper} did not converge.`);
}
