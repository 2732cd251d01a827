import { seededRandom } from "../../numerics/random.js";
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { counted } from "../../runtime/text.js";
import { outsideUnitInterval } from "../uniforms.js";
import type {
  AnyFamilyName,
  BaseCopula,
  LinkFamilyName,
  PairFamily,
  PairFamilyName,
  TailDependence,
} from "./family.js";
import { estimableFamily, familyNamed } from "./registry.js";
import { dependenceOf, ROTATIONS, type Rotation, rotated, rotatedTau } from "./rotation.js";

export interface PairCopulaSpec<Family extends string = LinkFamilyName> {
  /** The family: one of the library's, or what `registerPairFamily` returned. */
  readonly family: Family;
  /**
   * The rotation in degrees. 180 exchanges the two tails, and 90 and 270 make the dependence negative. The default is
   * 0.
   */
  readonly rotation?: Rotation;
  /**
   * The parameters are [ρ] for "gaussian", [ρ, ν] for "t", [θ, δ] for "bb1", [ρ, ν, γ₁, γ₂] for "ghst", none for
   * "independence", and [θ] for the library's other families. A rotation does not change their sign.
   */
  readonly parameters: readonly number[];
}

/** A pair copula of any family, as the library's own functions take it. */
export type AnyPairSpec = PairCopulaSpec<string>;

/** A copula of two uniforms. An argument nearer than 2⁻⁵³ to 0 or 1 is evaluated at that distance. */
export interface PairCopula<Family extends string = LinkFamilyName> extends Required<PairCopulaSpec<Family>> {
  /** Kendall's τ. */
  readonly tau: number;
  /** In the corners (0, 0) and (1, 1). */
  readonly tailDependence: TailDependence;
  /** The logarithm of the density. */
  logPdf(u: number, v: number): number;
  /** The distribution function, P(U ≤ u and V ≤ v). */
  cdf(u: number, v: number): number;
  /** The h-function, P(U ≤ u | V = v). */
  conditionalCdf(u: number, v: number): number;
  /** Its inverse: the u at which P(U ≤ u | V = v) = p. */
  conditionalQuantile(p: number, v: number): number;
  /** Draws `count` independent pairs, and returns the two lists of uniforms. The option `seed` is 1 by default. */
  simulate(count: number, options?: { readonly seed?: number }): { u: number[]; v: number[] };
}

/** The function with its arguments checked. `name` is that of the first. */
function checked(name: string, f: BaseCopula["cdf"]): BaseCopula["cdf"] {
  return (first, v) => {
    if (!(typeof first === "number" && first >= 0 && first <= 1)) throw outsideUnitInterval(name, first);
    if (!(typeof v === "number" && v >= 0 && v <= 1)) throw outsideUnitInterval("v", v);
    return f(first, v);
  };
}

export function checkParameters(
  { label, parameters: ranges, reflect }: PairFamily,
  given: readonly number[] = [],
): number[] {
  if (given?.length !== ranges.length) {
    const list = ranges.map((range) => range.name).join(", ");
    throw new InputError(`The ${label} copula takes ${counted(ranges.length, "parameter")}, as [${list}].`);
  }
  return ranges.map(({ name, domain, isValid }, i) => {
    if (Number.isFinite(given[i]) && isValid(given[i])) return given[i];
    const cure = reflect ? "" : " For negative dependence, use rotation 90 or 270.";
    throw new InputError(`The ${label} copula's ${name} must be ${domain}, not ${given[i]}.${cure}`);
  });
}

/** "Joe", "Clayton 180°". */
export function copulaLabel({ family, rotation }: Pick<AnyPairSpec, "family" | "rotation">): string {
  return familyNamed(family).label + (rotation ? ` ${rotation}°` : "");
}

/** Independence has no parameters to give. */
type GivenSpec<Family extends string> =
  | PairCopulaSpec<Family>
  | { readonly family: Family & "independence"; readonly rotation?: Rotation; readonly parameters?: undefined };

/**
 * Builds a copula of two variables from its family and parameters. Clayton's copula has dependence in the lower tail,
 * Gumbel's and Joe's in the upper, Student's t and "bb1" in both, and the Gaussian and Frank's in neither.
 *
 * The result has Kendall's `tau`, the `tailDependence`, and the functions `cdf`, `logPdf`, `conditionalCdf` (the
 * h-function), `conditionalQuantile` and `simulate`. `copulaChart` draws it.
 *
 * @example
 * const clayton = pairCopula({ family: "clayton", parameters: [2] });
 * // Kendall's τ is θ/(θ + 2), and the lower tail dependence is 2^(−1/θ).
 * console.log(clayton.tau, clayton.tailDependence.lower); // → 0.500 0.707
 * // Both variables are below their medians with the probability 1/√7.
 * console.log(clayton.cdf(0.5, 0.5)); // → 0.378
 */
