/** The measures of distress for many dates. */

import { isDeepStrictEqual } from "node:util";
import type { Copula } from "../../copulas/copula.js";
import { copulaFrom } from "../../copulas/restore.js";
import type { Forecast, ForecastSpec } from "../../forecast/forecast.js";
import { checkForecasts } from "../../forecast/history.js";
import { forecastFrom } from "../../forecast/stored.js";
import { buildPanel, type Column, checkPanel, type Panel } from "../../panel/panel.js";
import { type PlainPanel, panelFrom, plainPanel } from "../../panel/plain.js";
import { checkOptions } from "../../runtime/checks.js";
import { defineJob } from "../../runtime/job.js";
import { resultOf } from "../../runtime/kinds.js";
import { POOL_OPTIONS, type PoolOptions, runJobs } from "../../runtime/pool.js";
import { runTask } from "../../runtime/progress.js";
import type { Provenance } from "../../runtime/provenance.js";
import { datedProvenance } from "../dated-messages.js";
import { DISTRESS_OPTIONS, type DistressOptions, type DistressRisk, distressRisk } from "./distress-risk.js";

/** The panels have a row for each forecast, and NaN for a firm that it lacks. */
export interface DistressHistory extends Provenance {
  /** With standard errors. */
  readonly risks: readonly DistressRisk[];
  readonly probabilities: Panel;
  /** Its columns are "1", "2", …: that so many firms or more are in distress. */
  readonly jointProbabilities: Panel;
  readonly expectedProportions: Panel;
  readonly shortfalls: Panel;
  readonly medianShortfalls: Panel;
}

type Shared = Omit<DistressOptions, "levels"> & { readonly levels?: PlainPanel };

/** The most dates in a job. */
const RUN_LENGTH = 13;

/** Turning normals into scores is most of the work, and dates between two refits repeat it. */
function remembering(copula: Copula): Copula {
  const known = new WeakMap<readonly Float64Array[], Float64Array[]>();
  return {
    names: copula.names,
    shocks: copula.shocks,
    scoresFrom(normals) {
      const scores = known.get(normals) ?? copula.scoresFrom(normals);
      known.set(normals, scores);
      return scores.map((column) => column.slice());
    },
  };
}

/** The forecasts all have one copula. */
async function distressOfDates(specs: readonly ForecastSpec[], { levels, ...rest }: Shared): Promise<DistressRisk[]> {
  const copula = remembering(copulaFrom(specs[0].copula));
  const options = { ...rest, levels: levels && panelFrom(levels), onProgress() {} };
  const risks: DistressRisk[] = [];
  for (const spec of specs) risks.push(await distressRisk(forecastFrom(spec, copula), options));
  return risks;
}

const distressJob = defineJob(import.meta.url, distressOfDates);

function runsOfOneCopula(specs: readonly ForecastSpec[]): ForecastSpec[][] {
  const runs: ForecastSpec[][] = [];
  for (const spec of specs) {
    const run = runs.at(-1);
    if (run && run.length < RUN_LENGTH && isDeepStrictEqual(run[0].copula, spec.copula)) run.push(spec);
    else runs.push([spec]);
  }
  return runs;
}

async function risksOf(
  forecasts: readonly Forecast[],
  options: DistressOptions & PoolOptions,
): Promise<DistressRisk[]> {
  const { signal, onProgress, threads, levels, ...measure } = options;
  const specs = forecasts.flatMap(({ spec }) => spec ?? []);
  if (specs.length === forecasts.length) {
    const shared: Shared = { ...measure, levels: levels && plainPanel(levels) };
    const pool = { label: "Distress", shared, signal, onProgress, threads };
    return (await runJobs(distressJob, runsOfOneCopula(specs), pool)).flat();
  }
  return runTask("Distress", options, async (task) => {
    const risks: DistressRisk[] = [];
    for (const [i, forecast] of forecasts.entries()) {
      risks.push(
        await distressRisk(forecast, {
          ...measure,
          levels,
          ...task.part(i / forecasts.length, (i + 1) / forecasts.length),
        }),
      );
    }
    return risks;
  });
}

/** `distressRisk` for forecasts of ascending dates, all from the same random numbers. */
export async function distressHistory(
  forecasts: readonly Forecast[],
  options: DistressOptions & PoolOptions,
): Promise<DistressHistory> {
  checkOptions("distressHistory", options, [...DISTRESS_OPTIONS, ...POOL_OPTIONS]);
  checkForecasts("distressHistory", forecasts);
  if (options.levels !== undefined) checkPanel("The option levels", options.levels);
  const dates = forecasts.map(({ date }) => date);

  const risks = await risksOf(forecasts, options);
  const provenance = datedProvenance(dates, risks);
  const names = [...new Set(risks.flatMap((risk) => risk.names))];
  const panelOf = (columns: readonly string[], cell: (risk: DistressRisk, name: string) => number | undefined): Panel =>
    buildPanel(
      dates,
      columns.map((name): Column => [name, Float64Array.from(risks, (risk) => cell(risk, name) ?? NaN)]),
      provenance,
    );
  const byFirm = (measure: "probabilities" | "expectedProportions" | "shortfalls"): Panel =>
    panelOf(names, (risk, name) => risk[measure][risk.names.indexOf(name)]?.value);
  return resultOf("distressHistory", {
    risks,
    probabilities: byFirm("probabilities"),
    jointProbabilities: panelOf(
      names.map((_, j) => String(j + 1)),
      (risk, k) => risk.jointProbabilities[Number(k) - 1]?.value ?? 0,
    ),
    expectedProportions: byFirm("expectedProportions"),
    shortfalls: byFirm("shortfalls"),
    medianShortfalls: panelOf(names, (risk, name) => risk.medianShortfalls[risk.names.indexOf(name)]),
    ...provenance,
  });
}
