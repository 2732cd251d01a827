import { createHash } from "node:crypto";
import type { Forecast } from "../../forecast/forecast.js";
import { checkForecasts } from "../../forecast/history.js";
import { buildPanel, type Column, isPanel, type Panel } from "../../panel/panel.js";
import { checkChoices, checkFlag, checkKnown, checkOptions } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { resultOf } from "../../runtime/kinds.js";
import type { PoolOptions } from "../../runtime/pool.js";
import { type RunOptions, runTask, type Task } from "../../runtime/progress.js";
import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { latestOn } from "../history/dated.js";
import { datedProvenance } from "../history/messages.js";
import { measureInPlace, runOnDates } from "../history/runner.js";
import { type InShares, markOf } from "../value.js";
import { ALL, basketsOf, checkGroups, firmsNamed, type GroupOptions, groupNames, type Weights } from "./baskets.js";
import {
  type DateInput,
  type DateOutput,
  type HistoryMeasure,
  measureDate,
  type Plan,
  type ScenarioRecord,
  seriesName,
  spilloverJob,
} from "./history-job.js";
import type { Method } from "./law.js";
import { type SearchOptions, searchRule } from "./scenario-search.js";
import { orderedPairs, SCENARIO_INDICES, type ScenarioIndex } from "./scenarios.js";
import { type NetworkOptions, networkRule } from "./shortfall-network.js";
import { sharedSampler, simulatedLaw } from "./simulation.js";
import { MEASURE_OPTIONS, type MeasureOptions, type SnapshotReader, snapshotReader } from "./snapshot.js";

const MEASURES: readonly HistoryMeasure[] = ["spillovers", "vulnerability", "network", "stability"];

export interface SpilloverHistoryOptions
  extends MeasureOptions,
    PoolOptions,
    SearchOptions,
    NetworkOptions,
    Pick<GroupOptions, "groups"> {
  /**
   * The firms' relative weights by name, or a panel such as capitalisations, of which each date takes the latest value.
   * By default they are equal.
   */
  readonly weights?: Weights | Panel;
  /** The measures to compute. The default is all four. */
  readonly measures?: readonly HistoryMeasure[];
  /**
   * Whether to add the columns `grossFsi/<from>/<to>`. They count all the firms that are expected to be in distress in
   * the scenario, where the spillover index counts only those beyond the usual number. Both have the same worst
   * scenario. The default is false.
   */
  readonly gross?: boolean;
  /**
   * Scenarios of your own, each a label and its firms, which are measured against every group. By default there are
   * none.
   */
  readonly scenarios?: Readonly<Record<string, readonly string[]>>;
}

/** The scenario behind one index on each date. */
export interface ScenarioHistory {
  readonly index: ScenarioIndex;
  /** A group, or the label of your scenario. */
  readonly from: string;
  readonly to: string;
  /** The firms of `to`. Contributions follow this list, with NaN for a firm that is absent. */
  readonly affected: readonly string[];
  /** Null where no scenario is feasible. */
  readonly scenarios: readonly (ScenarioRecord | null)[];
}

export interface SpilloverHistory extends Provenance, InShares {
  /** The forecasts' dates. A date's measures are for the period after it. */
  readonly dates: readonly string[];
  readonly method: Method;
  readonly groups: readonly string[];
  /**
   * The columns are fsi/<from>/<to> and fijd/<from>/<to>, with NaN where no scenario is feasible; vi/<group> and
   * its shares cvi/<from>/<group>; coverage/<group> and its shares shortfall/<from>/<group>; jpod/<group> and
   * bsi/<group>. The option `gross` adds grossFsi/<from>/<to>.
   */
  readonly series: Panel;
  /** Of the indices, if they were simulated. */
  readonly standardErrors?: Panel;
  readonly scenarios: readonly ScenarioHistory[];
  /** With a column for each firm, if their measure was asked for. */
  readonly vulnerability?: Panel;
  readonly coverage?: Panel;
  readonly inDegree?: Panel;
}

