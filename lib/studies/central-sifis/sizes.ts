/** The banks' market values and total assets, from the yearly Forbes Global 2000 lists. */
import { readFileSync } from "node:fs";
import { catalogueFile } from "../../datasets/catalogue.js";
import { type LoadOptions, locateFiles } from "../../datasets/load.js";
import { buildPanel, columnsOf, type Panel } from "../../panel/panel.js";
import type { Cell } from "../../panel/read/sheet.js";
import { readWorkbook } from "../../panel/read/workbook.js";

/** In millions of US dollars, with a row for each year's end. */
export interface Sizes {
  readonly marketValues: Panel;
  readonly assets: Panel;
}

interface Listed {
  readonly name: string;
  readonly forbesNames: readonly string[];
}

const credit = "Sizes are from the Forbes Global 2000.";

/** A bank's figure under a heading of one list. */
async function readList(name: string, path: string): Promise<(bank: Listed, heading: string) => number> {
  const [{ rows }] = await readWorkbook(name, readFileSync(path), 1);
  const [headings, ...firms]: (readonly Cell[])[] = Array.from(rows, ({ cells }) => cells);
  const company = headings.indexOf("Company");
  return (bank, heading) => {
    const found = firms.filter((cells) => bank.forbesNames.includes(String(cells[company])));
    const value = found.length === 1 ? found[0][headings.indexOf(heading)] : undefined;
    if (typeof value !== "number") throw new Error(`${name} has no single ${heading} for ${bank.name}.`);
    return value;
  };
}

/** Each year takes the list of the following spring, which has that spring's market values and the latest accounts. */
export async function loadSizes(
  banks: readonly Listed[],
  years: readonly number[],
  options: LoadOptions,
): Promise<Sizes | Error> {
  const files = await locateFiles(
    years.map((year) => `forbes-global-2000/forbes-${year + 1}.xlsx`),
    options,
  );
  if (files instanceof Error) return files;
  const lists = await Promise.all([...files].map(([name, path]) => readList(name, path)));
  const panelOf = (heading: string): Panel =>
    buildPanel(
      years.map((year) => `${year}-12-31`),
      banks.map((bank) => [bank.name, Float64Array.from(lists, (figureOf) => figureOf(bank, heading))]),
      {
        sources: [...files.keys()].map((name) => ({ name, sha256: catalogueFile(name).sha256, kind: "real", credit })),
      },
    );
  return { marketValues: panelOf("Market_Value"), assets: panelOf("Assets") };
}

const SIMULATED_LEVERAGE = 15;

/** The stand-in: simulated capitalisations at each year's end, and assets that are a multiple of them. */
export function simulatedSizes(daily: Panel, years: readonly number[]): Sizes {
  const dates = years.map((year) => `${year}-12-31`);
  const ends = dates.map((end) => daily.dates.findLastIndex((date) => date <= end));
  const times = (factor: number): Panel =>
    buildPanel(
      dates,
      columnsOf(daily).map(([name, values]) => [name, Float64Array.from(ends, (t) => factor * values[t])]),
      daily,
    );
  return { marketValues: times(1), assets: times(SIMULATED_LEVERAGE) };
}

/** Table 1's size in each year: the log of total assets in thousands of dollars. */
export function logSizes({ assets }: Sizes, name: string): number[] {
  return assets.column(name).map((millions) => Math.log(1000 * millions));
}
