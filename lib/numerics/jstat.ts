import { createRequire } from "node:module";

/** What is used of jstat, which has no types of its own. It is not accurate in far tails. */
interface JStat {
  readonly beta: { inv(probability: number, alpha: number, beta: number): number };
}

const require = createRequire(import.meta.url);

/** The quantile of a beta distribution, such as that of an order statistic of uniforms. */
export function betaQuantile(probability: number, alpha: number, beta: number): number {
  const jStat: JStat = require("jstat");
  return jStat.beta.inv(probability, alpha, beta);
}
