/** Sections 5.1 and 5.2: the spreads and their margins. */
import { formatNumber } from "../../../exhibits/tables/table.js";
import type { MarginFit, Margins } from "../../../margins/fit-margins.js";
import { argMax, isPresent, range } from "../../../numerics/vectors.js";
import { imputeGaps } from "../../../panel/impute.js";
import { columnsOf, valuesOf } from "../../../panel/panel.js";
import { describeSeries } from "../../../statistics/descriptives.js";
import { augmentedDickeyFuller } from "../../../statistics/hypothesis-tests.js";
import { mean } from "../../../statistics/summaries.js";
import { compared, type Finding, guess, type Reason, tested, uncompared } from "../../findings.js";
import type { Sample } from "../data.js";
import { correlationsOf, LAGS } from "../exhibits/spreads.js";
import { logChanges } from "../margins.js";
import { groupsOf } from "../models.js";
import { PUBLISHED } from "../published.js";
import type { AnyAnalysis } from "../steps.js";

export const OTHER_DATA: Reason = guess("the banks and years differ");

function peaksFinding(sample: Sample): Finding {
  const spreads = imputeGaps(sample.spreads);
  const peaks = groupsOf(sample).map(({ name, banks }) => {
    const columns = banks.map((bank) => valuesOf(spreads, bank));
    const averages = spreads.dates.map((_, t) => mean(columns.map((values) => values[t]).filter(isPresent)));
    return { name, date: spreads.dates[argMax(averages)] };
  });
  return compared({
    exhibits: ["Figure 5"],
    claim: "Each region's average spread is highest in the global financial crisis",
    expected: "both regions",
    found: peaks.map(({ name, date }) => `${name} ${date.slice(0, 7)}`).join(", "),
    tolerance: "a peak before 2010",
    holds: peaks.every(({ date }) => date < "2010"),
    reason: guess("only two of our five European banks are the paper's"),
  });
}

function changesFinding(sample: Sample): Finding {
  const columns = columnsOf(logChanges(sample)).map(([, values]) => values.filter(isPresent));
  const alike = columns.filter((values) => {
    const { ljungBox, arch } = describeSeries(values, { lags: LAGS });
    return (
      ljungBox.pValue < 0.005 && arch.pValue < 0.005 && augmentedDickeyFuller(values, { lags: LAGS }).pValue < 0.015
    );
  });
  return compared({
    exhibits: ["Table 2", "Figure 6"],
    claim: "The changes are stationary and autocorrelated, and their volatility clusters",
    expected: "15 of 15",
    found: `${alike.length} of ${columns.length}`,
    tolerance: "every bank's three p-values round to the paper's or less",
    holds: alike.length === columns.length,
    reason: OTHER_DATA,
  });
}

function correlationsFinding(sample: Sample): Finding {
  const { names, values } = correlationsOf(sample);
  const [within, across] = [true, false].map((same) =>
    mean(
      names.flatMap((a, i) =>
        range(0, i)
          .filter((j) => (sample.groups[a] === sample.groups[names[j]]) === same)
          .map((j) => values[i][j]),
      ),
    ),
  );
  const error = 1 / Math.sqrt(sample.spreads.dates.length);
  return compared({
    exhibits: ["Figure 7"],
    claim: "Correlations are higher within regions than across",
    expected: "two regional blocks",
    found: `${formatNumber(within, 2)} against ${formatNumber(across, 2)}`,
    tolerance: `a gap above ${formatNumber(2 * error, 2)}, two standard errors of a correlation`,
    holds: within - across > 2 * error,
    reason: OTHER_DATA,
    isOnDependence: true,
  });
}

/** The banks that no test rejects, at 5% for all the tests together. */
function passing({ names, diagnostics }: Margins<MarginFit>): number {
  const pValuesOf = (name: string): number[] => Object.values(diagnostics[name]).map(({ pValue }) => pValue);
  const level = 0.05 / names.flatMap(pValuesOf).length;
  return names.filter((name) => pValuesOf(name).every((p) => p > level)).length;
}

function testsFinding(margins: Margins<MarginFit>, quotes: string, reason: Reason): Finding {
  return compared({
    exhibits: ["Section 5.2"],
    claim: `The margins pass their six tests, ${quotes}`,
    expected: "15 of 15",
    found: `${passing(margins)} of ${margins.names.length}`,
    tolerance: "no rejection, at 5% for all the tests together (Bonferroni)",
    holds: passing(margins) === margins.names.length,
    reason,
  });
}

function marginFindings({ margins, further }: Pick<AnyAnalysis, "margins" | "further">): Finding[] {
  const { names, fits } = margins;
  const imputed = further?.imputedMargins;
  const negative = names.filter((name) => fits[name].parameters.gamma < 0).length;
  const isCured = imputed && 2 * (passing(imputed) - passing(margins)) > names.length;
  const asymmetry = {
    exhibits: ["Section 5.2"],
    claim: "Falls in spreads raise volatility less than rises do (γ < 0)",
    expected: "14 of 15",
  };
  return [
    fits[names[0]].description.includes("GJR")
      ? compared({
          ...asymmetry,
          found: `${negative} of ${names.length}`,
          tolerance: "at most one exception, as in the paper",
          holds: negative >= names.length - 1,
          reason: OTHER_DATA,
        })
      : uncompared({ ...asymmetry, why: "the margins that were fitted have no such parameter" }),
    testsFinding(
      margins,
      "on the quotes as they are",
      isCured
        ? tested("stale quotes, since most banks pass once those are imputed")
        : guess("stale quotes give many changes of exactly zero"),
    ),
    ...(imputed ? [testsFinding(imputed, "with stale quotes imputed", guess("imputed changes are too smooth"))] : []),
  ];
}

export function spreadFindings(analysis: Pick<AnyAnalysis, "data" | "margins" | "further">): Finding[] {
  const { main, recent, european } = analysis.data;
  const held = [main, recent, european].flatMap((sample) => sample?.spreads.names ?? []);
  const count = PUBLISHED.banks.filter((bank) => held.includes(bank)).length;
  return [
    uncompared({
      exhibits: ["Table 1"],
      claim: "The banks",
      why: `it is a list, and our samples hold ${count} of its 15 banks for part of its years`,
    }),
    peaksFinding(main),
    changesFinding(main),
    correlationsFinding(main),
    ...marginFindings(analysis),
    uncompared({
      exhibits: ["Table 7", "Figure 10"],
      claim: "The spreads of Appendix D, and their imputation",
      why: "ours are subordinated, and of other banks and dates",
    }),
  ];
}
