/** The index under the paper's printed method, beside the readings that its numbers imply. */
import type { AnyFamilyName, PairFamilyName } from "../../copulas/pair/family.js";
import { fitPairCopula, type PairCopulaFit } from "../../copulas/pair/fit.js";
import { type MarketDependence, marketDependence } from "../../measures/stress/dependence.js";
import { type StressIndex, stressIndex } from "../../measures/stress/stress-index.js";
import { joinPanels } from "../../panel/join.js";
import type { Panel } from "../../panel/panel.js";
import { fitMarkovSwitchingOrders, type MarkovSwitchingFit } from "../../regimes/fit.js";
import type { PoolOptions } from "../../runtime/pool.js";
import type { RunOptions } from "../../runtime/progress.js";
import { together } from "../../runtime/together.js";
import { pseudoObservations } from "../../statistics/ranks.js";
import { type BuiltIndex, subindicesOf } from "./build.js";
import type { StudyData } from "./data.js";
import { INFERRED_INDICATORS, SEVEN_INDICATORS, withChanged } from "./indicators.js";
import { PAPER_SETTINGS, type Settings } from "./settings.js";

export type ReadingKey = "no-root" | "daily-beta" | "baa" | "average" | "printed" | "bank-index" | "printed-bank-index";

/** One variant of the method or its inputs, as far as it was taken. */
export interface Reading<Family extends string = PairFamilyName> {
  readonly key: ReadingKey;
  readonly label: string;
  readonly subindices: Panel;
  /** The static copula of banking and securities, which is the pair that the readings change most. */
  readonly fit: PairCopulaFit<Family>;
  readonly dependence?: MarketDependence<Family>;
  readonly index?: StressIndex;
  readonly orders?: readonly MarkovSwitchingFit[];
}

interface Variant extends Pick<Reading, "key" | "label"> {
  readonly indicators?: StudyData["indicators"];
  readonly changes?: Partial<Pick<Settings, "root" | "combine">>;
  /** The last step that is taken without `full`. */
  readonly upTo: "copula" | "index" | "regimes";
}

const ON_BANK_INDEX = { column: "bank index" };
const AS_PRINTED = { root: false, combine: "average" } as const;

const VARIANTS: readonly Variant[] = [
  { key: "no-root", label: "Printed: no root", changes: { root: false }, upTo: "index" },
  {
    key: "daily-beta",
    label: "Printed: beta of daily returns",
    indicators: withChanged(INFERRED_INDICATORS, "bank beta", { horizon: 1 }),
    upTo: "copula",
  },
  {
    key: "baa",
    label: "Printed: any corporate bond (Baa)",
    indicators: withChanged(INFERRED_INDICATORS, "corporate spread", { column: "credit" }),
    upTo: "copula",
  },
  { key: "average", label: "Printed: securities averaged", changes: { combine: "average" }, upTo: "copula" },
  { key: "printed", label: "Printed: all four", indicators: SEVEN_INDICATORS, changes: AS_PRINTED, upTo: "regimes" },
  {
    key: "bank-index",
    label: "Inferred, with a bank index",
    indicators: withChanged(INFERRED_INDICATORS, "bank beta", ON_BANK_INDEX),
    upTo: "index",
  },
  {
    key: "printed-bank-index",
    label: "Printed, with a bank index",
    indicators: withChanged(SEVEN_INDICATORS, "bank beta", ON_BANK_INDEX),
    changes: AS_PRINTED,
    upTo: "copula",
  },
];

/** Whether an index of the replication's data follows all four inferred readings. */
export function isInferred(
  { isReplication, indicators }: StudyData,
  { combine }: Pick<Settings, "combine">,
  { root }: StressIndex,
): boolean {
  const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  return (
    isReplication && root === true && same(indicators, INFERRED_INDICATORS) && same(combine, PAPER_SETTINGS.combine)
  );
}

export function bankingSecuritiesFit<Family extends AnyFamilyName>(
  subindices: Panel,
  { families, criterion }: Settings<Family>,
): PairCopulaFit<PairFamilyName | Family> {
  const uniforms = pseudoObservations(subindices);
  return fitPairCopula(uniforms.select(["banking"]), uniforms.select(["securities"]), { families, criterion });
}

async function readingOf<Family extends AnyFamilyName>(
  { key, label, indicators, changes, upTo }: Variant,
  panel: Panel,
  settings: Settings<Family>,
  baseline: BuiltIndex<PairFamilyName | Family>,
  options: PoolOptions,
): Promise<Reading<PairFamilyName | Family>> {
  const { window, ranks, families, criterion, weights, root, lags, switching, full } = { ...settings, ...changes };
  const subindices = subindicesOf(
    { panel, indicators: indicators ?? INFERRED_INDICATORS },
    { ...settings, ...changes },
  );
  const first = { key, label, subindices, fit: bankingSecuritiesFit(subindices, settings) };
  if (upTo === "copula" && !full) return first;
  // A root or a common scale leaves the ranks, and so the copulas, as they are.
  const dependence = indicators
    ? await marketDependence(subindices, { window, ranks, families, criterion, ...options })
    : baseline.dependence;
  const index = stressIndex(subindices, dependence, { weights, root });
  if (upTo !== "regimes" && !full) return { ...first, dependence, index };
  return {
    ...first,
    dependence,
    index,
    orders: await fitMarkovSwitchingOrders(index, { lags, switching, ...options }),
  };
}

/**
 * The replication with each inferred reading turned back to the printed one, with all of them turned back, and with a
 * bank index in place of the fund. Nothing unless `baseline` follows the inferred readings on the replication's data.
 *
 * @example (await stressStudy.otherReadings(data, settings, { subindices, dependence, index }))[0].label; // "Printed: no root"
 */
export async function otherReadings<Family extends AnyFamilyName = PairFamilyName>(
  data: StudyData,
  settings: Settings<Family>,
  baseline: BuiltIndex<PairFamilyName | Family>,
  options: PoolOptions = {},
): Promise<Reading<PairFamilyName | Family>[]> {
  if (!isInferred(data, settings, baseline.index)) return [];
  const linked = data.bankIndex && joinPanels([data.panel, data.bankIndex]);
  const steps = VARIANTS.flatMap((variant) => {
    const panel = variant.indicators?.some(({ column }) => column === ON_BANK_INDEX.column) ? linked : data.panel;
    if (!panel) return [];
    return [
      (run: RunOptions) => readingOf(variant, panel, { ...settings, root: true }, baseline, { ...options, ...run }),
    ];
  });
  return together("Other readings", options, steps);
}
