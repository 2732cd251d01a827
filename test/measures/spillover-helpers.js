import { normalCdf, normalLogPdf, normalQuantile } from "../../lib/distributions/normal.js";
import { pairCopula } from "../../lib/index.js";
import { normalColumns } from "../../lib/numerics/random.js";

export const NORMAL = { logPdf: normalLogPdf, cdf: normalCdf, quantile: normalQuantile };

export const gaussian = (rho) => ({ family: "gaussian", parameters: [rho] });

/** A forecast with given margins. It draws by each link's conditional quantile, which the quadrature never uses. */
export function forecastOf({
  links,
  groupOf,
  groupLinks = [],
  means,
  volatilities,
  law = NORMAL,
  date = "2020-01-03",
}) {
  const names = links.map((_, i) => `f${i}`);
  const factorLinks = { links, groupOf: groupOf ?? links.map(() => 0), groupLinks };
  const drawn = new Map();
  const draw = ({ paths, seed }) => {
    const [global, ...own] = normalColumns(1 + groupLinks.length + links.length, paths, seed).map((z) =>
      z.map(normalCdf),
    );
    const below = (link, shocks, factor) => {
      const { conditionalQuantile } = pairCopula(link);
      return shocks.map((p, k) => conditionalQuantile(p, factor[k]));
    };
    const factors = groupLinks.map((link, g) => below(link, own[links.length + g], global));
    return links.map((link, i) => below(link, own[i], factors[factorLinks.groupOf[i]] ?? global).map(normalQuantile));
  };
  return {
    names,
    date,
    sources: [],
    warnings: [],
    copula: { names, factorLinks },
    simulate: () => [],
    margin(name) {
      const i = names.indexOf(name);
      const [mean, volatility] = [means?.[i] ?? 0, volatilities?.[i] ?? 1];
      return { mean, volatility, innovations: law, cdf: (x) => law.cdf((x - mean) / volatility) };
    },
    scores(options) {
      const key = JSON.stringify(options);
      if (!drawn.has(key)) drawn.set(key, draw(options));
      return drawn.get(key);
    },
  };
}
