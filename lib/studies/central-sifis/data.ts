/** The replication's inputs: public series for the paper's 28 banks, or the simulated stand-in. */

import { readFileSync } from "node:fs";
import { catalogueFile, packageData } from "../../datasets/catalogue.js";
import { announceStandIn, type LoadOptions, loadSeries, locateFiles, type SeriesRequest } from "../../datasets/load.js";
import { type BankTruth, simulateBanks } from "../../datasets/simulated-banks.js";
import { range } from "../../numerics/vectors.js";
import { toWeekdays } from "../../panel/calendars.js";
import { compounded } from "../../panel/compound.js";
import { joinPanels } from "../../panel/join.js";
import { type Panel, warned, withHistory } from "../../panel/panel.js";
import { splitDelimited } from "../../panel/read/delimited.js";
import { logReturns } from "../../panel/returns.js";
import { onTradingDaysOf } from "../../panel/trading-days.js";
import { frozen } from "../../runtime/freeze.js";
import type { NamedMatrix } from "../../statistics/named-matrix.js";
import { isStaleRemark } from "../../statistics/staleness.js";
import { loadSizes, type Sizes, simulatedSizes } from "./sizes.js";

/** A row of the paper's Table 1, and where its series are. */
export interface Sifi {
  readonly number: number;
  /** The paper's symbol. Its "RBC" is RBS here, as in its Table 3. */
  readonly name: string;
  readonly fullName: string;
  readonly country: string;
  readonly bucket: number;
  /** The log of total assets, and debt over assets: the paper's means for 2007 to 2014. */
  readonly size: number;
  readonly debtRatio: number;
  /** Each name that it has in the Forbes lists. */
  readonly forbesNames: readonly string[];
  readonly path: string;
  readonly column: string;
  readonly sheet?: string;
  readonly capitalisationSheet?: string;
  /** The column holds simple returns, not prices. */
  readonly holdsReturns?: boolean;
  /** The source interpolates prices on holidays, so only the days on which this other bank traded are kept. */
  readonly tradingDaysOf?: string;
}

export interface StudyData {
  /** Daily log returns on every weekday, in each bank's own currency. A holiday has a return of 0. */
  readonly returns: Panel;
  /** One column, "market", of log returns on the same dates. */
  readonly market: Panel;
  /** On the same dates, for the banks that have them. All are in millions of US dollars, so they can be compared. */
  readonly capitalisations?: Panel;
  /** Of every bank, once a year. They come before `capitalisations` as weights. */
  readonly sizes?: Sizes;
  /** The user's own sizes of the banks, which serve as the capitalisations of every year. */
  readonly weights?: Readonly<Record<string, number>>;
  readonly countries: Readonly<Record<string, string>>;
  readonly buckets: Readonly<Record<string, number>>;
  /** By year. Empty for simulated data. */
  readonly authorsAdjacency: Readonly<Record<number, NamedMatrix>>;
  /** For simulated data only. */
  readonly truth?: BankTruth;
  /** Whether there is a paper or a known truth to compare with. */
  readonly isReplication: boolean;
}

export function sifis(): readonly Sifi[] {
  return frozen(packageData<Sifi[]>("sifis"));
}

const YEARS = range(2007, 2015);
const [FROM, TO] = ["2007-01-01", "2014-12-31"];
/** Prices are cut a little wider, for the first return and for markets that close on the last day. */
const [BEFORE, AFTER] = ["2006-12-18", "2015-01-09"];

const credit =
  "public substitutes for the paper's Datastream series, from Francq and Zakoïan, T. Belluzzo, SystemicR, and Bloomberg and Yahoo Finance exports.";

const TOKYO_LIMIT =
  "The Tokyo prices are substitutes from Yahoo Finance. They often stand still, which weakens the Japanese banks' links.";

const isFromTokyo = (path: string): boolean => path.startsWith("japan-banks-tokyo/");

