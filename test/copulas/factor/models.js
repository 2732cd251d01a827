// @ts-nocheck: test code has no types, and a benchmark imports this file.
/** Factor copulas with known links, and plain twins of their densities. It imports nothing, so benchmarks share it. */

export const STRUCTURES = /** @type {const} */ (["one-factor", "two-factor", "nested", "bi-factor", "factor-vine"]);

/** Families and rotations to cycle through. */
export const MIXED = [
  { family: "t", nu: 4 },
  { family: "gumbel" },
  { family: "clayton" },
  { family: "frank" },
  { family: "gaussian" },
  { family: "joe" },
  { family: "gumbel", rotation: 180 },
];
export const STUDENT = [3, 5, 8].map((nu) => ({ family: "t", nu }));
export const GAUSSIAN = [{ family: "gaussian" }];

/** Evenly scattered numbers in a range. */
const scattered = (k, from, to) => from + (to - from) * (((k + 1) * 0.6180339887) % 1);

/** The specification of a structure, with τ from 0.3 to 0.7 in its first links and from 0.2 to 0.5 in the later ones. */
export function specOf(pairCopulaFromTau, structure, size, kinds, groupCount = 3) {
  const link = (k, from, to) => pairCopulaFromTau({ ...kinds[k % kinds.length], tau: scattered(k, from, to) });
  const names = Array.from({ length: size }, (_, i) => String(i + 1));
  const groups = names.map((_, i) => `G${i % groupCount}`);
  const secondLinks = names.map((_, i) => link(3 * i + 1, 0.2, 0.5));
  const groupLinks = Object.fromEntries([...new Set(groups)].map((group, g) => [group, link(g, 0.4, 0.7)]));
  const tree = names.slice(1).map((name, i) => ({ pair: [names[i >> 1], name], copula: secondLinks[i] }));
  const parts = {
    "one-factor": {},
    "two-factor": { secondLinks },
    nested: { groups, groupLinks },
    "bi-factor": { groups, secondLinks },
    "factor-vine": { trees: [tree] },
  };
  return { structure, names, links: names.map((_, i) => link(i, 0.3, 0.7)), ...parts[structure] };
}

/** The correlation matrix of a specification with Gaussian links. */
export function correlationsOf({ structure, names, links, secondLinks, groups, groupLinks, trees }) {
  const rho = (link) => link.parameters[0];
  const first = links.map(rho);
  const partial = names.map((_, i) => names.map((_, j) => Number(i === j)));
  for (const { pair, copula } of trees?.[0] ?? []) {
    const [parent, child] = pair.map((name) => names.indexOf(name));
    for (let k = 0; k < child; k++) partial[k][child] = partial[child][k] = partial[k][parent] * rho(copula);
  }
  const between = (i, j) => {
    const together = !groups || groups[i] === groups[j];
    if (structure === "nested") {
      return first[i] * first[j] * (together ? 1 : rho(groupLinks[groups[i]]) * rho(groupLinks[groups[j]]));
    }
    const rest = secondLinks && together ? rho(secondLinks[i]) * rho(secondLinks[j]) : partial[i][j];
    return first[i] * first[j] + rest * Math.sqrt((1 - first[i] ** 2) * (1 - first[j] ** 2));
  };
  return names.map((_, i) => names.map((_, j) => (i === j ? 1 : between(Math.min(i, j), Math.max(i, j)))));
}

/** Every link of a specification, under the label of its two ends in either order. */
export function linksByEnds({ structure, names, links, secondLinks, groups, groupLinks, trees }) {
  const own = (i) => `${groups?.[i] ?? "second"} factor`;
  return new Map([
    ...links.map((link, i) => [`${names[i]} ${structure === "nested" ? own(i) : "common factor"}`, link]),
    ...(secondLinks ?? []).map((link, i) => [`${names[i]} ${own(i)}`, link]),
    ...Object.entries(groupLinks ?? {}).map(([group, link]) => [`${group} factor common factor`, link]),
    ...(trees?.[0] ?? []).flatMap(({ pair, copula }) =>
      [pair, pair.toReversed()].map((ends) => [ends.join(" "), copula]),
    ),
  ]);
}

/** How near a fit comes to the links and the factors' scores that made its data. An edge that is not in the truth has τ = 0. */
export function recovery(fit, spec, factors, correlation) {
  const truth = linksByEnds(spec);
  const pairs = fit.links.map((link) => [link, truth.get(`${link.from} ${link.to}`)]);
  const errors = pairs.map(([link, known]) => link.tau.mean - (known?.tau ?? 0));
  const found = pairs.filter(
    ([{ copula }, known]) => copula.family === known?.family && copula.rotation === known.rotation,
  );
  return {
    tauError: Math.sqrt(errors.reduce((total, error) => total + error * error, 0) / errors.length),
    familyShare: found.length / pairs.length,
    factorCorrelation: Math.min(...fit.factors.map(({ mean }, f) => correlation(mean, factors[f]))),
  };
}

/** Rows of uniforms, and the scores of the factors behind them. */
export function sampleOf(copula, normals, { normalCdf, normalQuantile }) {
  const columns = copula.scoresFrom(normals);
  const [common, ...others] = normals.slice(copula.names.length);
  const nested = Object.values(copula.groupLinks ?? {}).map((link, g) =>
    others[g].map((shock, t) => normalQuantile(link.conditionalQuantile(normalCdf(shock), normalCdf(common[t])))),
  );
  return {
    rows: Array.from(common, (_, t) => columns.map((scores) => normalCdf(scores[t]))),
    factors: [common, ...(copula.groupLinks ? nested : others)],
  };
}
