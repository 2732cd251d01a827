/** Appendix C: Tables 5 and 6, on the banks that both samples have. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import type { Connectedness } from "../../../measures/connectedness.js";
import { sum } from "../../../numerics/vectors.js";
import { mean } from "../../../statistics/summaries.js";
import { compared, type Finding, guess, type Reason, tested, uncompared } from "../../findings.js";
import { PUBLISHED } from "../published.js";
import type { Channels } from "../steps.js";

type Pair = Pick<Channels, "oneFactor" | "factorVine">;
const MODELS = ["oneFactor", "factorVine"] as const;
const { names: SHARED } = PUBLISHED.connectedness;
/** Two standard errors of a correlation of 0.6 in 1,000 days move the total of eight banks by about this much. */
const TOLERANCE = 1;

/** In either form, a row of fewer banks is the same shares scaled to 100 again. */
function totalAmong({ names, values }: Pick<Connectedness, "names" | "values">, banks: readonly string[]): number {
  const places = banks.map((bank) => names.indexOf(bank));
  return mean(places.map((i) => 100 - (100 * values[i][i]) / sum(places.map((j) => values[i][j]))));
}

function totalsOf(ours: Pair, banks: readonly string[]): { paper: number[]; here: number[]; agree: boolean } {
  const paper = MODELS.map((model) => totalAmong({ names: SHARED, values: PUBLISHED.connectedness[model] }, banks));
  const here = MODELS.map((model) => totalAmong(ours[model], banks));
  return { paper, here, agree: here.every((total, k) => Math.abs(total - paper[k]) <= TOLERANCE) };
}

const both = (totals: readonly number[]): string => totals.map((total) => formatNumber(total, 1)).join(" and ");

function totalsFinding(ours: Pair, reading: "inferred" | "printed", reason: Reason): Finding {
  const { paper, here, agree } = totalsOf(ours, SHARED);
  return compared({
    exhibits: ["Table 5", "Table 6"],
    claim:
      "Total connectedness of the eight banks that both samples have, under the one-factor and the factor-vine copula",
    expected: both(paper),
    found: both(here),
    tolerance: `${TOLERANCE} point, about two standard errors from correlations of 1,000 days`,
    holds: agree,
    reason,
    reading,
    isOnDependence: true,
  });
}

export function connectednessFindings(channels: Channels): Finding[] {
  const others = SHARED.filter((bank) => bank !== "CS");
  const reason = totalsOf(channels, others).agree
    ? tested("the totals agree without Credit Suisse, whose spread had just tripled in our source")
    : guess("covariances hang on each bank's volatility on the day, and our quotes differ");
  const impossible = tested("the paper's tables have shares above the bank's own, which Eq. 15 cannot give");
  const { oneFactor, factorVine } = PUBLISHED.totalConnectedness;
  return [
    totalsFinding(channels, "inferred", reason),
    ...(channels.printed ? [totalsFinding(channels.printed, "printed", impossible)] : []),
    uncompared({
      exhibits: ["Table 5", "Table 6"],
      claim: `The two totals are close (${both([oneFactor, factorVine])}), so common factors dominate`,
      why: "a chain of banks without any factor gives close totals too",
    }),
  ];
}
