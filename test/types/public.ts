/** Calls as a user writes them, which are compiled and never run. */
import * as lib from "systemic-risk";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** Compiles only if the value has exactly this type, which `any` has not. */
declare function is<Wanted>(): <Found>(
  value: Found,
  ...differs: Same<Found, Wanted> extends true ? [] : [never]
) => void;

type IsAny<T> = 0 extends 1 & T ? true : false;
type Untyped<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? true extends IsAny<Awaited<Result>> | IsAny<Args[number]>
      ? Name
      : never
    : never;
}[keyof Module];
type Library = typeof lib;
type Studies = "stressStudy" | "sifiStudy" | "jointRiskStudy" | "contagionStudy" | "spilloverStudy" | "monitor";
declare const untyped: (Untyped<Library> | { [Study in Studies]: Untyped<Library[Study]> }[Studies])[];
is<never[]>()(untyped);

// Panels
const prices = await lib.readPanel(["a.csv", "b.xlsx"], { columns: ["A", "B"] });
const returns = lib.logReturns(lib.toWeekly(lib.joinPanels([prices]), { day: "wednesday" }), { zeroMeans: "missing" });
is<lib.Panel>()(returns.select(["A"]).between("2008-01-01"));
is<lib.Panel>()(lib.cleanReturns(prices, { weekly: true }));
is<lib.Panel>()(lib.createPanel({ dates: ["2020-01-02"], columns: { A: [1] } }));
// @ts-expect-error A panel is not changed in place.
returns.names.push("C");
// @ts-expect-error The read must be awaited.
lib.logReturns(lib.readPanel("a.csv"));

// Margins
const margins = await lib.fitMargins(returns, { ar: 1, asymmetric: true, innovations: "skew-t", threads: 2 });
is<lib.GarchFit>()(margins.fits.A);
is<lib.GhstMarginFit>()((await lib.fitMargins(returns, { model: "ghst", leverage: true })).fits.A);
is<lib.GarchFit>()(lib.fitGarch([0.01, -0.02], { innovations: "t" }));
is<number>()((await lib.fitMargins(returns, { model: "egarch", innovations: "t" })).fits.A.persistence);
const ewma = lib.registerMargin({
  name: "ewma",
  parameters: { decay: { start: 0.94, least: 0.5, most: 0.999 } },
  // @ts-expect-error The recursion sees only the parameters that are listed.
  variance: ({ decay, omega }, variance, shock) => omega + decay * variance + (1 - decay) * shock ** 2,
});
await lib.fitMargins(returns, { model: ewma });
// @ts-expect-error The compiler knows the models.
await lib.fitMargins(returns, { model: "grach" });
// @ts-expect-error There is no such law.
await lib.fitMargins(returns, { innovations: "cauchy" });
// @ts-expect-error Only a GARCH margin has a mean equation.
await lib.fitMargins(returns, { model: "ghst", ar: 1 });

// Copulas
const { uniforms } = margins;
const groups = { A: "Europe", B: "America" };
is<number>()(lib.pairCopula({ family: "clayton", parameters: [2], rotation: 180 }).logPdf(0.1, 0.2));
is<lib.PairCopulaFit>()(lib.fitPairCopula(uniforms.column("A"), uniforms.column("B"), { families: ["t", "joe"] }));
is<lib.VineFit>()(await lib.fitVineCopula(uniforms, { truncation: 2, criterion: "bic" }));
is<lib.FactorCopulaFit>()(await lib.fitFactorCopula(uniforms, { structure: "bi-factor", groups }));
is<lib.LinearFactorFit>()(await lib.fitLinearFactorCopula(uniforms, { family: "double-t" }));
is<lib.GaussianCopulaFit>()(await lib.fitGaussianCopula(uniforms));
is<lib.DccFit>()(await lib.fitDcc(uniforms));
is<lib.EquicorrelationFit>()(await lib.fitEquicorrelation(uniforms, { groups }));
const nested = await lib.fitNestedGhstCopula(uniforms, { groups, dynamic: true });
is<lib.NestedGhstCopula>()(nested.copulaAt("2008-09-12"));
const fgm = lib.registerPairFamily({
  name: "fgm",
  parameters: [{ name: "theta", lower: -1, upper: 1 }],
  cdf: (u, v, [theta]) => u * v * (1 + theta * (1 - u) * (1 - v)),
  logPdf: (u, v, [theta]) => Math.log(1 + theta * (1 - 2 * u) * (1 - 2 * v)),
});
is<number>()(lib.pairCopula({ family: "bb1", parameters: [0.5, 1.5] }).tau);
await lib.fitFactorCopula(uniforms, { families: ["bb1", fgm, "independence"] });
is<number>()(lib.kendallTau(returns).values[0][1]);
is<lib.Panel>()(lib.rollingCorrelations(returns, { window: 52 }));
// @ts-expect-error The compiler knows the families.
lib.pairCopula({ family: "claytn", parameters: [2] });
// @ts-expect-error So it does in a fit.
await lib.fitVineCopula(uniforms, { families: ["t", "gumble"] });
// @ts-expect-error A rotation is a multiple of 90.
lib.pairCopula({ family: "clayton", parameters: [2], rotation: 45 });

