import { LINEAR_FACTOR_FAMILIES } from "../../copulas/linear-factor/copula.js";
import type { Section } from "../../exhibits/report.js";
import { panelSummary } from "../../exhibits/tables/summaries.js";
import { withError } from "../../exhibits/tables/table.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import type { Simulated } from "../../statistics/simulated.js";
import { findingsSection } from "../findings.js";
import type { StudyOutput } from "../study.js";
import { basisOf, raisedBy, warningsTable } from "./exhibits/common.js";
import { figure3, figure4, marginsTable, table2 } from "./exhibits/copulas.js";
import { agreementTable, figure1, figure2, figures5And6, table1 } from "./exhibits/networks.js";
import { answerFigure, answerTable, table3, table4, table5 } from "./exhibits/risk.js";
import { sensitivityExhibits } from "./exhibits/sensitivity.js";
import { findings } from "./findings.js";
import {
  averageAic,
  centralBanks,
  centralGap,
  countGaps,
  factorOf,
  METHOD_KEYS,
  meanGap,
  nuLabel,
  nuOf,
  readingsOf,
  STRESS,
  tailNormOf,
  underEachNu,
  VAR_95,
  VAR_99,
} from "./rankings.js";
import { type Analysis, banksOf, weightingOf } from "./steps.js";

export const STUDY_NAME: string = "central-sifis";

function summaryOf(analysis: Analysis): string[] {
  const { years, settings } = analysis;
  const last = years.length - 1;
  const counts = readingsOf(analysis).map((reading) => {
    const [pearson, tail, copula] = METHOD_KEYS.map((key) => countGaps(reading, key, VAR_99).above);
    return `With the factor ${factorOf(reading)} and ${nuLabel(nuOf(reading.conditional))}, they do in ${pearson} of ${counted(years.length, "year")} by the Pearson network, in ${tail} by the tail network and in ${copula} by the copula's tails, which name ${centralBanks(reading, last, "C").join(", ")} in ${years[last].year}.`;
  });
  const byNu = underEachNu(analysis).map(
    (reading) => `${countGaps(reading, "C", VAR_99).above} with ${nuLabel(nuOf(reading.conditional))}`,
  );
  return [
    `Do the banks that are most central in the network raise the 99% value at risk of the others by more than simulation noise? ${counts.join(" ")}`,
    `The copula's ranking depends on ν, its degrees of freedom. With the factor ${factorOf(analysis)}, its most central bank raises that risk in this many years: ${byNu.join(", ")}. With ${nuLabel(nuOf(analysis.conditional))}, the mean gap in percentage points is ${withError(meanGap(analysis, "C", VAR_99), 3, 100).text}, with its simulation error in brackets.`,
    `The method is that of Chen and Nasekin (2017), "The systemic risk of central SIFIs", whose numbers name the files of the tables and figures. It covers ${counted(banksOf(years).length, "bank")}, each year from ${years[0].year} to ${years[last].year} on its own. Sizes: ${settings.full ? "full" : "default, with fewer paths and fewer rows in Table 2"}.`,
  ];
}

function sectionsOf(analysis: Analysis): Section[] {
  const { years, data } = analysis;
  return [
    {
      heading: "Do the most central SIFIs raise portfolio risk?",
      text: "Three rankings name each year's most central banks. The risk of the other banks' portfolio is then simulated given each bank in turn.",
      exhibits: [
        ...readingsOf(analysis).flatMap((reading) => [answerFigure(reading), ...answerTable(reading)]),
        ...sensitivityExhibits(analysis),
        ...table3(analysis),
        ...table4(analysis),
        table5(analysis),
      ],
    },
    {
      heading: "Networks",
      text: "Pairs of banks are linked where their returns depend on each other strongly.",
      exhibits: [
        table1(years, data),
        ...figure1(analysis),
        ...figure2(analysis),
        ...figures5And6(analysis, data),
        ...agreementTable(analysis, data),
      ],
    },
    {
      heading: "Factor copulas",
      text: "The market's return and changing volatility are removed from each bank's returns, and one factor ties what is left.",
      exhibits: [...marginsTable(analysis), ...table2(analysis), ...figure3(analysis), figure4(analysis)],
    },
    findingsSection(findings(analysis)),
    {
      heading: "Data and warnings",
      text: "What was read and assumed, and where to take care.",
      exhibits: [warningsTable(analysis), panelSummary(data.returns, "inputs")],
    },
  ];
}

const stored = ({ value, standardError }: Simulated): object => ({ value, standardError });

/** The exhibits and numbers of an analysis, ready for `saveStudy`. */
export function report(analysis: Analysis): StudyOutput {
  const { settings, years, latent, conditional, risks } = analysis;
  const yearly = <T>(of: (y: number) => T): Record<string, T> =>
    Object.fromEntries(years.map(({ year }, y) => [year, of(y)]));
  const used = { ...settings, nu: nuOf(conditional), weights: weightingOf(analysis.data, settings) };
  const sections = sectionsOf(analysis);
  const details = raisedBy(analysis).flatMap(({ year, step, subject, warnings }) =>
    warnings.map((warning) => `${year}, ${[subject, step].join(" ").trim()}: ${warning}`),
  );
  const sources = sections.flatMap(({ exhibits }) => exhibits.flatMap((exhibit) => exhibit.sources));
  return {
    study: STUDY_NAME,
    title: "The systemic risk of central SIFIs",
    settings: used,
    summary: summaryOf(analysis),
    sections,
    ...provenanceOf(basisOf(analysis), { sources, notes: details }),
    estimates: {
      averageAic: Object.fromEntries(
        LINEAR_FACTOR_FAMILIES.map((family) => [family, yearly((y) => averageAic(latent[y], family))]),
      ),
      central: Object.fromEntries(METHOD_KEYS.map((key) => [key, yearly((y) => centralBanks(analysis, y, key))])),
      byNu: Object.fromEntries(
        underEachNu(analysis).map((reading) => [
          nuOf(reading.conditional),
          yearly((y) => {
            const [var99Gap, stressGap] = [VAR_99, STRESS].map((measure) => {
              const gap = centralGap(reading, y, "C", measure);
              return gap ? stored(gap) : null;
            });
            return { central: centralBanks(reading, y, "C"), var99Gap, stressGap };
          }),
        ]),
      ),
      given: yearly((y) =>
        Object.fromEntries(
          conditional[y].map((fit, i) => {
            const [var95, var99, stressReturn] = [VAR_95, VAR_99, STRESS].map((measure) =>
              stored(measure(risks[y][i])),
            );
            return [
              fit.given,
              {
                parameters: { ...fit.parameters, nu: fit.copula.nu },
                aic: fit.aic,
                converged: fit.converged,
                tailNorm: tailNormOf(fit),
                var95,
                var99,
                stressReturn,
              },
            ];
          }),
        ),
      ),
    },
    series: [],
  };
}
