import { beforeAll, describe, expect, test } from "vitest";
import { simulateBanks } from "../../lib/datasets/simulated-banks.js";
import { normalQuantile } from "../../lib/distributions/normal.js";
import { createPanel, fitConditionalCopulas, linearFactorCopula, sifiStudy } from "../../lib/index.js";
import { paperFindings } from "../../lib/studies/central-sifis/findings.js";
import { PUBLISHED } from "../../lib/studies/central-sifis/published.js";
import { averageAic } from "../../lib/studies/central-sifis/rankings.js";
import { simulateRisks } from "../../lib/studies/central-sifis/steps.js";
import { familyFinding, gaussianFinding } from "../../lib/studies/central-sifis/verdicts/fits.js";
import { networkFindings } from "../../lib/studies/central-sifis/verdicts/networks.js";
import { truthFindings } from "../../lib/studies/central-sifis/verdicts/truth.js";
import { expectClose, REAL_DATA } from "../helpers.js";
import { expectEveryExhibitJudged, expectToFailWithoutDependence, shuffled } from "./verdicts.js";

const IN_PLACE = { threads: 1 };
const holding = (findings) => findings.filter(({ holds }) => holds).map(({ claim }) => claim);

/** The log-likelihood of a Gaussian copula with one factor, by the determinant lemma and Sherman and Morrison. */
function gaussianLikelihood(scores, loadings) {
  let total = 0;
  for (let t = 0; t < scores[0].length; t++) {
    let [precision, projection] = [1, 0];
    loadings.forEach((loading, j) => {
      const [z, own] = [scores[j][t], 1 - loading ** 2];
      if (Number.isNaN(z)) return;
      precision += loading ** 2 / own;
      projection += (loading * z) / own;
      total -= (Math.log(own) + z ** 2 / own - z ** 2) / 2;
    });
    total += (projection ** 2 / precision - Math.log(precision)) / 2;
  }
  return total;
}

