/** A user's own kind of copula. */

import { normalCdf } from "../distributions/normal.js";
import { normalColumns } from "../numerics/random.js";
import { isPresent, sum } from "../numerics/vectors.js";
import { buildPanel, type Column, checkPanel, type Panel } from "../panel/panel.js";
import { checkInteger, type Numbers } from "../runtime/checks.js";
import { InputError, messageOf } from "../runtime/errors.js";
import { frozen } from "../runtime/freeze.js";
import { checkEntry, namesOwnKind } from "../runtime/kinds.js";
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { criteriaOf, type Fit, NOT_CONVERGED } from "../statistics/fit.js";
import type { Copula } from "./copula.js";
import { refuseFactor, rowSimulator } from "./draws.js";
import { ofKind } from "./kind.js";
import { withRecipe } from "./recipe.js";
import { COPULAS } from "./registry.js";
import { copulaFrom, type StoredCopula } from "./restore.js";
import { checkUniformRow, prepareUniforms, scoreOf, sharedRows } from "./uniform-columns.js";

/** It needs `draw`, or else the `scoresFrom` of any `Copula`, which is quicker and keeps its precision in far tails. */
export interface CopulaFormulas extends Pick<Copula, "names">, Partial<Omit<Copula, "names">> {
  /** One row of the copula's uniforms, from `shocks` independent uniforms: by default one for each name. */
  draw?(independent: readonly number[]): readonly number[];
  /** Fits and scores need it. The row has NaN for a missing value. */
  logPdf?(row: readonly number[]): number;
}

export interface CopulaDefinition<Spec extends object, Options extends object = object> {
  /** The name that saved models keep, and that comparisons take as a `kind`. */
  readonly name: string;
  /**
   * Turns a specification, which must be plain JSON, into the copula's formulas: its `names`, a `draw` that turns
   * independent uniforms into dependent ones, and for fitting its `logPdf`.
   */
  build(spec: Spec): CopulaFormulas;
  /**
   * Gives the `spec` and the `parameters` that fit some uniforms, which have been screened and lie strictly between 0
   * and 1. Without it the copula cannot be fitted.
   */
  estimate?(uniforms: Panel, options: Options): CopulaEstimate<Spec> | Promise<CopulaEstimate<Spec>>;
}

export interface CopulaEstimate<Spec>
  extends Partial<Pick<Fit, "standardErrors" | "converged" | "warnings" | "notes">> {
  /** Plain JSON. */
  readonly spec: Spec;
  /** The estimates by name. The criteria count them. */
  readonly parameters: Fit["parameters"];
}

export interface OwnCopula<Spec> extends Copula {
  readonly spec: Spec;
  logPdf(row: Numbers): number;
  /**
   * Draws `count` independent dates, and returns a list of the variables' uniforms for each. The option `seed` is 1 by
   * default.
   */
  simulate(count: number, options?: { readonly seed?: number }): number[][];
}

export interface RegisteredCopula<Spec, Options> {
  readonly build: (spec: Spec) => OwnCopula<Spec>;
  readonly fit: (uniforms: Panel, options?: Options) => Promise<Fit & { readonly copula: OwnCopula<Spec> }>;
}

const LEAST_ROWS = 20;

/** A later change to the user's object must not change the copula, or what is saved of it. */
function copyOf<Spec>(name: string, spec: Spec): Spec {
  try {
    return frozen(structuredClone(spec));
  } catch {
    throw new InputError(`The spec of the copula "${name}" must be plain JSON, without functions.`);
  }
}

function scoresByRow(name: string, own: CopulaFormulas, normals: readonly Float64Array[]): Float64Array[] {
  const scores = own.names.map(() => new Float64Array(normals[0].length));
  for (let k = 0; k < normals[0].length; k++) {
    const row = own.draw?.(normals.map((column) => normalCdf(column[k])));
    if (row?.length !== scores.length || !row.every((u) => u >= 0 && u <= 1))
      throw new InputError(`draw of the copula "${name}" must give a uniform from 0 to 1 for each name, not [${row}].`);
    for (let j = 0; j < scores.length; j++) scores[j][k] = scoreOf(row[j]);
  }
  return scores;
}

function built<Spec extends object>(definition: CopulaDefinition<Spec, never>, given: Spec): OwnCopula<Spec> {
  const { name } = definition;
  const spec = copyOf(name, given);
  const own = definition.build(spec);
  if (!Array.isArray(own?.names) || !(own.draw || own.scoresFrom))
    throw new InputError(`The build of the copula "${name}" must give names, and draw or scoresFrom.`);
  const names = Object.freeze([...own.names]);
  const shocks = checkInteger(`shocks of the copula "${name}"`, own.shocks ?? names.length, 1);
  const { factorLinks } = own;
  const scoresFrom: Copula["scoresFrom"] = (normals, factorAt) => {
    if (!own.scoresFrom) {
      refuseFactor(`The copula "${name}"`, factorAt);
      return scoresByRow(name, own, normals);
    }
    // Forecasts keep their normals and change their scores in place, so neither may be shared.
    const scores = own.scoresFrom(
      normals.map((column) => column.slice()),
      factorAt,
    );
    const isWhole = (column: Float64Array): boolean => column?.length === normals[0].length && column.every(isPresent);
    if (scores?.length === names.length && scores.every(isWhole)) return scores.map((x) => Float64Array.from(x));
    throw new InputError(
      `scoresFrom of the copula "${name}" must give a column for each name, with a number for each draw.`,
    );
  };
  const copula: OwnCopula<Spec> = {
    names,
    shocks,
    spec,
    ...(factorLinks && { factorLinks }),
    scoresFrom,
    logPdf(row) {
      if (own.logPdf) return own.logPdf(Array.from(checkUniformRow(row, names)));
      throw new InputError(`The copula "${name}" has no logPdf, so it cannot be fitted or scored.`);
    },
    simulate: rowSimulator(shocks, scoresFrom),
  };
  return ofKind(name, Object.freeze(copula));
}

