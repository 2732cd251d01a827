/** CDS spreads and balance sheets, which give default probabilities for some of the large panel's banks. */
import { type LoadOptions, loadSeries, type SeriesRequest } from "../../datasets/load.js";
import { simulateCredit } from "../../datasets/simulated-credit.js";
import { currentOn } from "../../measures/history/dated.js";
import { isPresent } from "../../numerics/vectors.js";
import { toWeekly } from "../../panel/calendars.js";
import { joinPanels } from "../../panel/join.js";
import { buildPanel, type Panel, valuesOf } from "../../panel/panel.js";

/** What `data/euro-firms.json` says of a firm's series. */
export interface CreditSeries {
  readonly name: string;
  readonly spreadsColumn?: string;
  readonly hasBalanceSheet?: boolean;
}

/** Weekly panels. A part is absent if no chosen firm has it, or with a warning if its files are not to be had. */
export interface CreditData {
  /** In basis points. */
  readonly spreads?: Panel;
  /** The market value of equity, and total liabilities, in one unit. */
  readonly equity?: Panel;
  readonly debt?: Panel;
  readonly warnings: readonly string[];
}

const spreadsRequest = ({ name, spreadsColumn = name }: CreditSeries): SeriesRequest => ({
  name,
  path: "cds-eu-banks/euro_sub.csv",
  column: spreadsColumn,
  credit: "Subordinated CDS spreads from Dimitrov and van Wijnbergen.",
});

const sheetRequests = ({ name }: CreditSeries): SeriesRequest[] =>
  ["HISTORICAL_MARKET_CAP", "BS_TOT_LIAB2"].map((column) => ({
    name,
    path: `europe50-balance-sheets/${name}/datas.csv`,
    column,
    credit: "Balance sheets from a public Bloomberg export.",
  }));

/** The source gives the capitalisation only as of each report. From there to the next, it moves with the price. */
export function marketValue(reported: Panel, prices: Panel): Panel {
  const [name] = reported.names;
  const [[, price]] = currentOn(prices, reported.dates);
  let [last, shares] = [NaN, NaN];
  const values = valuesOf(reported, name).map((value, t) => {
    if (value > 0 && value !== last && isPresent(price[t])) [last, shares] = [value, value / price[t]];
    return shares * price[t];
  });
  const notes = ["Between two reports, the market value of equity moves with the share price."];
  return buildPanel(reported.dates, [[name, values]], reported, prices, { notes });
}

/** The source has a zero or a blank where it lacks a report. */
export function lastReported(liabilities: Panel): Panel {
  const [name] = liabilities.names;
  let [last, carried] = [NaN, 0];
  const values = valuesOf(liabilities, name).map((value) => {
    if (value > 0) last = value;
    else if (isPresent(last)) carried++;
    return last;
  });
  const notes =
    carried > 0 ? [`"${name}" lacks its liabilities on ${carried} days, which take the last report's.`] : [];
  return buildPanel(liabilities.dates, [[name, values]], liabilities, { notes });
}

const weekly = (panels: readonly Panel[]): Panel | undefined =>
  panels.length > 0 ? joinPanels(panels.map((panel) => toWeekly(panel))) : undefined;

/** `prices` are daily, one panel for each firm. The rest of the study does not need these files, and goes on without. */
export async function loadCredit(
  firms: readonly CreditSeries[],
  prices: readonly Panel[],
  options: LoadOptions,
): Promise<CreditData> {
  const warnings: string[] = [];
  const load = async (what: string, requests: readonly SeriesRequest[]): Promise<Panel[]> => {
    const panels = requests.length > 0 ? await loadSeries(requests, options) : [];
    if (!(panels instanceof Error)) return panels;
    warnings.push(
      `There are no default probabilities from ${what}, because ${panels.reason} Run "sysrisk data fetch" online.`,
    );
    return [];
  };
  const spreads = await load("CDS spreads", firms.filter(({ spreadsColumn }) => spreadsColumn).map(spreadsRequest));
  const sheets = await load("balance sheets", firms.filter((firm) => firm.hasBalanceSheet).flatMap(sheetRequests));
  const [capitalisations, liabilities] = [0, 1].map((place) => sheets.filter((_, k) => k % 2 === place));
  const pricesOf = ({ names: [name] }: Panel): Panel => prices[firms.findIndex((firm) => firm.name === name)];
  return {
    spreads: weekly(spreads),
    equity: weekly(capitalisations.map((reported) => marketValue(reported, pricesOf(reported)))),
    debt: weekly(liabilities.map(lastReported)),
    warnings,
  };
}

/** The stand-in has these series for the same firms as the real data. */
export function simulatedCredit(firms: readonly CreditSeries[], returns: Panel, seed: number): CreditData {
  const all = simulateCredit(seed, returns);
  const among = (panel: Panel, has: (firm: CreditSeries) => unknown): Panel | undefined =>
    firms.some(has) ? panel.select(firms.filter(has).map(({ name }) => name)) : undefined;
  return {
    spreads: among(all.spreads, (firm) => firm.spreadsColumn),
    equity: among(all.equity, (firm) => firm.hasBalanceSheet),
    debt: among(all.debt, (firm) => firm.hasBalanceSheet),
    warnings: [],
  };
}
