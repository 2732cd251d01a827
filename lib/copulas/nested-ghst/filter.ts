import { range, sum } from "../../numerics/vectors.js";
import { buildPanel, isPanel, type Panel } from "../../panel/panel.js";
import { checkChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { labelled, type Remarks, remarksOf } from "../../runtime/remarks.js";
import { counted } from "../../runtime/text.js";
import { heldRemark } from "../../statistics/bounds.js";
import { type DatedScores, requireDates, rowOf, scoresToFilter, withNewRows } from "../dated-scores.js";
import { movingKind } from "../kind.js";
import type { Uniforms } from "../uniform-columns.js";
import { type NestedGhstCopula, nestedGhstCopula } from "./copula.js";
import { type FactorPath, filterFactor } from "./dynamics.js";
import { firmRows, groupRows } from "./evidence.js";
import {
  checkModel,
  factorsOf,
  type GhstFactor,
  MOST_LOADING,
  type Named,
  type NestedGhstModel,
  positionsOf,
} from "./spec.js";

/** By the name of a firm, and by that of a group for its loading on the global factor. */
export interface ByLoading<T> {
  readonly loadings: Readonly<Record<string, T>>;
  readonly groupLoadings: Readonly<Record<string, T>>;
}

/** A nested copula through time. Its loadings are those of each date, given the dates before it. */
export interface NestedGhstFilter extends Provenance, ByLoading<readonly number[]> {
  readonly model: NestedGhstModel;
  /** The dates, which are undefined if the uniforms were plain lists. */
  readonly dates: readonly string[] | undefined;
  /** Each date's log density of the copula, given the dates before it. */
  readonly logDensities: readonly number[];
  readonly logLikelihood: number;
  /** The loadings of the period after the last. */
  readonly forecast: ByLoading<number>;
  /** The copula of the period after the last. */
  readonly copula: NestedGhstCopula;
  /** The copula at the loadings that the paths revert to. */
  readonly longRunCopula: NestedGhstCopula;
  /**
   * Returns the copula of a date, given the dates before it. It also takes the date's position, counted from 0. A date
   * that lies between two of the sample's means the later one.
   */
  copulaAt(when: string | number): NestedGhstCopula;
  /** The loadings of the firms, by default, or of the groups. */
  loadingsPanel(level?: "firms" | "groups"): Panel;
  /**
   * Takes in later dates under the same parameters, and returns the result for all the dates. The earlier values do not
   * change.
   */
  extend(newRows: Uniforms): NestedGhstFilter;
}

/**
 * The path of each factor, in the order of `factorsOf`. The groups go first, since their posteriors drive the global one.
 * With `earlier`, the scores are of the rows that follow those paths.
 */
export function filterPaths(
  model: Named<NestedGhstModel>,
  scores: readonly Float64Array[],
  earlier: readonly FactorPath[] = [],
): FactorPath[] {
  const { groupFactors, globalFactor } = model;
  const paths = positionsOf(groupFactors, model.names).map((own, g) => {
    const rows = firmRows(own.map((j) => scores[j]));
    return filterFactor(groupFactors[g], MOST_LOADING.firm, rows, globalFactor !== undefined, earlier[g]);
  });
  if (!globalFactor) return paths;
  const rows = groupRows(paths.map(({ posteriors }) => posteriors));
  return [...paths, filterFactor(globalFactor, MOST_LOADING.group, rows, false, earlier[paths.length])];
}

/** Names a value for each loading, from the position of its factor in `factorsOf` and its own in that factor. */
export function byLoading<T>(model: NestedGhstModel, value: (factor: number, member: number) => T): ByLoading<T> {
  const { groupFactors, globalFactor } = model;
  const firms = groupFactors.flatMap(({ names }, g) => names.map((name, i) => [name, value(g, i)]));
  const groups = globalFactor ? groupFactors.map(({ name }, g) => [name, value(groupFactors.length, g)]) : [];
  return { loadings: Object.fromEntries(firms), groupLoadings: Object.fromEntries(groups) };
}

export function factorLabel({ groupFactors }: NestedGhstModel, factor: number): string {
  return factor < groupFactors.length ? `The factor of "${groupFactors[factor].name}"` : "The global factor";
}

function pathRemarks(model: NestedGhstModel, paths: readonly FactorPath[]): Remarks[] {
  return paths.map(({ held, unresolved, logDensities: { length: rows } }, f) => {
    const most = f < model.groupFactors.length ? MOST_LOADING.firm : MOST_LOADING.group;
    const bound = `a moving loading was held at its bound of ${most} in size, ${counted(held, "time")}.`;
    const rough = `its integral fell short of the usual accuracy on ${counted(unresolved, "date")}.`;
    return labelled(
      factorLabel(model, f),
      remarksOf(heldRemark(bound, held, rows), heldRemark(rough, unresolved, rows)),
    );
  });
}

/** A panel may hold other firms too, but must hold the model's. */
function ownColumns(uniforms: Uniforms, names: readonly string[]): Uniforms {
  return isPanel(uniforms) ? uniforms.select(names) : uniforms;
}

export function filterOf(
  model: Named<NestedGhstModel>,
  sample: DatedScores,
  paths: readonly FactorPath[] = filterPaths(model, sample.scores),
): NestedGhstFilter {
  const rows = sample.scores[0].length;
  const factors = factorsOf(model);
  const loadings = paths.map((path) => path.loadings);
  const loadingAt = (t: number) => (f: number, i: number) => loadings[f][t * factors[f].loadings.length + i];
  const copulaOfRow = (t: number): NestedGhstCopula => {
    const at = loadingAt(t);
    const constant = factors.map(
      ({ nu, gamma, factorGamma, loadings: own }, f): GhstFactor => ({
        nu,
        gamma,
        factorGamma,
        loadings: own.map((_, i) => at(f, i)),
      }),
    );
    const groupFactors = model.groupFactors.map(({ name, names }, g) => ({ name, names, ...constant[g] }));
    return nestedGhstCopula({ names: model.names, groupFactors, globalFactor: constant[groupFactors.length] });
  };
  const series = byLoading(model, (f, i) => range(0, rows).map((t) => loadingAt(t)(f, i)));
  const logDensities = range(0, rows).map((t) => sum(paths.map((path) => path.logDensities[t])));
  const provenance = provenanceOf(sample, ...pathRemarks(model, paths));
  const filter: NestedGhstFilter = {
    model,
    dates: sample.dates,
    ...series,
    logDensities,
    logLikelihood: sum(logDensities),
    forecast: byLoading(model, loadingAt(rows)),
    copula: copulaOfRow(rows),
    longRunCopula: copulaOfRow(0),
    ...provenance,
    copulaAt: (when) => copulaOfRow(rowOf(sample, when)),
    loadingsPanel(level = "firms") {
      const ofFirms = checkChoice("level", level, ["firms", "groups"]) === "firms";
      if (!ofFirms && !model.globalFactor) throw new InputError("A single group has no loading on a global factor.");
      const [names, values] = ofFirms
        ? [model.names, series.loadings]
        : [model.groupFactors.map(({ name }) => name), series.groupLoadings];
      return buildPanel(
        requireDates(sample.dates),
        names.map((name) => [name, Float64Array.from(values[name])]),
        provenance,
      );
    },
    extend(newRows) {
      const longer = withNewRows(sample, ownColumns(newRows, model.names));
      const added = longer.scores.map((column) => column.subarray(rows));
      return filterOf(model, longer, filterPaths(model, added, paths));
    },
  };
  return movingKind("nested-ghst", frozen(filter));
}

/**
 * Runs a nested factor copula with moving loadings over uniforms, without estimating anything. Give it the `model` of a
 * `fitNestedGhstCopula`, or one with parameters of your own. Like a fit, the result has the `loadings` by date,
 * `copulaAt(date)`, and the `copula` of the period after the last. Uniforms that are no panel must follow the order of
 * the model's names.
 *
 * @example
 * const shape = { nu: 6, gamma: 0, factorGamma: 0, alpha: 0.1, beta: 0.9 };
 * const model = { groupFactors: [{ name: "All", names: ["A", "B", "C"], loadings: [0.7, 0.7, 0.7], ...shape }] };
 * // The loadings start at their long-run values, and rise after a day on which all the banks fall far.
 * console.log(filterNestedGhstCopula(model, [[0.01, 0.01, 0.01], [0.4, 0.5, 0.6]]).loadings.A); // → 0.70, 0.75
 */
export function filterNestedGhstCopula(model: NestedGhstModel, uniforms: Uniforms): NestedGhstFilter {
  const checked = checkModel("filterNestedGhstCopula", model);
  const { names } = checked;
  return filterOf(checked, scoresToFilter(ownColumns(uniforms, names), names));
}