function remarksOn(name: string, estimate: CopulaEstimate<object>): Partial<Provenance> {
  return {
    warnings: estimate.converged === false ? [`Copula ${name}: ${NOT_CONVERGED}`] : [],
    notes: estimate.standardErrors ? [] : [`Copula ${name} gives no standard errors.`],
  };
}

/**
 * Adds a copula of your own, which the library can then forecast from, fit, compare, save and load. It returns two
 * functions: `build` makes the copula from a specification, and `fit` estimates it from uniforms. Work with such a
 * copula stays on one thread. In a new program, call this again before `loadModel`.
 *
 * @example
 * // Under perfect dependence, one uniform serves all the banks.
 * const perfect = registerCopula({
 *   name: "comonotone",
 *   build: ({ names }: { names: string[] }) => ({ names, shocks: 1, draw: ([u]) => names.map(() => u) }),
 * });
 * const [[a, b]] = perfect.build({ names: ["A", "B"] }).simulate(1);
 * console.log(a === b); // → true
 */
export function registerCopula<Spec extends object, Options extends object = object>(
  definition: CopulaDefinition<Spec, Options>,
): RegisteredCopula<Spec, Options> {
  const name = definition?.name;
  const build = (spec: Spec): OwnCopula<Spec> => built(definition, spec);
  const fit: RegisteredCopula<Spec, Options>["fit"] = async (uniforms, options = {} as Options) => {
    if (!definition.estimate) throw new InputError(`The copula "${name}" has no estimate, so it cannot be fitted.`);
    checkPanel(`The fit of the copula "${name}"`, uniforms);
    const data = prepareUniforms(uniforms, LEAST_ROWS, `the copula "${name}"`);
    const columns = data.names.map((firm, j): Column => [firm, data.scores[j].map(normalCdf)]);
    const screened = buildPanel(uniforms.dates, columns, data);
    const estimate = await definition.estimate(screened, options);
    const { spec, parameters, standardErrors, converged = true } = estimate ?? {};
    if (!spec || !parameters || !Object.values(parameters).every(Number.isFinite))
      throw new InputError(
        `The estimate of the copula "${name}" must give a spec, and its parameters as numbers by name.`,
      );
    const copula = build(spec);
    const own = copula.names.map((firm) => screened.column(firm));
    const rows = sharedRows(data.scores);
    const logDensities = rows.map((t) => copula.logPdf(own.map((values) => values[t])));
    const failed = logDensities.findIndex((value) => !Number.isFinite(value));
    if (failed >= 0) {
      throw new InputError(
        `logPdf of the copula "${name}" is ${logDensities[failed]} on ${uniforms.dates[rows[failed]]}. It must be finite, also where a row has NaN for a missing value.`,
      );
    }
    const fitted = frozen({
      description: `Copula ${name}`,
      copula,
      parameters: { ...parameters },
      standardErrors: Object.fromEntries(Object.keys(parameters).map((key) => [key, standardErrors?.[key] ?? NaN])),
      converged,
      ...criteriaOf(sum(logDensities), Object.keys(parameters).length, rows.length),
      ...provenanceOf(data, estimate, remarksOn(name, estimate)),
    });
    return withRecipe(name, options, fitted);
  };
  if (typeof name === "string" && COPULAS.all().some(({ fittedAs }) => fittedAs === name))
    throw new InputError(`registerCopula: "${name}" is one of the library's own. Choose another name.`);
  checkEntry("registerCopula", definition, ["build"]);
  COPULAS.register({ name, build, fit: (uniforms, options) => fit(uniforms, options as Options) });
  return Object.freeze({ build, fit });
}

const PROBES = 8;

/** Refuses a user's copula that its stored form, written as JSON and read back, does not give again. */
export function requireRebuilt(copula: Copula, { kind, spec }: StoredCopula): void {
  if (!namesOwnKind(kind)) return;
  const drawsOf = ({ names, shocks, scoresFrom }: Copula): string =>
    JSON.stringify([names, scoresFrom(normalColumns(shocks, PROBES, 1))]);
  let fault = "it then draws other numbers";
  try {
    const read: object = JSON.parse(JSON.stringify(spec), (_, value) => value ?? NaN);
    if (drawsOf(copulaFrom({ kind, spec: read })) === drawsOf(copula)) return;
  } catch (error) {
    fault = messageOf(error);
  }
  throw new InputError(
    `The copula "${kind}" cannot be saved, because it cannot be rebuilt from its spec: ${fault.replace(/\.$/, "")}. The spec must be plain JSON, and hold all that build uses.`,
  );
}
