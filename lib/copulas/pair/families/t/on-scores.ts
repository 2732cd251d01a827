import { normalScoreToT, tToNormalScore } from "../../../../distributions/student-t.js";
import { logGamma } from "../../../../numerics/special.js";
import type { ScoreCopula } from "../../family.js";
import { EDGE_SCORE } from "../../rotation.js";

/** A function that is built at its first use. */
function deferred(build: () => (x: number) => number): (x: number) => number {
  let built: ((x: number) => number) | undefined;
  return (x) => {
    built ??= build();
    return built(x);
  };
}

export function studentOnScores([rho, nu]: readonly number[]): ScoreCopula {
  const rest = (1 - rho) * (1 + rho);
  const constant = Math.log(nu / 2) + 2 * (logGamma(nu / 2) - logGamma((nu + 1) / 2)) - 0.5 * Math.log(rest);
  const [toT, toConditional] = [nu, nu + 1].map((degrees) => deferred(() => normalScoreToT(degrees, EDGE_SCORE)));
  const [fromT, fromConditional] = [nu, nu + 1].map((degrees) => deferred(() => tToNormalScore(degrees)));
  const spread = (y: number): number => Math.sqrt(((nu + y * y) * rest) / (nu + 1));
  return {
    logPdf(a, b) {
      const x = toT(a);
      const y = toT(b);
      const margins = Math.log((1 + (x * x) / nu) * (1 + (y * y) / nu));
      return (
        constant + ((nu + 1) / 2) * margins - ((nu + 2) / 2) * Math.log(1 + ((x - rho * y) ** 2 / rest + y * y) / nu)
      );
    },
    hfunc(a, b) {
      const y = toT(b);
      return fromConditional((toT(a) - rho * y) / spread(y));
    },
    hinv(p, b) {
      const y = toT(b);
      return fromT(rho * y + spread(y) * toConditional(p));
    },
  };
}