/** Whether the warning only says of the replication's Tokyo prices what their credit says. */
export function repeatsTokyoLimit(warning: string, { sources }: Panel): boolean {
  if (!isStaleRemark(warning) || !sources.some(({ credit }) => credit === TOKYO_LIMIT)) return false;
  return sifis().some(({ name, path }) => isFromTokyo(path) && warning.includes(`"${name}"`));
}

const MARKET: SeriesRequest = {
  name: "market",
  path: "msci-world/^990100-USD-STRD (1).csv",
  column: "Close",
  credit: "MSCI World price index, in US dollars.",
};

function onWeekdays(levels: readonly Panel[]): Panel {
  return toWeekdays(joinPanels(levels));
}

async function loadAdjacency(names: readonly string[], options: LoadOptions): Promise<NamedMatrix[] | Error> {
  const files = await locateFiles(
    YEARS.map((_, i) => `sifi28-adjacency/adjmat${i + 1}.csv`),
    options,
  );
  if (files instanceof Error) return files;
  return [...files].map(([name, path]) => ({
    names,
    values: splitDelimited(name, readFileSync(path), undefined).rows.map(({ cells }) => cells.map(Number)),
    sources: [
      {
        name,
        sha256: catalogueFile(name).sha256,
        kind: "real",
        credit: "The authors' matrices are from S. Nasekin's Quantlet.",
      },
    ],
    warnings: [],
  }));
}

/** Real data from SYSRISK_DATA, the cache or the network. Failing those, simulated data that say so. */
export async function loadData({ seed }: { readonly seed: number }, options: LoadOptions = {}): Promise<StudyData> {
  const banks = sifis();
  const names = banks.map(({ name }) => name);
  const sized = banks.filter((bank) => bank.capitalisationSheet !== undefined);
  const facts = {
    countries: Object.fromEntries(banks.map(({ name, country }) => [name, country])),
    buckets: Object.fromEntries(banks.map(({ name, bucket }) => [name, bucket])),
    authorsAdjacency: {},
    isReplication: true,
  };
  const series = await loadSeries(
    [
      MARKET,
      ...banks.map((bank) => ({ ...bank, credit: isFromTokyo(bank.path) ? TOKYO_LIMIT : credit })),
      ...sized.map((bank) => ({ ...bank, sheet: bank.capitalisationSheet, credit })),
    ],
    options,
  );
  if (series instanceof Error) {
    const simulated = simulateBanks(seed, names);
    const warning = announceStandIn(series);
    return frozen({
      ...facts,
      ...simulated,
      returns: warned(simulated.returns, warning),
      capitalisations: simulated.capitalisations.select(sized.map(({ name }) => name)),
      sizes: simulatedSizes(simulated.capitalisations, YEARS),
    });
  }

  const [market, ...cut] = series.map((panel) => panel.between(BEFORE, AFTER));
  const traded = (panel: Panel, { tradingDaysOf }: Sifi): Panel =>
    tradingDaysOf ? onTradingDaysOf(panel, cut[names.indexOf(tradingDaysOf)]) : panel;
  const prices = banks.map((bank, i) => traded(bank.holdsReturns ? compounded(cut[i]) : cut[i], bank));
  const returns = logReturns(onWeekdays(prices)).between(FROM, TO);
  const real = {
    ...facts,
    market: logReturns(onWeekdays([market])).between(FROM, TO),
    capitalisations: onWeekdays(sized.map((bank, i) => traded(cut[banks.length + i], bank))).between(FROM, TO),
  };
  const matrices = await loadAdjacency(names, options);
  const sizes = await loadSizes(banks, YEARS, options);
  const warnings = [
    ...(matrices instanceof Error
      ? [`There is no comparison with the authors' networks, because ${matrices.message}`]
      : []),
    ...(sizes instanceof Error ? [`Only ${sized.length} banks have a capitalisation, because ${sizes.message}`] : []),
  ];
  return frozen({
    ...real,
    returns: withHistory(returns, { warnings }),
    sizes: sizes instanceof Error ? undefined : sizes,
    authorsAdjacency: matrices instanceof Error ? {} : Object.fromEntries(YEARS.map((year, i) => [year, matrices[i]])),
  });
}
