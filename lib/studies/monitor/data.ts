/** Twenty US financial firms, Lehman among them, or a simulated stand-in where their file cannot be had. */
import { announceStandIn, type LoadOptions, locateFiles, tellOfReadings } from "../../datasets/load.js";
import { simulateBanks } from "../../datasets/simulated-banks.js";
import { range } from "../../numerics/vectors.js";
import { buildPanel, type Column, columnsOf, type Panel, warned } from "../../panel/panel.js";
import { type FirmValues, readCapitalisations, readLiabilities } from "../../panel/read/firm-values.js";
import { readFiles } from "../../panel/read/read-panel.js";
import { runTask } from "../../runtime/progress.js";
import type { Extras } from "./own-data.js";

export interface Example extends Required<Extras> {
  readonly prices: Panel;
}

const PATH = "belluzzo-us20/Example_Large.xlsx";
const CREDIT = "prices, capitalisations and balance sheets compiled by Tommaso Belluzzo (SystemicRisk, Apache-2.0).";
/** As in the workbook's sheet of groups. */
const SECTORS = {
  Insurers: ["AIG", "ALL", "BRK", "MET", "PRU"],
  "Investment banks": ["BAC", "C", "GS", "JPM", "LEH", "MS"],
  "Commercial banks": ["AXP", "BK", "COF", "PNC", "STT", "USB", "WFC"],
  "Mortgage agencies": ["FMCC", "FNMA"],
};
const GROUPS = Object.fromEntries(
  Object.entries(SECTORS).flatMap(([sector, firms]) => firms.map((firm) => [firm, sector])),
);

function simulatedExample(seed: number, reason: Error): Example {
  const names = range(1, 13).map((number) => `Bank ${number}`);
  const { returns, capitalisations } = simulateBanks(seed, names);
  const prices = columnsOf(capitalisations).map(
    ([name, sizes]): Column => [name, sizes.map((size) => (100 * size) / sizes[0])],
  );
  return {
    prices: warned(buildPanel(returns.dates, prices, returns), announceStandIn(reason)),
    groups: Object.fromEntries(names.map((name, j) => [name, j % 2 === 0 ? "North" : "South"])),
    weights: capitalisations,
    liabilities: Object.fromEntries(names.map((name, j) => [name, (5 + j) * capitalisations.column(name)[0]])),
  };
}

/**
 * The prices, groups, capitalisations and liabilities of twenty US financial firms from 2001 to 2019, with amounts in
 * millions of US dollars. Where their file cannot be had it gives twelve simulated banks, drawn by `seed`, and every
 * result made from them says so.
 */
export async function loadExample({
  seed = 1,
  ...options
}: LoadOptions & { readonly seed?: number } = {}): Promise<Example> {
  const files = await locateFiles([PATH], options);
  if (files instanceof Error) return simulatedExample(seed, files);
  const [file, names] = [files.get(PATH) ?? PATH, Object.keys(GROUPS)];
  return runTask("Reading the data", options, async (task) => {
    const { panel: read, readings } = await readFiles([file], { sheet: "Shares", columns: names });
    tellOfReadings(readings);
    const sources = [{ ...read.sources[0], name: PATH, credit: CREDIT }];
    const credited = (values: FirmValues): FirmValues => ({ ...values, sources });
    await task.advance(0.7);
    const weights = credited(await readCapitalisations(file, names));
    await task.advance(0.9);
    return {
      prices: buildPanel(read.dates, columnsOf(read), { notes: read.notes, sources }),
      groups: GROUPS,
      weights,
      liabilities: credited(await readLiabilities(file, names)),
    };
  });
}
