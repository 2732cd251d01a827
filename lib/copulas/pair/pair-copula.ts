import { seededRandom } from "../../numerics/random.js";
import { checkChoice, checkInteger, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { frozen } from "../../runtime/freeze.js";
import { counted } from "../../runtime/text.js";
import { outsideUnitInterval } from "../uniforms.js";
import type { LinkFamily, LinkFamilyName, PairFamilyName, TailDependence } from "./family.js";
import { familyNamed, LINK_FAMILIES, LINK_FAMILY_NAMES } from "./registry.js";
import { baseArgument, ROTATIONS, type Rotation, reflections, rotatedTau } from "./rotation.js";

export interface PairCopulaSpec<Family extends LinkFamilyName = LinkFamilyName> {
  readonly family: Family;
  readonly rotation?: Rotation;
  /** [ρ] for "gaussian", [ρ, ν] for "t", [ρ, ν, γ₁, γ₂] for "ghst", none for "independence", and [θ] for the others. A rotation does not change their sign. */
  readonly parameters: readonly number[];
}

/** A copula of two uniforms. An argument nearer than 2⁻⁵³ to 0 or 1 is evaluated at that distance. */
export interface PairCopula<Family extends LinkFamilyName = LinkFamilyName> extends Required<PairCopulaSpec<Family>> {
  /** Kendall's τ. */
  readonly tau: number;
  /** In the corners (0, 0) and (1, 1). */
  readonly tailDependence: TailDependence;
  logPdf(u: number, v: number): number;
  cdf(u: number, v: number): number;
  /** P(U ≤ u | V = v). */
  conditionalCdf(u: number, v: number): number;
  /** The u at which P(U ≤ u | V = v) = p. */
  conditionalQuantile(p: number, v: number): number;
  simulate(count: number, options?: { readonly seed?: number }): { u: number[]; v: number[] };
}

function checkUniforms(name: string, first: number, v: number): void {
  if (!(typeof first === "number" && first >= 0 && first <= 1)) throw outsideUnitInterval(name, first);
  if (!(typeof v === "number" && v >= 0 && v <= 1)) throw outsideUnitInterval("v", v);
}

export function checkParameters(
  { label, parameters: ranges, rotates }: LinkFamily,
  given: readonly number[] = [],
): number[] {
  if (given?.length !== ranges.length) {
    const list = ranges.map((range) => range.name).join(", ");
    throw new InputError(`The ${label} copula takes ${counted(ranges.length, "parameter")}, as [${list}].`);
  }
  return ranges.map(({ name, domain, isValid }, i) => {
    if (Number.isFinite(given[i]) && isValid(given[i])) return given[i];
    const cure = rotates ? " For negative dependence, use rotation 90 or 270." : "";
    throw new InputError(`The ${label} copula's ${name} must be ${domain}, not ${given[i]}.${cure}`);
  });
}

/** "Joe", "Clayton 180°". */
export function copulaLabel({ family, rotation }: Pick<PairCopulaSpec, "family" | "rotation">): string {
  return LINK_FAMILIES[family].label + (rotation ? ` ${rotation}°` : "");
}

/** Independence has no parameters to give. */
type GivenSpec<Family extends LinkFamilyName> =
  | PairCopulaSpec<Family>
  | { readonly family: Family & "independence"; readonly rotation?: Rotation; readonly parameters?: undefined };

export function pairCopula<Family extends LinkFamilyName>(spec: GivenSpec<Family>): PairCopula<Family> {
  const family = LINK_FAMILIES[checkChoice<LinkFamilyName>("family", spec?.family, LINK_FAMILY_NAMES)];
  // A whole copula is a valid specification too.
  if (!("logPdf" in spec)) checkOptions("pairCopula", spec, ["family", "rotation", "parameters"]);
  const rotation = checkChoice("rotation", spec.rotation ?? 0, ROTATIONS);
  const parameters = checkParameters(family, spec.parameters);
  const base = family.create(parameters);
  const [flipU, flipV] = reflections(rotation);

  const conditional =
    (name: string, method: "conditionalCdf" | "conditionalQuantile") =>
    (first: number, v: number): number => {
      checkUniforms(name, first, v);
      if (first === 0 || first === 1) return first;
      const value = Math.min(1, base[method](baseArgument(first, flipU), baseArgument(v, flipV)));
      return flipU ? 1 - value : value;
    };
  const conditionalQuantile = conditional("p", "conditionalQuantile");

  return frozen({
    family: spec.family,
    rotation,
    parameters,
    ...family.dependence(parameters, rotation),
    conditionalCdf: conditional("u", "conditionalCdf"),
    conditionalQuantile,
    logPdf(u, v) {
      checkUniforms("u", u, v);
      return base.logPdf(baseArgument(u, flipU), baseArgument(v, flipV));
    },
    cdf(u, v) {
      checkUniforms("u", u, v);
      const c = base.cdf(baseArgument(u, flipU), baseArgument(v, flipV));
      const value = { 0: c, 90: v - c, 180: u + v - 1 + c, 270: u - c }[rotation];
      // The Fréchet bounds are exact on the edges of the square, and elsewhere only undo rounding.
      return Math.min(u, v, Math.max(value, 0, Math.max(u, v) - 1 + Math.min(u, v)));
    },
    simulate(count, options = {}) {
      checkOptions("simulate", options, ["seed"]);
      const random = seededRandom(options.seed ?? 1);
      const u: number[] = [];
      const v = Array.from({ length: checkInteger("count", count, 0) }, () => {
        const given = random.uniform();
        u.push(conditionalQuantile(random.uniform(), given));
        return given;
      });
      return { u, v };
    },
  });
}

export interface TauSpec {
  readonly family: PairFamilyName;
  readonly tau: number;
  /** By default 0, or 90 where a negative τ needs a rotation. */
  readonly rotation?: Rotation;
  /** The t copula's degrees of freedom, which τ does not determine. */
  readonly nu?: number;
}

/** The member of a family that has the given Kendall's τ. */
export function pairCopulaFromTau(spec: TauSpec): PairCopula<PairFamilyName> {
  checkOptions("pairCopulaFromTau", spec, ["family", "tau", "rotation", "nu"]);
  const family = familyNamed(spec.family);
  if (!(Math.abs(spec.tau) < 1)) throw new InputError(`tau must be strictly between −1 and 1, not ${spec.tau}.`);
  if ((spec.family === "t") !== (spec.nu !== undefined))
    throw new InputError("Give nu for the t copula, and for no other.");
  const rotation = spec.rotation ?? (family.rotates && spec.tau < 0 ? 90 : 0);
  const tau = rotatedTau(spec.tau, rotation);
  if (family.rotates && tau < 0) {
    const others = spec.tau < 0 ? "90 or 270" : "0 or 180";
    throw new InputError(`The ${family.label} copula needs rotation ${others} to have τ = ${spec.tau}.`);
  }
  const shape = spec.nu === undefined ? [] : [spec.nu];
  return pairCopula({ family: spec.family, rotation, parameters: [family.fromTau(tau), ...shape] });
}
