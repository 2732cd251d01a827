import { LINEAR_FACTOR_FAMILIES } from "../../copulas/linear-factor/copula.js";
import { fitConditionalCopulas } from "../../copulas/linear-factor/fit.js";
import type { PoolOptions } from "../../runtime/pool.js";
import type { RunOptions } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import type { StudyData } from "./data.js";
import { sensitivity } from "./sensitivity.js";
import type { Settings } from "./settings.js";
import { type Analysis, byYear, comparedBanks, networks, otherReading, reading, yearlyMargins } from "./steps.js";

/** Every step of the notebook. Those that do not depend on each other run side by side. */
export async function analyse(data: StudyData, settings: Settings, options: PoolOptions = {}): Promise<Analysis> {
  const years = byYear(data, settings);
  const margins = await yearlyMargins(years, { innovations: "t", ...options });
  const compareFamilies = (nu: Settings["nu"], run: RunOptions) =>
    fitConditionalCopulas(
      margins.map(({ uniforms }) => uniforms),
      {
        families: LINEAR_FACTOR_FAMILIES,
        factor: "latent",
        given: comparedBanks(years, settings),
        nu,
        ...options,
        ...run,
      },
    );
  const [latent, latentEstimated, chosen, other, [tail, pearson, spearman]] = await together("Central SIFIs", options, [
    (run) => compareFamilies(settings.nu, run),
    async (run) => (settings.nu === "estimated" ? undefined : compareFamilies("estimated", run)),
    (run) => reading({ years, margins }, settings, { ...options, ...run }),
    (run) => otherReading({ years, margins }, settings, { ...options, ...run }),
    async () => (["lower-tail", "pearson", "spearman"] as const).map((measure) => networks(years, { measure })),
  ]);
  const main = { settings, data, years, tail, pearson, spearman, margins, latent, latentEstimated, ...chosen, other };
  return { ...main, sensitivity: await sensitivity(main, options) };
}
