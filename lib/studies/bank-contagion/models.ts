/** The models that the paper compares, and the sets of banks that it fits them to. */
import { MOST_SEARCHED } from "../../copulas/factor/options.js";
import type { CopulaModel } from "../../copulas/models.js";
import { entryOf } from "../../runtime/by-name.js";
import type { Sample } from "./data.js";
import { type Settings, STRUCTURES, type Structure } from "./settings.js";

const BENCHMARKS = ["two-factor-gaussian", "full-gaussian", "truncated-vine"] as const;
export type ModelName = Structure | (typeof BENCHMARKS)[number];
export const MODELS: readonly ModelName[] = [...BENCHMARKS, ...STRUCTURES];

export const MODEL_LABELS: Readonly<Record<ModelName, string>> = {
  "two-factor-gaussian": "Two-factor Gaussian",
  "full-gaussian": "Full Gaussian",
  "truncated-vine": "Truncated vine",
  "one-factor": "One-factor",
  "two-factor": "Two-factor",
  "bi-factor": "Bi-factor",
  nested: "Nested",
  "factor-vine": "Factor-vine",
};

export const LEAST_BANKS: number = 3;
export const ALL: string = "All banks";

export interface Region {
  readonly name: string;
  readonly banks: readonly string[];
  /** Only for all banks together, and only if they are in two or more regions. */
  readonly groups?: Readonly<Record<string, string>>;
  /** In rolling forecasts, the banks that take part in every window. */
  readonly lasting?: readonly string[];
  /** As of its sample. */
  readonly isAbridged?: boolean;
}

/** Each region that the sample names, however small. Without any, all banks. */
export function groupsOf({ spreads: { names }, groups }: Sample): Region[] {
  const regions = [...new Set(names.map((name) => entryOf(groups, name) ?? ALL))];
  return regions.map((name) => ({ name, banks: names.filter((bank) => (entryOf(groups, bank) ?? ALL) === name) }));
}

export function wholeOf(sample: Sample): Region {
  const { spreads, groups, isAbridged } = sample;
  return { name: ALL, banks: spreads.names, groups: groupsOf(sample).length > 1 ? groups : undefined, isAbridged };
}

/** The regions that are large enough for a factor of their own, and then all banks. */
export function regionsOf(sample: Sample): Region[] {
  const whole = wholeOf(sample);
  const own = whole.groups ? groupsOf(sample).filter(({ banks }) => banks.length >= LEAST_BANKS) : [];
  const { isAbridged } = sample;
  return [
    ...own.map(({ name, banks }) => ({ name: name === ALL ? `Region "${ALL}"` : name, banks, isAbridged })),
    whole,
  ];
}

export const isGrouped = (model: ModelName): boolean => model === "bi-factor" || model === "nested";

export function modelsFor<M extends ModelName>(region: Region, models: readonly M[]): M[] {
  return models.filter((model) => region.groups || !isGrouped(model));
}

/** Whether the banks that last identify the structure on their own. */
export function isIdentified(structure: Structure, { banks, groups = {}, lasting = banks }: Region): boolean {
  const sizes = banks.map((bank) => lasting.filter((other) => entryOf(groups, other) === entryOf(groups, bank)).length);
  return (
    lasting.length >= (structure === "two-factor" ? 5 : LEAST_BANKS) &&
    (structure !== "nested" || Math.min(...sizes) >= 2)
  );
}

/** Two banks cannot identify a factor beside the common one, so in a bi-factor copula they get none. */
function groupsFor(model: ModelName, { banks, groups = {}, lasting = banks }: Region): Record<string, string> {
  const isSmall = (bank: string): boolean =>
    lasting.filter((other) => entryOf(groups, other) === entryOf(groups, bank)).length < LEAST_BANKS;
  return Object.fromEntries(
    banks.map((bank) => [bank, model === "bi-factor" && isSmall(bank) ? `${groups[bank]}: ${bank}` : groups[bank]]),
  );
}

/** The most rounds of reselection in the short search. */
const ROUNDS = { regionalForecasts: 3, manyBanks: 1 };

/** The short form of the search. The forecasts of all banks get most, since their race is close and Figure 9 rests on them. */
function shortSearch({ banks, groups, lasting }: Region): { starts?: number; rounds?: number } {
  if (banks.length > MOST_SEARCHED) return { rounds: ROUNDS.manyBanks };
  if (!lasting) return { starts: 1 };
  return groups ? { starts: 2 } : { starts: 1, rounds: ROUNDS.regionalForecasts };
}

/** The truncated vine has two trees, as the factor-vine has with its factor's. */
export function copulaModel(model: ModelName, region: Region, { families, seed }: Settings): CopulaModel {
  if (model === "full-gaussian") return { kind: "gaussian" };
  if (model === "truncated-vine") return { kind: "vine", truncation: 2, criterion: "bic", families };
  if (model === "two-factor-gaussian") return { kind: "factor", structure: "two-factor", families: ["gaussian"], seed };
  return {
    kind: "factor",
    structure: model,
    families,
    seed,
    ...(region.isAbridged && shortSearch(region)),
    ...(isGrouped(model) ? { groups: groupsFor(model, region) } : {}),
  };
}
