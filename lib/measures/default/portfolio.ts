/** The firms and the event of a joint default risk, checked. */

import { checkLoadings } from "../../copulas/equicorrelation/copula.js";
import { type CheckedShape, checkShape, correlationRoot } from "../../copulas/ghst/copula.js";
import { ghstQuantiles } from "../../distributions/ghst.js";
import { normalQuantile } from "../../distributions/normal.js";
import type { Rows } from "../../numerics/linear-algebra.js";
import { checkInteger, checkKnown, checkNumbers, type Numbers } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import { weightShares } from "../weights.js";

/** One number for each firm, in the order of the firms or by name. */
export type PerFirm = Numbers | Readonly<Record<string, number>>;

export interface EventOptions {
  /** Each firm's probability of default, as a list or by name. */
  readonly probabilities: PerFirm;
  /**
   * The event is this many defaults or more. Given a firm's default, it counts the others. Give either this or `share`.
   */
  readonly atLeast?: number;
  /**
   * The event is the default of this share or more of the firms, or of the weights. Give either this or `atLeast`. With
   * weights, `atLeast: k` of n firms means the share k/n.
   */
  readonly share?: number;
  /** The exposure to each firm, in any unit. By default the firms count equally. */
  readonly weights?: PerFirm;
}

export interface DefaultEvent {
  readonly names: readonly string[];
  readonly probabilities: readonly number[];
  /** Ones, if no weights are given. */
  readonly weights: readonly number[];
  readonly isWeighted: boolean;
  /** The weight that must default. Given a firm's default, that of the others. */
  readonly hurdles: readonly number[];
  readonly isConditional: boolean;
}

/** Firm i defaults when γᵢW + √W·Zᵢ falls below its threshold. Z has `loadings` on one factor, or `correlations`. */
export interface Portfolio extends DefaultEvent, CheckedShape {
  readonly thresholds: readonly number[];
  readonly loadings?: readonly number[];
  readonly correlations?: Rows;
}

/** Probabilities below this count as 0, which keeps the thresholds finite. */
const LEAST_PROBABILITY: number = 1e-60;
/** A weight that falls short of its hurdle by rounding alone has reached it. */
export const SLACK: number = 1 - 1e-12;

function isList(values: PerFirm): values is Numbers {
  return Array.isArray(values) || ArrayBuffer.isView(values);
}

function inOrder(option: string, values: PerFirm, names: readonly string[], known: readonly string[]): number[] {
  if (typeof values !== "object" || values === null)
    throw new InputError(`${option} must be a list, or numbers by name.`);
  if (!isList(values)) checkKnown(option, Object.keys(values), known);
  const list = checkNumbers(option, isList(values) ? values : names.map((name) => values[name]));
  if (list.length !== names.length)
    throw new InputError(`${option} has ${list.length} values for ${names.length} firms.`);
  return Array.from(list);
}

/** `known` are the names that may be given; it may hold firms that have left. */
export function checkEvent(
  options: EventOptions,
  names: readonly string[],
  isConditional: boolean,
  known: readonly string[] = names,
): DefaultEvent {
  const { atLeast, share } = options;
  const probabilities = inOrder("probabilities", options.probabilities, names, known).map((p, i) => {
    if (p >= 0 && p <= 1) return p < LEAST_PROBABILITY ? 0 : p;
    const cure = p > 1 ? " If it is in per cent, divide by 100." : "";
    throw new InputError(
      `"${names[i]}" needs a default probability from 0 to 1, and has ${Number.isNaN(p) ? "none" : p}.${cure}`,
    );
  });
  const given = options.weights === undefined ? undefined : inOrder("weights", options.weights, names, known);
  const shares = given && weightShares(names, Object.fromEntries(names.map((name, i) => [name, given[i]])));
  const weights = names.map((_, i) => (shares ? names.length * shares[i] : 1));
  const counted = names.length - Number(isConditional);
  if (counted < 1) throw new InputError(`The measure needs ${isConditional ? "two firms" : "a firm"} or more.`);
  if ((atLeast === undefined) === (share === undefined)) {
    throw new InputError("Give the event as either atLeast, a number of defaults, or share, a part of all firms.");
  }
  if (share !== undefined && !(typeof share === "number" && share > 0 && share <= 1)) {
    throw new InputError(`share must be above 0 and at most 1, not ${share}.`);
  }
  const part = share ?? checkInteger("atLeast", atLeast as number, 1, counted) / counted;
  const hurdles = isConditional ? weights.map((weight) => part * (names.length - weight)) : [part * names.length];
  if (hurdles.some((hurdle) => hurdle <= 0))
    throw new InputError("A conditional measure needs two firms with a weight above 0.");
  return { names, probabilities, weights, isWeighted: given !== undefined, hurdles, isConditional };
}

export interface ModelOptions {
  /**
   * Each firm's loading ρ on the common factor, or one for all. Two firms' correlation is ρᵢρⱼ. Without a forecast,
   * give either these or `correlations`.
   */
  readonly loadings?: number | Numbers;
  /** A full correlation matrix, in place of `loadings`. Only "simulation" and "importance" can take it. */
  readonly correlations?: Rows;
  /** The skewness γ: one number for all the firms, or one for each. The default is 0. */
  readonly gamma?: number | Numbers;
  /** The degrees of freedom ν, from 1 to 10,000. A forecast brings its own copula, and takes none. */
  readonly nu: number;
  /** The names of the firms. By default they are those of `probabilities`, or else "1", "2" and so on. */
  readonly names?: readonly string[];
}

/** JavaScript lists an object's whole-number keys first and in rising order, whatever order they were typed in. */
export function orderWarnings(options: EventOptions & ModelOptions): string[] {
  const { probabilities, names, loadings, correlations, gamma, weights } = options;
  const keys = names || isList(probabilities) ? [] : Object.keys(probabilities);
  const varies = (values: unknown): boolean =>
    isList(values as PerFirm) && new Set(Array.from(values as Numbers)).size > 1;
  const isPositional = correlations !== undefined || [loadings, gamma, weights].some(varies);
  return isPositional && keys.some((key) => /^(0|[1-9]\d*)$/.test(key))
    ? [
        `The lists are taken in the order ${quoted(keys)}, since names that are numbers lose the order in which they were typed. Give names to set the order.`,
      ]
    : [];
}

export function checkPortfolio(options: EventOptions & ModelOptions, isConditional: boolean): Portfolio {
  const { probabilities, loadings, correlations, nu, gamma = 0 } = options;
  if (typeof probabilities !== "object" || probabilities === null) {
    throw new InputError("probabilities must be a list, or numbers by name.");
  }
  const names = options.names ?? (isList(probabilities) ? undefined : Object.keys(probabilities));
  const count = names?.length ?? (probabilities as Numbers).length;
  const shape = checkShape({ nu, gamma, names }, count);
  const event = checkEvent(options, shape.names, isConditional);
  if ((loadings === undefined) === (correlations === undefined))
    throw new InputError("Give either loadings or correlations.");
  if (correlations && correlationRoot(correlations).length !== count) {
    throw new InputError(`correlations has ${correlations.length} rows for ${count} firms.`);
  }
  return {
    ...event,
    ...shape,
    thresholds: event.probabilities.map((p, i) => ghstQuantiles(nu, shape.gamma[i])(normalQuantile(p))),
    loadings: loadings === undefined ? undefined : checkLoadings(loadings, count),
    correlations,
  };
}
