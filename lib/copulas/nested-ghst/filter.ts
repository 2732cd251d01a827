/** The model under fixed parameters: its loadings and its copula on every row. */
import { normalCdf } from "../../distributions/normal.js";
import { range, sum } from "../../numerics/vectors.js";
import { checkDate } from "../../panel/dates.js";
import { buildPanel, isPanel, type Panel, valuesOf } from "../../panel/panel.js";
import { checkChoice, checkInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import { checkRow, type ScoreColumns, scoreOf, type Uniforms } from "../uniform-columns.js";
import { checkUniformColumn, moveInside } from "../uniforms.js";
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

/** Its loadings are those of each row, given the rows before it. */
export interface NestedGhstFilter extends Provenance, ByLoading<readonly number[]> {
  readonly model: NestedGhstModel;
  /** Undefined for plain rows. */
  readonly dates: readonly string[] | undefined;
  /** Of each row, given the rows before it. */
  readonly logDensities: readonly number[];
  readonly logLikelihood: number;
  /** The loadings of the row after the last. */
  readonly forecast: ByLoading<number>;
  /** The copula of the row after the last. */
  readonly copula: NestedGhstCopula;
  /** The copula at the loadings that the paths revert to. */
  readonly longRunCopula: NestedGhstCopula;
  /** The copula of a row, given the rows before it. Rows count from 0. A date between two rows means the later one. */
  copulaAt(when: string | number): NestedGhstCopula;
  /** The loadings of the firms, by default, or of the groups. */
  loadingsPanel(level?: "firms" | "groups"): Panel;
  /** The same model over these rows and the new ones that follow them. */
  extend(newRows: Uniforms): NestedGhstFilter;
}

/** Scores in the order of the model's names. */
export interface Sample extends ScoreColumns {
  readonly dates: readonly string[] | undefined;
}

/** The path of each factor, in the order of `factorsOf`. The groups go first, since their posteriors drive the global one. */
export function filterPaths(model: Named<NestedGhstModel>, scores: readonly Float64Array[]): FactorPath[] {
  const { groupFactors, globalFactor } = model;
  const paths = positionsOf(groupFactors, model.names).map((own, g) =>
    filterFactor(groupFactors[g], MOST_LOADING.firm, firmRows(own.map((j) => scores[j])), globalFactor !== undefined),
  );
  if (!globalFactor) return paths;
  return [
    ...paths,
    filterFactor(globalFactor, MOST_LOADING.group, groupRows(paths.map(({ posteriors }) => posteriors)), false),
  ];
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

export function requireDates(dates: readonly string[] | undefined): readonly string[] {
  if (dates) return dates;
  throw new InputError("The uniforms were plain rows, which have no dates. Pass a panel, or go by row numbers.");
}

function pathWarnings(model: NestedGhstModel, paths: readonly FactorPath[]): string[] {
  return paths.flatMap(({ held, unresolved }, f) => {
    const most = f < model.groupFactors.length ? MOST_LOADING.firm : MOST_LOADING.group;
    return [
      ...(held > 0 ? [`a moving loading was held at its bound of ${most} in size, ${counted(held, "time")}.`] : []),
      ...(unresolved > 0 ? [`its integral fell short of the usual accuracy on ${counted(unresolved, "row")}.`] : []),
    ].map((trouble) => `${factorLabel(model, f)}: ${trouble}`);
  });
}

function rowOf(when: string | number, { dates, scores }: Sample): number {
  if (typeof when === "number") return checkInteger("The row", when, 0, scores[0].length);
  const known = requireDates(dates);
  checkDate("date", when);
  if (when >= known[0] && when <= known[known.length - 1]) return known.findIndex((date) => date >= when);
  throw new InputError(
    `There is no copula for ${when}: the data run from ${known[0]} to ${known.at(-1)}. That of the next row is .copula.`,
  );
}

/** The sample with more rows. They are not screened as those of a fit are, so one row will do. */
function appended(sample: Sample, uniforms: Uniforms): Sample {
  const { names, dates } = sample;
  if (!isPanel(uniforms) && !(Array.isArray(uniforms) && uniforms.length > 0)) {
    throw new InputError("The uniforms must be a panel, or a list of rows.");
  }
  const last = dates?.at(-1);
  if (isPanel(uniforms) && last !== undefined && uniforms.dates[0] <= last) {
    throw new InputError(`The new rows must follow ${last}, but they begin on ${uniforms.dates[0]}.`);
  }
  if (!isPanel(uniforms)) for (const row of uniforms) checkRow(row, names);
  const warnings: string[] = [];
  const scores = names.map((name, j) => {
    const fresh = isPanel(uniforms) ? valuesOf(uniforms, name) : Float64Array.from(uniforms, (row) => row[j] ?? NaN);
    checkUniformColumn(`"${name}"`, fresh);
    const old = sample.scores[j];
    const all = Float64Array.from([...old.map(normalCdf), ...fresh]);
    warnings.push(...moveInside(`"${name}"`, all));
    return all.map((u, t) => (t < old.length ? old[t] : scoreOf(u)));
  });
  const allDates = dates && isPanel(uniforms) ? [...dates, ...uniforms.dates] : undefined;
  return { names, scores, dates: allDates, ...provenanceOf(sample, isPanel(uniforms) ? uniforms : {}, { warnings }) };
}

export function filterOf(
  model: Named<NestedGhstModel>,
  sample: Sample,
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
  const provenance = provenanceOf(sample, { warnings: pathWarnings(model, paths) });
  return frozen({
    model,
    dates: sample.dates,
    ...series,
    logDensities,
    logLikelihood: sum(logDensities),
    forecast: byLoading(model, loadingAt(rows)),
    copula: copulaOfRow(rows),
    longRunCopula: copulaOfRow(0),
    ...provenance,
    copulaAt: (when) => copulaOfRow(rowOf(when, sample)),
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
    extend: (newRows) => filterOf(model, appended(sample, newRows)),
  });
}

/** Runs a fit's `model` over uniforms, from its first row on, without fitting. Plain rows follow the model's names. */
export function filterNestedGhstCopula(model: NestedGhstModel, uniforms: Uniforms): NestedGhstFilter {
  const checked = checkModel("filterNestedGhstCopula", model);
  const { names } = checked;
  const empty = { names, scores: names.map(() => new Float64Array(0)), dates: [], ...provenanceOf() };
  return filterOf(checked, appended(empty, uniforms));
}
