/** The tail-spillovers analysis on the real margins, with a copula that is set and not fitted, which is quick. */
import {
  factorCopula,
  fitMargins,
  jointForecast,
  nestedGhstCopula,
  spilloverStudy as paper,
  spilloverHistory,
} from "../../lib/index.js";
import { buildPanel, columnsOf } from "../../lib/panel/panel.js";
import { MARGIN_MODEL } from "../../lib/studies/tail-spillovers/measures.js";
import { withEuropeAsOne } from "../../lib/studies/tail-spillovers/regions.js";
import { distinct, firstOfEach, membersOf, restricted } from "../../lib/studies/tail-spillovers/sample.js";
import { shuffled } from "./verdicts.js";

const settings = paper.settings();
const WEEKS_APART = 4;

/** All the Canadian firms, whose scenarios some verdicts count, and five of each other region. */
export async function marginsOfFew(data) {
  const panels = [];
  for (const whole of [data.main, data.long]) {
    const names = [...new Set([...membersOf(whole.regions, "CA"), ...firstOfEach(whole.regions, 5)])];
    const [regions, factors] = [whole.regions, whole.factors].map((labels) => restricted(labels, names));
    const returns = whole.returns.select(names);
    const sample = { ...whole, returns, regions, factors, weights: undefined, scenario: undefined };
    panels.push({ sample, margins: await fitMargins(returns, { ...MARGIN_MODEL, threads: 1 }) });
  }
  return panels;
}

/** With dependence, its parameters are round numbers near the estimates, and the US is closest to the global factor. */
function copulaOf({ factors }, isDependent) {
  if (!isDependent) {
    const names = Object.keys(factors);
    return factorCopula({ structure: "one-factor", names, links: names.map(() => ({ family: "independence" })) });
  }
  const factorOf = (loadings) => ({ nu: 5, gamma: -0.1, factorGamma: -0.1, loadings });
  const groupFactors = distinct(factors).map((name) => {
    const names = membersOf(factors, name);
    return { name, names, ...factorOf(names.map(() => 0.77)) };
  });
  const globalFactor = factorOf(groupFactors.map(({ name }) => (name === "US" ? 0.95 : 0.85)));
  return nestedGhstCopula({ groupFactors, globalFactor });
}

async function measuresOf(sample, margins, isDependent, options) {
  const copula = copulaOf(sample, isDependent);
  const dates = sample.returns.dates.filter((_, t) => t % WEEKS_APART === 1);
  const forecasts = dates.map((date) => jointForecast(margins, copula, { date }));
  const history = await spilloverHistory(forecasts, { ...paper.measureOptions(sample, settings), ...options });
  return { sample, settings, margins, history };
}

export async function analysisAt([main, long], isDependent) {
  const { sample, margins } = main;
  const [returns, early] = [sample.returns, margins.uniforms].map((panel) => panel.between("2007-01-01", "2009-12-31"));
  const few = { ...sample, returns, factors: restricted(sample.factors, firstOfEach(sample.factors, 5)) };
  const uniforms = isDependent ? early : shuffled(early);
  const scenariosOnly = { measures: ["spillovers"] };
  return {
    main: await measuresOf(sample, margins, isDependent),
    long: await measuresOf(long.sample, long.margins, isDependent, scenariosOnly),
    regions: { europe: await measuresOf(withEuropeAsOne(sample), margins, isDependent, scenariosOnly) },
    tests: await paper.factorTests(
      { sample: few, margins: { uniforms } },
      { ...settings, replications: isDependent ? 2 : 9 },
    ),
  };
}

/** The same analysis, with the euro area's FSI twice as large in both forms. */
export function withEuroAreaDoubled(analysis) {
  const { history } = analysis.main;
  const columns = columnsOf(history.series).map(([name, values]) => [
    name,
    /^(fsi|grossFsi)\/.*\/EA$/.test(name) ? values.map((value) => 2 * value) : values,
  ]);
  const series = buildPanel(history.dates, columns, history.series);
  return { ...analysis, main: { ...analysis.main, history: { ...history, series } } };
}
