/** Estimation from plain data to plain data, so that it can run on a worker thread. */

import type { PolytopeMinimum } from "../../numerics/polytope.js";
import { argMin, isPresent, range } from "../../numerics/vectors.js";
import { labelled, NO_REMARKS, remarksOf } from "../../runtime/remarks.js";
import { capitalised } from "../../runtime/text.js";
import { type Criteria, criteriaOf } from "../../statistics/fit.js";
import { staleRemarks } from "../../statistics/staleness.js";
import { driftWarnings } from "../arma/layout.js";
import { runMean } from "../arma/mean.js";
import { type Sample, type SeriesRows, sampleOf, unitsOf } from "../arma/sample.js";
import { screenRows } from "../arma/screen.js";
import { type Bound, bindingAt, boundsOf } from "./bounds.js";
import type { StoredGarch } from "./filter.js";
import { quickLikelihood } from "./fused.js";
import type { Likelihood } from "./likelihood.js";
import { type GarchOrders, layoutOf, type Specification } from "./model.js";
import type { Settings } from "./options.js";
import { type Report, reportOf } from "./report.js";
import { embedded, searchPeak } from "./search.js";

export interface GarchCandidate extends GarchOrders, Criteria {
  readonly converged: boolean;
}

export interface Estimate extends Report {
  readonly model: StoredGarch;
  readonly chosen: GarchCandidate;
  readonly candidates: readonly GarchCandidate[];
}

interface Peak extends PolytopeMinimum {
  readonly likelihood: Likelihood;
  readonly bounds: readonly Bound[];
}

/** Floors under ω, as shares of the sample variance. Stale quotes reward a variance of zero without limit. */
const LEAST_OMEGA = { usual: 1e-9, stale: 1e-4 };
/** The variance has collapsed where it falls below the one share, and nothing but a vanishing ω holds it up. */
const COLLAPSED = { variance: 1e-3, omega: 1e-6 };
const ORDERS = ["ar", "ma", "arch", "garch"] as const;

function ordersOf({ ar, ma, arch, garch }: GarchOrders): GarchOrders {
  return { ar, ma, arch, garch };
}

/** Every model up to the given orders, each after those that it nests. */
function modelsUpTo(top: Specification): Specification[] {
  return ORDERS.reduce(
    (models, order) =>
      models.flatMap((model) => range(order === "arch" ? 1 : 0, top[order] + 1).map((n) => ({ ...model, [order]: n }))),
    [top],
  );
}

function fitAll(sample: Sample, settings: Settings, start: number | undefined, leastOmega: number): Peak[] {
  const peaks: Peak[] = [];
  for (const model of settings.select ? modelsUpTo(settings.specification) : [settings.specification]) {
    const layout = layoutOf(model);
    const likelihood = quickLikelihood(layout, sample, start);
    const bounds = boundsOf(layout, leastOmega);
    const known = peaks
      .filter((peak) => ORDERS.every((order) => peak.likelihood.layout[order] <= model[order]))
      .sort((a, b) => a.value - b.value)
      .slice(0, 1)
      .map((peak) => embedded(peak.x, peak.likelihood.layout, layout));
    peaks.push({ ...searchPeak(likelihood, bounds, known, settings.iterations), likelihood, bounds });
  }
  return peaks;
}

function hasCollapsed({ likelihood, x }: Peak): boolean {
  if (x[likelihood.layout.at.omega] >= COLLAPSED.omega) return false;
  likelihood.loss(x, new Float64Array(x.length));
  const { trace, sample } = likelihood;
  return trace.variances.some((v, t) => t >= sample.first && isPresent(sample.y[t]) && v < COLLAPSED.variance);
}

export function estimateGarch({ name, ...rows }: SeriesRows & { readonly name: string }, settings: Settings): Estimate {
  const { specification, holdBack, startingVariance } = settings;
  const screened = screenRows(name, rows, layoutOf(specification), holdBack);
  const stale = staleRemarks(name, rows.values);
  const units = unitsOf(rows);
  const sample = sampleOf(rows, units, specification, holdBack);
  const given = startingVariance === undefined ? undefined : startingVariance / units.scale ** 2;

  const problems: string[] = [];
  let peaks = fitAll(sample, settings, given, LEAST_OMEGA.usual);
  if (stale !== NO_REMARKS && peaks.some(hasCollapsed)) {
    if (settings.varianceFloor) peaks = fitAll(sample, settings, given, LEAST_OMEGA.stale);
    problems.push(
      settings.varianceFloor
        ? `Risk is only roughly measured, because the values so often stand still that the model's variance would collapse (omega is kept at or above ${LEAST_OMEGA.stale} of the sample variance).`
        : "The variance collapses on stale values, because varianceFloor is false.",
    );
  }
  const candidates = peaks.map(({ likelihood, value, x, converged }) => ({
    ...ordersOf(likelihood.layout),
    ...criteriaOf(-value - sample.count * Math.log(units.scale), x.length, sample.count),
    converged,
  }));
  const best = argMin(candidates.map((candidate) => candidate[settings.select ?? "aic"]));
  const { likelihood, x: theta, bounds, converged } = peaks[best];
  const { layout } = likelihood;
  const report = reportOf(likelihood, theta, bindingAt(theta, bounds), units);
  if (!converged)
    problems.push(
      "The fit of its volatility model did not converge, so its risk may be far off. Try lower orders or more iterations.",
    );
  problems.push(...driftWarnings(layout, theta));
  const about = labelled(capitalised(name), remarksOf({ warnings: problems }, report));
  const { at, names, ...orders } = layout;
  const start = given ?? runMean(layout, theta, sample, likelihood.trace);
  return {
    ...report,
    model: { kind: "garch", specification: orders, theta: Array.from(theta), start, units, holdBack },
    chosen: candidates[best],
    candidates,
    ...remarksOf(stale, screened, about),
  };
}