async function inputsOf(
  forecasts: readonly Forecast[],
  reader: SnapshotReader,
  { groups, weights, scenarios = {} }: SpilloverHistoryOptions,
  advance: Task["advance"],
): Promise<DateInput[]> {
  const dates = forecasts.map(({ date }) => date);
  const weightsOn = isPanel(weights) ? latestOn(weights, dates) : dates.map(() => weights);
  const inputs: DateInput[] = [];
  for (const forecast of forecasts) {
    const { names, date } = forecast;
    const named = Object.entries(scenarios)
      .filter(([, firms]) => firms.every((firm) => names.includes(firm)))
      .map(([name, firms]) => ({ name, firms: firmsNamed(name, firms, names) }));
    try {
      const baskets = basketsOf(names, { groups, weights: weightsOn[inputs.length] });
      inputs.push({ names, snapshot: reader.read(forecast), baskets, named });
    } catch (error) {
      throw error instanceof InputError ? new InputError(`On ${date}: ${error.message}`) : error;
    }
    await advance(inputs.length / forecasts.length);
  }
  return inputs;
}

const FIRM_DATES_PER_CHUNK = 3000;
/** Fewer are integrated sooner than a second thread makes its own tables. */
const FIRM_DATES_WORTH_THREADS = 40_000;
/** The share of the progress that reading the forecasts stands for. */
const READING = 0.05;

function integrated(
  inputs: readonly DateInput[],
  plan: Plan,
  threads: number | undefined,
  task: Task,
): Promise<DateOutput[]> {
  const firms = inputs[inputs.length - 1].names.length;
  // The slower searches take short chunks, so that they too can be stopped at once.
  const most = Math.ceil(FIRM_DATES_PER_CHUNK / firms / (plan.search.search === "greedy" ? 1 : 10));
  const small = firms * inputs.length < FIRM_DATES_WORTH_THREADS;
  return runOnDates(spilloverJob, inputs, { ...task.part(READING, 1), shared: plan, most, threads, small });
}

/** Values of the firms that are present, as a list over all of them. */
function spread(values: readonly number[], present: readonly string[], all: readonly string[]): readonly number[] {
  if (present.length === all.length && present.every((name, j) => name === all[j])) return values;
  const byName = new Map(present.map((name, j) => [name, values[j]]));
  return all.map((name) => byName.get(name) ?? NaN);
}

function assembled(
  forecasts: readonly Forecast[],
  inputs: readonly DateInput[],
  outputs: readonly DateOutput[],
  { present: known, method, catalogue }: SnapshotReader,
  { groups, weights, measures = MEASURES, gross, scenarios: own = {} }: SpilloverHistoryOptions,
): SpilloverHistory {
  const dates = forecasts.map(({ date }) => date);
  const names = groupNames(groups);
  const provenance = provenanceOf(
    datedProvenance(
      dates,
      forecasts.map((forecast, t) => provenanceOf(forecast, outputs[t])),
    ),
    isPanel(weights) ? weights : {},
  );
  const pairs = [
    ...(measures.includes("spillovers") ? orderedPairs(names) : []),
    ...Object.keys(own).flatMap((label) => names.map((to) => [label, to])),
  ];
  const scenarios = SCENARIO_INDICES.flatMap((index) =>
    pairs.map(([from, to]): ScenarioHistory => {
      const affected = known.filter((name) => (groups ? groups[name] : ALL) === to);
      const records = outputs.map((output, t) => {
        const record = output.scenarios.get(seriesName(index, from, to));
        const present = inputs[t].baskets.find(({ name }) => name === to)?.firms.map((firm) => inputs[t].names[firm]);
        return record && present ? { ...record, contributions: spread(record.contributions, present, affected) } : null;
      });
      return { index, from, to, affected, scenarios: records };
    }),
  );
  const panelOf = (part: "values" | "standardErrors"): Panel => {
    const columns = new Set(scenarios.map(({ index, from, to }) => seriesName(index, from, to)));
    if (gross) for (const [from, to] of pairs) columns.add(seriesName("grossFsi", from, to));
    for (const output of outputs) for (const name of output[part].keys()) columns.add(name);
    const column = (name: string): Column => [
      name,
      Float64Array.from(outputs, (output) => output[part].get(name) ?? NaN),
    ];
    return buildPanel(dates, [...columns].map(column), provenance);
  };
  const byFirm = [...outputs[0].byFirm.keys()].map((measure): [string, Panel] => {
    const rows = outputs.map((output, t) => spread(output.byFirm.get(measure) ?? [], inputs[t].names, known));
    const columns = known.map((name, j): Column => [name, Float64Array.from(rows, (row) => row[j])]);
    return [measure, buildPanel(dates, columns, provenance)];
  });
  return resultOf("spilloverHistory", {
    dates,
    method,
    ...markOf(catalogue().rule),
    groups: names,
    series: panelOf("values"),
    ...(method === "simulation" && { standardErrors: panelOf("standardErrors") }),
    scenarios,
    ...Object.fromEntries(byFirm),
    ...provenance,
  });
}