// Pair families. A result names a further family only if the call did.
is<lib.PairFamilyName>()(lib.fitPairCopula([0.1], [0.2]).copula.family);
is<lib.PairFamilyName>()(lib.pairCopulaFromTau({ family: "joe", tau: 0.5 }).family);
is<lib.PairFamilyName | "bb1">()(lib.fitPairCopula([0.1], [0.2], { families: ["t", "bb1"] }).copula.family);
is<lib.PairFamilyName | typeof fgm>()((await lib.fitRollingPairCopula([1], [2], { families: [fgm] })).family);
is<lib.LinkFamilyName>()((await lib.fitVineCopula(uniforms)).copula.trees[0][0].copula.family);
const mixed = lib.factorCopula({
  structure: "nested",
  groups,
  links: [lib.pairCopulaFromTau({ family: "bb1", tau: 0.5, shape: 1.2 }), { family: fgm, parameters: [1] }],
  groupLinks: { Europe: { family: "t", parameters: [0.5, 4] }, America: { family: "bb1", parameters: [1, 2] } },
});
const refit = await lib.fitFactorCopula(uniforms, { families: ["bb1", fgm], start: { copula: mixed } });
is<lib.LinkFamilyName | "bb1" | typeof fgm>()(refit.links[0].copula.family);
lib.display(refit, lib.structureChart({ title: "Links", panes: [{ fit: refit }] }));
lib.jointModel(margins, refit);
lib.vineCopula({ names: ["A", "B"], trees: [[{ pair: ["A", "B"], copula: mixed.links[0] }]] });
lib.stressIndex(returns, await lib.marketDependence(returns, { families: ["bb1"] }));
await lib.compareFits(uniforms, { models: { bb1: { copula: { kind: "vine", families: ["bb1", fgm] } } } });

// Comparisons
const own = lib.registerCopula({
  name: "comonotone",
  build: ({ names }: { names: readonly string[] }) => ({ names, shocks: 1, draw: ([u]) => names.map(() => u) }),
  estimate: ({ names }, _: { rounds?: number }) => ({ spec: { names }, parameters: {} }),
});
is<{ names: readonly string[] }>()((await own.fit(uniforms, { rounds: 2 })).copula.spec);
// @ts-expect-error The specification is the one that build takes.
own.build({ firms: ["A"] });
const models = {
  vine: { copula: { kind: "vine", truncation: 1 } },
  nested: { copula: { kind: "factor", structure: "nested", groups }, names: ["A", "B"] },
  own: { copula: own.fit },
} satisfies Record<string, lib.ForecastModel>;
const inSample = await lib.compareFits(uniforms, { models, criterion: "aic" });
is<number>()(inSample.models.vine.versusBest.difference);
lib.jointModel(margins, inSample.models[inSample.best]);
is<lib.ForecastComparison>()(await lib.compareForecasts(returns, { models, margins: { innovations: "t" } }));
await lib.compareForecasts(returns, { models, margins: { model: "ghst" } });
await lib.compareForecasts(returns, { models: { own: { ...models.own, margins: { model: "egarch", ar: 1 } } } });
// @ts-expect-error A vine has no structure option.
await lib.compareFits(uniforms, { models: { vine: { copula: { kind: "vine", structure: "nested" } } } });

// Forecasts and saved models
await lib.saveModel(lib.jointModel(margins, nested).extend(returns), "model.json");
const forecast = (await lib.loadModel("model.json")).forecast({ date: "2008-09-12" });
const forecasts = lib.forecastHistory(margins, nested, { from: "2008-01-01" });
is<lib.Forecast[]>()(forecasts);
is<Float64Array[]>()(forecast.simulate({ paths: 100, horizon: 5 }));
// @ts-expect-error A measure takes a forecast, not a copula.
await lib.coVaR(nested.copula);

