import { LINEAR_FACTOR_FAMILIES } from "../../copulas/linear-factor/copula.js";
import type { Section } from "../../exhibits/report.js";
import { panelSummary } from "../../exhibits/tables/summaries.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { counted } from "../../runtime/text.js";
import type { Simulated } from "../../statistics/simulated.js";
import { findingsSection } from "../findings.js";
import type { StudyOutput } from "../study.js";
import { commentary } from "./commentary.js";
import { basisOf, raisedBy, warningsTable } from "./exhibits/common.js";
import { figure3, marginsTable, table2 } from "./exhibits/copulas.js";
import { agreementTable, figure1, table1 } from "./exhibits/networks.js";
import { exhibits } from "./exhibits/sections.js";
import { sensitivityExhibits } from "./exhibits/sensitivity.js";
import { findings } from "./findings.js";
import { modelOf, nuOf } from "./model.js";
import {
  averageAic,
  centralBanks,
  centralGap,
  METHOD_KEYS,
  readingsOf,
  STRESS,
  tailNormOf,
  underEachNu,
  VAR_95,
  VAR_99,
} from "./rankings.js";
import { pathsOf } from "./settings.js";
import { type Analysis, banksOf, weightingOf } from "./steps.js";

export const STUDY_NAME: string = "central-sifis";

function summaryOf(analysis: Analysis): string[] {
  const { years, settings } = analysis;
  const { rankings, nu, answer } = commentary(analysis);
  const [verdict, ...details] = answer.replaceAll("**", "").split("\n\n");
  return [
    `Is the 99% value at risk of the other banks higher given the banks that are most central in the network? ${verdict}`,
    ...details,
    `${rankings} ${nu}`.trim(),
    `The method is that of Chen and Nasekin (2017), "The systemic risk of central SIFIs" (systemically important financial institutions), whose numbers name the files of the tables and figures. It covers ${counted(banksOf(years).length, "bank")}, each year from ${years[0].year} to ${years[years.length - 1].year} on its own. The risks are simulated on ${counted(pathsOf(settings), "path")}.`,
  ];
}

function sectionsOf(analysis: Analysis): Section[] {
  const { years, data } = analysis;
  return [
    {
      heading: "Do the most central banks raise portfolio risk?",
      text: "Three rankings name each year's most central banks. The risk of the other banks' portfolio is then simulated given each bank in turn.",
      exhibits: [
        ...readingsOf(analysis).flatMap((reading) => exhibits("gaps", reading)),
        ...sensitivityExhibits(analysis),
        ...exhibits("risks", analysis),
        ...exhibits("rankings", analysis),
      ],
    },
    {
      heading: "Networks",
      text: "Pairs of banks are linked where their returns depend on each other strongly.",
      exhibits: [
        table1(years, data),
        ...figure1(analysis),
        ...exhibits("networks", analysis),
        ...agreementTable(analysis, data),
      ],
    },
    {
      heading: "Factor copulas",
      text: "The market's return and changing volatility are removed from each bank's returns, and one factor ties what is left.",
      exhibits: [...marginsTable(analysis), ...table2(analysis), ...figure3(analysis), ...exhibits("tails", analysis)],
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
  const used = { ...settings, ...modelOf(conditional), weights: weightingOf(analysis.data, settings) };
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