/**
 * Computes the measures of Ojea Ferreiro (2024) for a list of forecasts, such as `forecastHistory` gives. It shares its
 * work between dates, and so is quicker than `measureHistory` for a long history. A simulation uses the same random
 * numbers on each date.
 *
 * The result has the worst `scenarios` by date, and a panel of `series` with these columns:
 *
 * - `fsi/<from>/<to>` and `fijd/<from>/<to>` are the financial spillover index and the financial index of joint
 *   distress of `spilloverIndices`.
 * - `vi/<group>` is the `vulnerabilityIndex`, and `cvi/<from>/<group>` has its shares.
 * - `coverage/<group>` is that of `shortfallNetwork`, and `shortfall/<from>/<group>` has its shares.
 * - `jpod/<group>` and `bsi/<group>` are the joint probability of distress and the banking stability index of
 *   `bankingStability`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const forecasts = forecastHistory(margins, fitGaussianCopula(margins.uniforms), { from: "2022-12-01" });
 * const groups = { A: "North", B: "North", C: "South", D: "South" };
 * const { series } = await spilloverHistory(forecasts, { groups, thresholds: -0.02, measures: ["spillovers"] });
 * console.log(series.column("fsi/North/South")); // → 0.83, 0.84
 */
export async function spilloverHistory(
  forecasts: readonly Forecast[],
  options: SpilloverHistoryOptions = {},
): Promise<SpilloverHistory> {
  checkForecasts("spilloverHistory", forecasts);
  const own = ["groups", "weights", "measures", "scenarios", "alpha", "search", "partners", "coverage", "threads"];
  checkOptions("spilloverHistory", options, [...own, "gross", ...MEASURE_OPTIONS]);
  const reader = snapshotReader(forecasts, options);
  const { groups, weights } = options;
  checkGroups({ groups, weights: isPanel(weights) ? undefined : weights }, reader.known);
  if (isPanel(weights)) checkKnown("weights", weights.names, reader.known);
  for (const [label, firms] of Object.entries(options.scenarios ?? {})) {
    firmsNamed(`The scenario "${label}"`, firms ?? [], reader.known);
    if (groupNames(groups).includes(label))
      throw new InputError(`The scenario "${label}" has the name of a group. Rename it.`);
  }
  const measures = checkChoices("measures", options.measures ?? MEASURES, MEASURES);
  const sizes = groupNames(groups).map(
    (group) => reader.present.filter((name) => (groups ? groups[name] : ALL) === group).length,
  );
  const rules = {
    measures,
    gross: checkFlag("gross", options.gross ?? false),
    search: searchRule(options, Math.max(...sizes)),
    network: networkRule(options),
    groupCount: sizes.length,
  };

  return runTask("Spillover measures", options, async (task) => {
    const inputs = await inputsOf(forecasts, reader, options, (share) => task.advance(READING * share));
    const catalogue = reader.catalogue();
    const plan: Plan = {
      id: createHash("sha256").update(JSON.stringify(catalogue)).digest("hex"),
      catalogue,
      ...rules,
    };
    const sample = sharedSampler(forecasts);
    const compute = (forecast: Forecast, { input, ...run }: RunOptions & { input: DateInput }) =>
      runTask("Simulation", run, async ({ advance }) =>
        measureDate(await simulatedLaw(forecast, input.snapshot, catalogue, reader, advance, sample), input, plan),
      );
    const steps = forecasts.map((forecast, t) => ({ forecast, options: { input: inputs[t] } }));
    const outputs = await (reader.method === "quadrature"
      ? integrated(inputs, plan, options.threads, task)
      : measureInPlace(compute, steps, task.part(READING, 1)));
    return assembled(forecasts, inputs, outputs, reader, options);
  });
}
