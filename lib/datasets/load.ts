import { buildPanel, type Column, type Panel, valuesOf } from "../panel/panel.js";
import { isField } from "../panel/read/field-names.js";
import { readPanel } from "../panel/read/read-panel.js";
import type { Reading } from "../panel/read/readings.js";
import { sha256Of } from "../panel/read/sheet.js";
import { defineJob } from "../runtime/job.js";
import { announce } from "../runtime/notices.js";
import { runJobs } from "../runtime/pool.js";
import type { RunOptions } from "../runtime/progress.js";
import { catalogueFile } from "./catalogue.js";
import { DataUnavailable, locateAll, storeFromEnvironment } from "./store.js";

/** One column of a catalogue file, under the name that a study gives it. */
export interface SeriesRequest {
  readonly name: string;
  readonly path: string;
  readonly column: string;
  /** Of a workbook. */
  readonly sheet?: string;
  readonly credit: string;
}

export interface LoadOptions extends RunOptions {
  /** Downloads nothing, as with SYSRISK_OFFLINE=1. */
  readonly offline?: boolean;
}

let onRead: ((readings: readonly Reading[]) => void) | undefined;

/** Sets who is told what each of the catalogue's files gave. */
export function setReadingListener(listener: typeof onRead): void {
  onRead = listener;
}

export function tellOfReadings(readings: readonly Reading[]): void {
  onRead?.(readings);
}

/** Where each catalogue file is on this computer, or the reason why they are not all to be had. */
export async function locateFiles(
  paths: readonly string[],
  options: LoadOptions,
): Promise<Map<string, string> | DataUnavailable> {
  const distinct = [...new Set(paths)];
  try {
    const found = await locateAll(distinct.map(catalogueFile), storeFromEnvironment(options.offline), options);
    return new Map(distinct.map((path, i) => [path, found[i]]));
  } catch (error) {
    if (error instanceof DataUnavailable) return error;
    throw error;
  }
}

interface Table extends Pick<SeriesRequest, "path" | "sheet"> {
  readonly columns: readonly string[];
}

type TableContent = Pick<Panel, "dates" | "notes" | "sources"> & { readonly values: readonly Float64Array[] };

/** The job of one sheet. */
async function readColumns({ path, sheet, columns }: Table): Promise<TableContent> {
  const panel = await readPanel(path, { sheet, columns });
  const { dates, notes, sources } = panel;
  return { dates, notes, sources, values: columns.map((column) => valuesOf(panel, column)) };
}

const columnsJob = defineJob(import.meta.url, readColumns);

/** A panel for each request, or the reason why they are not all to be had. Each sheet of a file is read once. */
export async function loadSeries(
  requests: readonly SeriesRequest[],
  options: LoadOptions,
): Promise<Panel[] | DataUnavailable> {
  const files = await locateFiles(
    requests.map(({ path }) => path),
    options,
  );
  if (files instanceof Error) return files;
  const isSameSheet = (a: SeriesRequest, b: SeriesRequest): boolean => a.path === b.path && a.sheet === b.sheet;
  const firsts = requests.filter((request) => requests.find((other) => isSameSheet(request, other)) === request);
  const tables = firsts.map((first): Table => {
    const columns = requests.filter((other) => isSameSheet(first, other)).map(({ column }) => column);
    return { path: files.get(first.path) ?? first.path, sheet: first.sheet, columns };
  });
  const contents = await runJobs(columnsJob, tables, {
    label: "Reading the data",
    signal: options.signal,
    onProgress: options.onProgress,
  });
  tellOfReadings(
    firsts.map((first, k): Reading => {
      const own = requests.filter((other) => isSameSheet(first, other));
      const fields = own.flatMap(({ column }) => (isField(column) ? column : []));
      const names = own.map(({ name }) => name);
      return { file: first.path, sheet: first.sheet, names, dates: contents[k].dates, fields, remarks: [] };
    }),
  );
  return requests.map((request) => {
    const { name, path, column, credit } = request;
    const k = firsts.findIndex((first) => isSameSheet(request, first));
    const { dates, notes, sources, values } = contents[k];
    return buildPanel(dates, [[name, values[tables[k].columns.indexOf(column)]]], {
      notes,
      sources: [{ ...sources[0], name: path, credit }],
    });
  });
}

/** A panel that is labelled as simulated on everything made from it. Its hash is that of its values. */
export function simulatedPanel(
  name: string,
  seed: number,
  dates: readonly string[],
  columns: readonly Column[],
): Panel {
  const sha256 = sha256Of(JSON.stringify([dates, columns.map(([column, values]) => [column, Array.from(values)])]));
  return buildPanel(dates, columns, {
    sources: [{ name, sha256, kind: "simulated", credit: `simulated, with seed ${seed}.` }],
  });
}

/** Says at once that a study will run on its simulated stand-in, and why. Returns the warning for its outputs. */
export function announceStandIn(failure: Error): string {
  const remedy = 'For real data, run "sysrisk data fetch" online or set SYSRISK_DATA.';
  announce(`This study will run on SIMULATED data, because ${failure.message} ${remedy}`);
  return `The data are simulated, because ${failure instanceof DataUnavailable ? failure.reason : failure.message} ${remedy}`;
}
