/** All the measures of one date, reduced to what a history keeps. */
import { defineJob } from "../../runtime/job.js";
import type { Basket } from "./baskets.js";
import type { DistressLaw, Measured } from "./law.js";
import type { Moment } from "./moment.js";
import { type Conditionals, conditionalsFrom } from "./quadrature/conditionals.js";
import { quadratureLaw } from "./quadrature/expectations.js";
import type { SearchRule } from "./scenario-search.js";
import { SCENARIO_INDICES, type Scenario, type ScenarioIndex, scenarioOf, spilloversOf } from "./scenarios.js";
import { type NetworkOptions, networkOf } from "./shortfall-network.js";
import type { Catalogue, Snapshot } from "./snapshot.js";
import { stabilityOf } from "./stability.js";
import { vulnerabilityOf } from "./vulnerability.js";

export type HistoryMeasure = "spillovers" | "vulnerability" | "network" | "stability";

export interface Plan {
  /** The hash of the catalogue, which tells one call's tables from another's. */
  readonly id: string;
  readonly catalogue: Catalogue;
  readonly measures: readonly HistoryMeasure[];
  readonly gross: boolean;
  readonly search: SearchRule;
  readonly network: Required<NetworkOptions>;
  /** How many groups there are, counting those without firms on some dates. */
  readonly groupCount: number;
}

export interface DateInput {
  readonly names: readonly string[];
  readonly snapshot: Snapshot;
  readonly baskets: readonly Basket[];
  /** The user's scenarios whose firms are all present. */
  readonly named: readonly Pick<Basket, "name" | "firms">[];
}

export interface ScenarioRecord {
  readonly firms: readonly string[];
  readonly probability: number;
  /** Of each affected firm that is present. */
  readonly contributions: readonly number[];
}

export interface DateOutput {
  /** By the name of the series. */
  readonly values: Map<string, number>;
  /** Where a simulation gives one. */
  readonly standardErrors: Map<string, number>;
  readonly scenarios: Map<string, ScenarioRecord>;
  /** By the name of the measure, for each firm that is present. */
  readonly byFirm: Map<"vulnerability" | "coverage" | "inDegree", readonly number[]>;
  readonly warnings: readonly string[];
  /** Why a figure is missing, which on some dates of a history is routine. */
  readonly notes: string[];
}

export function seriesName(...parts: readonly string[]): string {
  return parts.join("/");
}

export function measureDate(law: DistressLaw, { names, snapshot, baskets, named }: DateInput, plan: Plan): DateOutput {
  const output: DateOutput = {
    values: new Map(),
    standardErrors: new Map(),
    scenarios: new Map(),
    byFirm: new Map(),
    warnings: law.warnings,
    notes: [],
  };
  const warn = (reason: string): void => void output.notes.push(reason);
  const moment: Moment = { names, probabilities: snapshot.probabilities, sign: plan.catalogue.sign, law, warn };
  const keep = (name: string, { value, standardError }: Measured): void => {
    output.values.set(name, value);
    if (law.method === "simulation") output.standardErrors.set(name, standardError);
  };
  const keepSplit = (measure: string, group: string, values: readonly number[]): void => {
    for (let g = 0; g < baskets.length; g++) output.values.set(seriesName(measure, baskets[g].name, group), values[g]);
  };
  const keepScenario = (index: ScenarioIndex, from: string, to: string, scenario: Scenario | null): void => {
    if (!scenario) return;
    const { firms, probability } = scenario;
    const name = seriesName(index, from, to);
    keep(name, scenario[index]);
    if (plan.gross && index === "fsi") keep(seriesName("grossFsi", from, to), scenario.grossFsi);
    output.scenarios.set(name, {
      firms,
      probability: probability.value,
      contributions: scenario[`${index}Contributions`],
    });
  };

  // A group that is alone only on this date has no other to spill over to.
  if (plan.measures.includes("spillovers") && (baskets.length > 1 || plan.groupCount === 1)) {
    for (const pair of spilloversOf(moment, baskets, plan.search)) {
      for (const index of SCENARIO_INDICES) keepScenario(index, pair.from, pair.to, pair[index]);
    }
  }
  for (const { name, firms } of named) {
    for (const target of baskets) {
      const scenario = scenarioOf(moment, firms, target);
      for (const index of SCENARIO_INDICES) keepScenario(index, name, target.name, scenario);
    }
  }
  if (plan.measures.includes("vulnerability")) {
    const { values, groups } = vulnerabilityOf(moment, baskets);
    output.byFirm.set("vulnerability", values);
    for (const { name, index, contributions } of groups) {
      keep(seriesName("vi", name), index);
      keepSplit("cvi", name, contributions);
    }
  }
  if (plan.measures.includes("network")) {
    const { firms, groups } = networkOf(moment, baskets, plan.network);
    output.byFirm.set(
      "coverage",
      firms.map(({ coverage }) => coverage.value),
    );
    output.byFirm.set(
      "inDegree",
      firms.map(({ inDegree }) => inDegree),
    );
    for (const { name, coverage, shares } of groups) {
      output.values.set(seriesName("coverage", name), coverage);
      keepSplit("shortfall", name, shares);
    }
  }
  if (plan.measures.includes("stability")) {
    for (const { name, jpod, bsi } of stabilityOf(moment, baskets)) {
      keep(seriesName("jpod", name), jpod);
      keep(seriesName("bsi", name), bsi);
    }
  }
  return output;
}

/** A thread keeps its tables from one chunk to the next, and for a call that follows at once on the same forecasts. */
let kept: { id: string; conditionals: (snapshot: Snapshot) => Conditionals } | undefined;
let expiry: NodeJS.Timeout | undefined;
const MILLISECONDS_KEPT = 5000;

function integrateChunk(dates: readonly DateInput[], plan: Plan): DateOutput[] {
  if (kept?.id !== plan.id) kept = { id: plan.id, conditionals: conditionalsFrom(plan.catalogue) };
  const { conditionals } = kept;
  const outputs = dates.map((input) =>
    measureDate(quadratureLaw(conditionals(input.snapshot), input.names), input, plan),
  );
  clearTimeout(expiry);
  expiry = setTimeout(() => {
    kept = undefined;
  }, MILLISECONDS_KEPT).unref();
  return outputs;
}

export const spilloverJob = defineJob(import.meta.url, integrateChunk);
