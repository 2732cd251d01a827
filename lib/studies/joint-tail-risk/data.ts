/** The replication's inputs: public series for euro-area financial firms, or the simulated stand-in. */
import { packageData } from "../../datasets/catalogue.js";
import { announceStandIn, type LoadOptions, loadSeries, type SeriesRequest } from "../../datasets/load.js";
import { type FirmTruth, simulateFirms } from "../../datasets/simulated-firms.js";
import { toWeekly } from "../../panel/calendars.js";
import { compounded } from "../../panel/compound.js";
import { joinPanels } from "../../panel/join.js";
import { type Panel, warned } from "../../panel/panel.js";
import { logReturns } from "../../panel/returns.js";
import { checkKnown } from "../../runtime/checks.js";
import { frozen } from "../../runtime/freeze.js";
import { type CreditData, type CreditSeries, loadCredit, simulatedCredit } from "./credit-data.js";
import { DEVIATIONS } from "./published.js";
import type { Settings } from "./settings.js";

export type Grouping = Readonly<Record<string, string>>;

export interface StudyData {
  /** Weekly log returns of all firms of both samples. */
  readonly returns: Panel;
  /** The names of the small sample and of the large panel. */
  readonly core: readonly string[];
  readonly firms: readonly string[];
  /** Each firm's block, in each model of more than one block. */
  readonly groupings: readonly Grouping[];
  readonly fullNames: Readonly<Record<string, string>>;
  /** The user's own. Without them, they come from equity volatility. */
  readonly probabilities?: Panel;
  /** For the banks that have them, the inputs of two other kinds of default probability. */
  readonly credit?: CreditData;
  /** True for the user's own files. */
  readonly isOwn?: boolean;
  /** For simulated data only. */
  readonly truth?: FirmTruth;
  /** Whether these are the real data of the paper's sample, so that its values can stand beside ours. */
  readonly isPaperSample: boolean;
}

interface Firm extends CreditSeries {
  readonly fullName: string;
  readonly country: string;
  /** Where it comes from the file of daily simple returns. */
  readonly returnsColumn?: string;
}

/** The paper's 762 weeks. */
const [FROM, TO] = ["1999-01-08", "2013-08-09"];
const TEN_BANKS = Object.keys(DEVIATIONS);
const BLOCKS: Grouping = { ES: "ES, IT", IT: "ES, IT", GR: "GR, IE, PT", IE: "GR, IE, PT", PT: "GR, IE, PT" };

function requestFor({ name, returnsColumn }: Firm): SeriesRequest {
  return returnsColumn
    ? {
        name,
        path: "europe72-returns/data_stock_returns.rda",
        column: returnsColumn,
        credit: "Other firms from the R package SystemicR, in place of the paper's.",
      }
    : {
        name,
        path: `europe50-banks/${name}/prices.csv`,
        column: "PX_LAST",
        credit: "Banks' prices from a public Bloomberg export.",
      };
}

/** The samples that the settings choose. The small one need not lie inside the large one. */
export function chosenFirms(
  known: readonly string[],
  usualCore: readonly string[],
  chosen: Pick<Partial<Settings>, "core" | "firms">,
): Pick<StudyData, "core" | "firms"> & { names: string[] } {
  const { core = usualCore, firms = known } = chosen;
  checkKnown("core", core, known);
  checkKnown("firms", firms, known);
  return { core, firms, names: known.filter((name) => core.includes(name) || firms.includes(name)) };
}

/** Real data from SYSRISK_DATA, the cache or the network. Failing those, simulated data that say so. */
export async function loadData(settings: Settings, options: LoadOptions = {}): Promise<StudyData> {
  const { from = FROM, to = TO } = settings;
  const all = packageData<Firm[]>("euro-firms");
  const known = all.map(({ name }) => name);
  const { names, ...samples } = chosenFirms(known, TEN_BANKS, settings);
  const firms = all.filter(({ name }) => names.includes(name));
  const byName = (of: (firm: Firm) => string): Grouping =>
    Object.fromEntries(firms.map((firm) => [firm.name, of(firm)]));
  const groupings = [
    byName(({ country }) => (country in BLOCKS ? "stressed" : "not stressed")),
    byName(({ country }) => BLOCKS[country] ?? "not stressed"),
  ];
  const series = await loadSeries(firms.map(requestFor), options);
  if (series instanceof Error) {
    const { returns, truth } = simulateFirms(settings.seed, known, TEN_BANKS);
    const cut = warned(returns.select(names).between(from, to), announceStandIn(series));
    const credit = simulatedCredit(firms, returns, settings.seed);
    return frozen({ ...samples, groupings, fullNames: {}, returns: cut, credit, truth, isPaperSample: false });
  }
  const weekly = series.map((panel, i) => toWeekly(firms[i].returnsColumn ? compounded(panel) : panel));
  return frozen({
    ...samples,
    groupings,
    fullNames: byName(({ fullName }) => fullName),
    returns: logReturns(joinPanels(weekly)).between(from, to),
    credit: await loadCredit(firms, series, options),
    isPaperSample: from === FROM && to === TO && !settings.core && !settings.firms,
  });
}