export function pairCopula<Family extends AnyFamilyName>(spec: GivenSpec<Family>): PairCopula<Family> {
  return anyPairCopula(spec);
}

/** The same for a name that the compiler does not know, as one from a fit or a file. */
export function anyPairCopula<Family extends string>(spec: GivenSpec<Family>): PairCopula<Family> {
  const family = familyNamed(spec?.family);
  // A whole copula is a valid specification too.
  if (!("logPdf" in spec)) checkOptions("pairCopula", spec, ["family", "rotation", "parameters"]);
  const rotation = checkChoice("rotation", spec.rotation ?? 0, ROTATIONS);
  const parameters = checkParameters(family, spec.parameters);
  const copula = rotated(family.create(parameters), rotation);
  return frozen({
    family: spec.family,
    rotation,
    parameters,
    ...dependenceOf(family, parameters, rotation),
    conditionalCdf: checked("u", copula.hfunc),
    conditionalQuantile: checked("p", copula.hinv),
    logPdf: checked("u", copula.logPdf),
    cdf: checked("u", copula.cdf),
    simulate(count, options = {}) {
      checkOptions("simulate", options, ["seed"]);
      const random = seededRandom(options.seed ?? 1);
      const u: number[] = [];
      const v = Array.from({ length: checkInteger("count", count, 0) }, () => {
        const given = random.uniform();
        u.push(copula.hinv(random.uniform(), given));
        return given;
      });
      return { u, v };
    },
  });
}

export interface TauSpec<Family extends string = PairFamilyName> {
  /** The family, as in `pairCopula`. */
  readonly family: Family;
  /** Kendall's τ, strictly between −1 and 1. */
  readonly tau: number;
  /** The rotation in degrees. The default is 0, or 90 where the family needs a rotation to have a negative τ. */
  readonly rotation?: Rotation;
  /** The degrees of freedom, which τ does not determine. Only the t copula needs them. */
  readonly nu?: number;
  /** The second parameter, which only the other families with two need, such as δ of "bb1". */
  readonly shape?: number;
}

/**
 * Builds the pair copula of a family that has a given Kendall's τ. Use it to compare families at the same overall
 * strength of dependence. The result is the same as that of `pairCopula`.
 *
 * @example
 * // Gumbel's θ is 1/(1 − τ), and the Gaussian ρ is sin(πτ/2).
 * console.log(pairCopulaFromTau({ family: "gumbel", tau: 0.5 }).parameters); // → 2.000
 * console.log(pairCopulaFromTau({ family: "gaussian", tau: 0.5 }).parameters); // → 0.707
 */
export function pairCopulaFromTau<Family extends AnyFamilyName = PairFamilyName>(
  spec: TauSpec<Family>,
): PairCopula<PairFamilyName | Family> {
  checkOptions("pairCopulaFromTau", spec, ["family", "tau", "rotation", "nu", "shape"]);
  const family = estimableFamily(spec.family);
  if (!(Math.abs(spec.tau) < 1)) throw new InputError(`tau must be strictly between −1 and 1, not ${spec.tau}.`);
  const shape = [spec.nu, spec.shape].filter((value) => value !== undefined);
  const [, ...rest] = family.parameters;
  if (shape.length !== rest.length || (spec.nu !== undefined && rest[0].name !== "nu"))
    throw new InputError("Give nu for the t copula, shape for another with two parameters, and neither for the rest.");
  checkParameters({ ...family, parameters: rest }, shape);
  const rotation = spec.rotation ?? (!family.reflect && spec.tau < 0 ? 90 : 0);
  const tau = rotatedTau(spec.tau, rotation);
  if (!family.reflect && tau < 0) {
    const others = spec.tau < 0 ? "90 or 270" : "0 or 180";
    throw new InputError(`The ${family.label} copula needs rotation ${others} to have τ = ${spec.tau}.`);
  }
  return pairCopula({
    family: spec.family,
    rotation,
    parameters: [family.estimation.fromTau(tau, shape[0]), ...shape],
  });
}
