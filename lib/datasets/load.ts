import { buildPanel, type Column, type Panel, valuesOf } from "../panel/panel.js";
import { readPanel } from "../panel/read/read-panel.js";
import { sha256Of } from "../panel/read/sheet.js";
import type { RunOptions } from "../runtime/progress.js";
import { catalogueFile } from "./catalogue.js";
import { DataUnavailable, locateAll, storeFromEnvironment } from "./store.js";

/** One column of a catalogue file, under the name that a study gives it. */
export interface SeriesRequest {
  readonly name: string;
  readonly path: string;
  readonly column: string;
  readonly credit: string;
}

export interface LoadOptions extends RunOptions {
  /** Downloads nothing, as with SYSRISK_OFFLINE=1. */
  readonly offline?: boolean;
}

/** A panel for each request, or the reason why they are not all to be had. */
export async function loadSeries(
  requests: readonly SeriesRequest[],
  options: LoadOptions,
): Promise<Panel[] | DataUnavailable> {
  let paths: string[];
  try {
    paths = await locateAll(
      requests.map(({ path }) => catalogueFile(path)),
      storeFromEnvironment(options.offline),
      options,
    );
  } catch (error) {
    if (error instanceof DataUnavailable) return error;
    throw error;
  }
  return Promise.all(
    requests.map(async ({ name, path, column, credit }, i) => {
      const panel = await readPanel(paths[i], { columns: [column] });
      const sources = [{ ...panel.sources[0], name: path, credit }];
      return buildPanel(panel.dates, [[name, valuesOf(panel, column)]], { notes: panel.notes, sources });
    }),
  );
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