// Measures
const [weights, { signal }] = [{ A: 2, B: 1 }, new AbortController()];
const mes = await lib.marginalExpectedShortfall(forecast, { weights, level: 0.95, sharesOfValue: true, signal });
is<number>()(mes.mes.A.standardError);
is<lib.CoVaR>()(await lib.coVaR(forecast, { weights, onProgress: ({ share }) => is<number>()(share) }));
is<lib.LongRunMes>()(await lib.longRunMes(forecast, { crash: 0.4, horizon: 126 }));
is<lib.Srisk>()(await lib.srisk(forecast, { equity: weights, liabilities: weights }));
is<lib.PortfolioRisk>()(await lib.portfolioRisk(forecast, { weights }));
is<lib.JointDefaultRisk>()(await lib.jointDefaultRisk({ forecast, probabilities: { A: 0.01, B: 0.02 }, atLeast: 2 }));
is<lib.Backtest>()(lib.backtestVaR([0.01], [0.02], { level: 0.99 }));
// @ts-expect-error SRISK needs balance sheets.
await lib.srisk(forecast, { crash: 0.4 });

// Measures through time
const sriskHistory = await lib.measureHistory(forecasts, { measure: "srisk", equity: returns, liabilities: weights });
is<lib.Panel>()(sriskHistory.standardErrors);
await lib.measureHistory(forecasts, { measure: "valueAtRisk", level: 0.99, weights: returns, threads: 1, signal });
await lib.measureHistory(forecasts, { measure: "distress", tail: "upper", levels: returns });
// @ts-expect-error SRISK needs balance sheets.
await lib.measureHistory(forecasts, { measure: "srisk" });
// @ts-expect-error MES has no crash.
await lib.measureHistory(forecasts, { measure: "mes", crash: 0.4 });
// @ts-expect-error Only numbers by firm may be a panel.
await lib.measureHistory(forecasts, { measure: "mes", level: returns });
lib.registerMeasure({ name: "own", compute: (one, { firm }: { firm: string }) => one.margin(firm).volatility });
// @ts-expect-error A measure gives figures.
lib.registerMeasure({ name: "own", compute: ({ date }) => date });
lib.display(await lib.measureHistory(forecasts, { measure: "own", firm: "A" }), await lib.spilloverHistory(forecasts));
lib.display(await lib.backtestForecasts(forecasts, returns, { weights: returns }));

// Measures through time
const history = await lib.measureHistory(forecasts, { measure: "srisk", equity: prices, liabilities: weights, signal });
is<lib.Panel>()(history.standardErrors);
lib.registerMeasure({ name: "scaled", compute: ({ names }, { times }: { times: number }) => times * names.length });
await lib.measureHistory(forecasts, { measure: "scaled", times: 2 });
lib.display(history, inSample, await lib.backtestForecasts(forecasts, returns, { weights: prices }));
lib.display(
  await lib.distressHistory(forecasts, { tail: "lower", thresholds: -0.05 }),
  await lib.spilloverHistory(forecasts),
);
// @ts-expect-error SRISK through time needs them too.
await lib.measureHistory(forecasts, { measure: "srisk", equity: prices });
// @ts-expect-error MES has no crash.
await lib.measureHistory(forecasts, { measure: "mes", crash: 0.4 });

// Exhibits and studies
const chart = lib.lineChart(returns, { title: "Returns" });
is<lib.Figure>()(chart);
lib.display(returns, margins, nested, mes, [chart]);
await lib.saveExhibits([chart], "out");
const settings = lib.stressStudy.settings({ window: 250 });
is<readonly lib.PairFamilyName[]>()(settings.families);
const withBb1 = lib.stressStudy.settings({ families: ["t", "bb1"] });
lib.stressStudy.report(await lib.stressStudy.analyse(lib.stressStudy.ownData(returns), withBb1));
await lib.saveStudy(
  lib.stressStudy.report(await lib.stressStudy.analyse(await lib.stressStudy.loadData(settings), settings)),
  "out",
);
is<lib.Results>()(await lib.readResults("out/results.json"));
// @ts-expect-error A promise cannot be displayed.
lib.display(lib.coVaR(forecast));
