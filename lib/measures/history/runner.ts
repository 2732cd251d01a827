/** The one runner of a measure over dates. */
import type { Forecast } from "../../forecast/forecast.js";
import { receivedForecasts, type SentForecast, sentForecasts, twinOf } from "../../forecast/stored.js";
import { isPanel } from "../../panel/panel.js";
import { type PlainPanel, panelFrom, plainPanel } from "../../panel/plain.js";
import { defineJob, type Job } from "../../runtime/job.js";
import { namesOwnKind } from "../../runtime/kinds.js";
import { type JobOptions, runJobs } from "../../runtime/pool.js";
import { type RunOptions, runTask } from "../../runtime/progress.js";
import { threadCount } from "../../runtime/threads.js";
import type { Measure } from "../entry.js";
import { MEASURES } from "../registry.js";
import type { Step } from "./dated.js";
import { type Row, rowOf } from "./row.js";

/** Runs a job on neighbouring dates, at `most` so many at a time and only those that `belong` together. */
export async function runOnDates<Input, Shared, Output>(
  job: Job<readonly Input[], Shared, Output[]>,
  inputs: readonly Input[],
  { most, belong, ...options }: JobOptions & { shared: Shared; most: number; belong?(a: Input, b: Input): boolean },
): Promise<Output[]> {
  const runs: Input[][] = [];
  for (const input of inputs) {
    const run = runs.at(-1);
    if (run && run.length < most && (belong?.(run[0], input) ?? true)) run.push(input);
    else runs.push([input]);
  }
  return (await runJobs(job, runs, options)).flat();
}

/** For work that no other thread can do. */
export function measureInPlace<Options, Result>(
  compute: (forecast: Forecast, options: Options & RunOptions) => Result | Promise<Result>,
  steps: readonly Step<Options>[],
  run: JobOptions,
): Promise<Result[]> {
  return runTask(run.label ?? "Dates", run, async (task) => {
    const results: Result[] = [];
    for (const [t, { forecast, options }] of steps.entries()) {
      results.push(
        await compute(forecast, { ...(options as Options), ...task.part(t / steps.length, (t + 1) / steps.length) }),
      );
      await task.advance((t + 1) / steps.length);
    }
    return results;
  });
}

interface Request {
  readonly measure: string;
  readonly asRows: boolean;
  readonly fixed: object;
  readonly panels: readonly (readonly [option: string, panel: PlainPanel])[];
}

const apply = (measure: Measure, asRow: boolean, forecast: Forecast, options: object): unknown =>
  asRow ? rowOf(measure, forecast, options) : measure.compute(forecast, options);

async function* measureRun(steps: readonly (SentForecast & { options?: object })[], request: Request) {
  const measure = MEASURES.get("measure", request.measure);
  const panels = Object.fromEntries(request.panels.map(([option, panel]) => [option, panelFrom(panel)]));
  const outputs: unknown[] = [];
  for (const forecast of receivedForecasts(steps)) {
    const options = { ...request.fixed, ...panels, ...steps[outputs.length].options, onProgress() {} };
    yield outputs.push(await apply(measure, request.asRows, forecast, options)) / steps.length;
  }
  return outputs;
}

const measureJob = defineJob(import.meta.url, measureRun);

/** Few enough that threads finish together, and enough that sending the margins costs little. */
const MOST_DATES_IN_A_JOB = 13;

/**
 * A measure's result on each step or, with `asRows`, what a history keeps of it. Every step has the seed of `fixed`,
 * and so the same random numbers. The work stays in place unless other threads can rebuild the measure and forecasts.
 */
export function measureEach<Options extends object, Result, AsRows extends boolean = false>(
  measure: Measure<string, Options, Result>,
  steps: readonly Step<Options>[],
  fixed: Options,
  run: JobOptions & { readonly asRows?: AsRows },
): Promise<(AsRows extends true ? Row : Result)[]>;
export function measureEach(
  measure: Measure,
  steps: readonly Step<object>[],
  fixed: object,
  { asRows = false, ...run }: JobOptions & { readonly asRows?: boolean },
): Promise<unknown[]> {
  const { label = measure.title } = run;
  const most = Math.min(MOST_DATES_IN_A_JOB, Math.ceil(steps.length / threadCount(run.threads)));
  const sent = sentForecasts(steps.map(({ forecast }) => forecast));
  if (sent && !namesOwnKind([measure.name, sent])) {
    const entries = Object.entries(fixed);
    const shared: Request = {
      ...{ measure: measure.name, asRows },
      fixed: Object.fromEntries(entries.filter(([, value]) => !isPanel(value))),
      panels: entries.flatMap(([option, value]) => (isPanel(value) ? [[option, plainPanel(value)] as const] : [])),
    };
    const inputs = sent.map((forecast, t) => ({ ...forecast, options: steps[t].options }));
    return runOnDates(measureJob, inputs, { ...run, label, shared, most, belong: (a, b) => a.margins === b.margins });
  }
  const compute = (forecast: Forecast, options: object) =>
    apply(measure, asRows, twinOf(forecast), { ...fixed, ...options });
  return measureInPlace(compute, steps, { ...run, label });
}