/** The same steps run on the real data and on shuffled data, so a verdict that fails does not fail for their size. */
describe.skipIf(!REAL_DATA)("verdicts on the real data", () => {
  let data;
  beforeAll(async () => {
    data = await sifiStudy.loadData({ seed: 1 });
  });

  async function fitted(changes) {
    const settings = sifiStudy.settings(changes);
    const years = sifiStudy.byYear(data, settings);
    const margins = await sifiStudy.yearlyMargins(years, { innovations: "t", ...IN_PLACE });
    const real = { settings, data, years, margins };
    return [
      real,
      {
        ...real,
        years: years.map((year, y) => ({ ...year, returns: shuffled(year.returns, y) })),
        margins: margins.map((own, y) => ({ ...own, uniforms: shuffled(own.uniforms, y) })),
      },
    ];
  }

  function networksOf(years) {
    const [tail, pearson, spearman] = ["lower-tail", "pearson", "spearman"].map((measure) =>
      sifiStudy.networks(years, { measure }),
    );
    return { tail, pearson, spearman };
  }

  const fitsOf = ({ margins }, options) =>
    fitConditionalCopulas(
      margins.map(({ uniforms }) => uniforms),
      { ...options, ...IN_PLACE },
    );

  test("each year's Gaussian AIC is the closed form's at its peak, and within a quarter of the paper's Table 2", async () => {
    const settings = sifiStudy.settings();
    const years = sifiStudy.byYear(data, settings);
    const samples = (await sifiStudy.yearlyMargins(years, { innovations: "t" })).map(({ uniforms }) => uniforms);
    const fits = await fitConditionalCopulas(samples, { families: ["gaussian"], factor: "latent" });
    expect(fits.flat()).toHaveLength(224);
    const closedForms = samples.map((uniforms, y) => {
      const scores = uniforms.names.map((name) => uniforms.column(name).map(normalQuantile));
      const aics = fits[y].map(({ given, copula: { spec } }, i) => {
        const others = scores.filter((_, j) => uniforms.names[j] !== given);
        const peak = gaussianLikelihood(others, spec.loadings);
        const nudged = (step) => gaussianLikelihood(others, spec.loadings.with(i - 1, spec.loadings.at(i - 1) + step));
        expect(Math.max(nudged(-0.001), nudged(0.001))).toBeLessThan(peak);
        return 2 * others.length - 2 * peak;
      });
      return aics.reduce((total, aic) => total + aic) / aics.length;
    });
    const found = fits.map((own) => averageAic(own, "gaussian"));
    expectClose(found, closedForms, 1e-8);
    expectClose(found, PUBLISHED.gaussianAic, 0.25);
  });

  test("those on the networks of all banks fail on shuffled returns", () => {
    const years = sifiStudy.byYear(data, sifiStudy.settings());
    const mixed = years.map((year, y) => ({ ...year, returns: shuffled(year.returns, y) }));
    const [real, independent] = [years, mixed].map((own) => networkFindings({ data, years: own, ...networksOf(own) }));
    expect(holding(real)).toEqual([expect.stringMatching(/clusters by region/), expect.stringMatching(/Japanese/)]);
    expect(real[2].found).toMatch(/^AUC 0\.[89]/);
    expectToFailWithoutDependence(independent, 6);
  });

  test("those on Table 2 hold for all banks in 2008, and fail on shuffled residuals", async () => {
    const judged = async (steps) => {
      const [latent, estimated] = await Promise.all(
        [4, "estimated"].map((nu) =>
          fitsOf(steps, { families: ["gaussian", "double-t", "skewed-t-t"], factor: "latent", given: ["ING"], nu }),
        ),
      );
      return [gaussianFinding({ ...steps, latent }), familyFinding(latent), familyFinding(estimated)];
    };
    const [real, independent] = await Promise.all((await fitted({ years: [2008] })).map(judged));
    expect(holding(real)).toHaveLength(3);
    expectToFailWithoutDependence(independent, 3);
  });

  test("the central bank raises risk in nearly every year, but not on shuffled residuals", async () => {
    const analysed = async (steps) => {
      const conditional = await fitsOf(steps, { nu: 4 });
      const risks = await simulateRisks({ ...steps, conditional }, { paths: 10_000 }, IN_PLACE);
      const latent = await fitsOf(steps, { families: ["gaussian"], factor: "latent", given: ["JPM"] });
      return { ...steps, ...networksOf(steps.years), latent, conditional, risks, other: { conditional, risks } };
    };
    const banks = ["JPM", "BCS", "BOC", "BNP", "GLE", "DB", "SAN", "MTU"];
    const [real, independent] = await Promise.all((await fitted({ banks })).map(analysed));
    const findings = paperFindings(real);
    expectEveryExhibitJudged(findings, { tables: 5, figures: 6 });
    expect(holding(findings).join()).toMatch(/raises the 99% VaR, with ν = 4.*worsens the stress return/);
    expectToFailWithoutDependence(paperFindings(independent), 17);
  });
});

test("the stand-in's truth is recovered from its residuals, and missed once they are shuffled", async () => {
  const { returns, truth } = simulateBanks(1, [..."abcdefgh"]);
  const loadings = returns.names.map((name) => truth.loadings[name]);
  const rows = linearFactorCopula({ family: "double-t", nu: truth.nu, loadings }).simulate(500);
  const columns = Object.fromEntries(returns.names.map((name, j) => [name, rows.map((row) => row[j])]));
  const uniforms = createPanel({ dates: returns.dates.slice(0, 500), columns });
  const judged = async (sample) => {
    const options = { families: ["gaussian", "double-t"], factor: "latent", given: ["a"], ...IN_PLACE };
    const latent = await fitConditionalCopulas([sample], options);
    const conditional = await fitConditionalCopulas([sample], { nu: 4, ...IN_PLACE });
    return truthFindings({ years: [{}], latent, conditional }, truth);
  };
  expect(holding(await judged(uniforms))).toHaveLength(4);
  expectToFailWithoutDependence(await judged(shuffled(uniforms)), 3);
});
