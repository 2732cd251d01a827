/** Pair families as a user writes them, straight from a textbook. */

/** Farlie–Gumbel–Morgenstern: of either sign, and never strong. */
export const FGM = {
  name: "fgm",
  parameters: [{ name: "theta", lower: -1, upper: 1 }],
  cdf: (u, v, [theta]) => u * v * (1 + theta * (1 - u) * (1 - v)),
  logPdf: (u, v, [theta]) => Math.log(1 + theta * (1 - 2 * u) * (1 - 2 * v)),
};

/** The library's "gumbel" again, with a parameter 1/θ that falls as dependence rises. */
export const LOGISTIC = {
  name: "logistic",
  label: "Logistic",
  parameters: [{ name: "alpha", lower: 0.05, upper: 1 }],
  cdf: (u, v, [alpha]) => Math.exp(-(((-Math.log(u)) ** (1 / alpha) + (-Math.log(v)) ** (1 / alpha)) ** alpha)),
  logPdf(u, v, [alpha]) {
    const [x, y, theta] = [-Math.log(u), -Math.log(v), 1 / alpha];
    const a = (x ** theta + y ** theta) ** alpha;
    return x + y - a + (theta - 1) * Math.log((x * y) / (a * a)) + Math.log(1 + (theta - 1) / a);
  },
};

/** The library's "bb1" again. */
export const TWO_TAILS = {
  name: "two-tails",
  parameters: [
    { name: "theta", lower: 0.001, upper: 4 },
    { name: "delta", lower: 1, upper: 4 },
  ],
  cdf: (u, v, [theta, delta]) =>
    (1 + ((u ** -theta - 1) ** delta + (v ** -theta - 1) ** delta) ** (1 / delta)) ** (-1 / theta),
  logPdf(u, v, [theta, delta]) {
    const [x, y] = [u, v].map((w) => Math.expm1(-theta * Math.log(w)));
    const s = (x ** delta + y ** delta) ** (1 / delta);
    const rest = Math.log(theta * delta + 1 + (theta * (delta - 1)) / s) - (theta + 1) * Math.log(u * v);
    return (delta - 1) * Math.log((x * y) / (s * s)) - (1 / theta + 2) * Math.log1p(s) + rest;
  },
};
