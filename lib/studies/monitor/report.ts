import type { Section } from "../../exhibits/report.js";
import { formatNumber } from "../../exhibits/tables/table.js";
import type { SystemRisk } from "../../measures/market/system-risk.js";
import { buildPanel, type Column, renamed } from "../../panel/panel.js";
import { counted, percent, quoted } from "../../runtime/text.js";
import type { StudyOutput } from "../study.js";
import { concernsOf } from "./concerns/all.js";
import { backtestInWords } from "./concerns/backtest.js";
import { backtestExhibits, distrustTable, marginsTable } from "./exhibits/checks.js";
import { basisOf, levelOf, SYSTEM } from "./exhibits/common.js";
import { boundsNote, crashInWords, sriskInWords } from "./exhibits/definitions.js";
import { firmColumns, firmsFigure, firmsOf, firmsTable, groupsTable, orderOf, ranksTable } from "./exhibits/firms.js";
import { scenarioInWords, scenarioTable } from "./exhibits/scenario.js";
import { GAUGES, gaugeValues, historyFigure, standing, todayTable } from "./exhibits/today.js";
import type { Analysis } from "./steps.js";

export const STUDY_NAME: string = "monitor";

function firmsInWords(analysis: Analysis): string {
  const [firms, columns] = [firmsOf(analysis), firmColumns(analysis)];
  const top = orderOf(columns[0]).slice(0, 3);
  const share = top.reduce((total, j) => total + columns[0].figures[j].value, 0);
  const opening = `${quoted(top.map((j) => firms[j]))} contribute most to that loss, ${share.toFixed(0)}% together.`;
  const { crash } = analysis;
  const shortfalls = columns.find(({ key }) => key === "srisk");
  if (!shortfalls || !("total" in crash) || Number.isNaN(crash.total.value)) return opening;
  const short = orderOf(shortfalls)
    .filter((j) => shortfalls.figures[j].value > 0)
    .map((j) => firms[j]);
  const lack =
    short.length === 0
      ? "no firm would lack capital"
      : `${counted(short.length, "firm")} would lack capital of ${formatNumber(crash.total.value, shortfalls.decimals)} in all (in ${analysis.data.settings.money ?? "the units of the balance sheets"}), led by ${quoted(short.slice(0, 3))}`;
  return `${opening} By SRISK, if ${crashInWords(analysis)}, ${lack}.`;
}

function modelInWords({ model: { margins, dependence, fittedThrough } }: Analysis): string {
  const volatility = new Set(margins.names.map((name) => margins.fits[name].description));
  const copula = dependence.description ? ` The copula is: ${dependence.description}.` : "";
  return `The model was fitted from ${margins.uniforms.dates[0]} to ${fittedThrough}. Each firm's volatility follows ${[...volatility].join(", or ")}.${copula}`;
}

function summaryOf(analysis: Analysis): string[] {
  const { data, model, history } = analysis;
  const shortfall = gaugeValues(history, "expectedShortfall").at(-1) ?? NaN;
  const count = firmsOf(analysis).length;
  const comparison =
    history.dates.length > 1
      ? `That is higher than on ${percent(standing(history, "expectedShortfall"))} of dates since ${history.dates[0]}.`
      : "There is no earlier date to compare that with.";
  return [
    `On ${model.date}, the ${counted(count, "firm")} could expect to lose ${percent(shortfall, 1)} of their value on a bad ${data.period.name}, one beyond the ${levelOf(analysis)} value at risk. ${comparison}`,
    firmsInWords(analysis),
    scenarioInWords(analysis),
    backtestInWords(analysis),
    modelInWords(analysis),
  ];
}

function sectionsOf(analysis: Analysis): Section[] {
  return [
    {
      heading: "Risk today against its history",
      text: "How much the firms together could lose, and how likely many are to have a bad spell at once.",
      exhibits: [historyFigure(analysis), todayTable(analysis)],
    },
    {
      heading: "The firms that matter most",
      text: [
        "The measures ask different questions, and so rank the firms differently. Size counts in the share of the shortfall, and leverage in SRISK alone.",
        ...("srisk" in analysis.crash ? [sriskInWords(analysis)] : []),
        boundsNote(analysis),
      ].join(" "),
      exhibits: [firmsFigure(analysis), firmsTable(analysis), ranksTable(analysis), ...groupsTable(analysis)],
    },
    { heading: "The worst plausible scenario", text: scenarioInWords(analysis), exhibits: [scenarioTable(analysis)] },
    {
      heading: "How well the model fits",
      text: backtestInWords(analysis),
      exhibits: [...backtestExhibits(analysis), marginsTable(analysis)],
    },
    {
      heading: "What to distrust",
      text: "Doubts about the data and the model, and the checks of each series.",
      exhibits: [distrustTable(analysis), analysis.data.inspection],
    },
  ];
}

/** The exhibits, numbers and model of an analysis, ready for `saveStudy`. */
export function report(analysis: Analysis): StudyOutput {
  const { data, model, history, backtest, mes, covar, crash, vulnerability, worst } = analysis;
  const gauges = Object.keys(GAUGES) as (keyof SystemRisk)[];
  const series = gauges.flatMap((gauge): Column[] => [
    [gauge, Float64Array.from(gaugeValues(history, gauge))],
    [`${gauge}/standardError`, Float64Array.from(history.risks, (risk) => GAUGES[gauge](risk).standardError)],
  ]);
  const firms = firmsOf(analysis);
  const basis = basisOf(analysis, [...SYSTEM, "srisk", "backtest", "measure"], mes, covar, crash, vulnerability, worst);
  return {
    study: STUDY_NAME,
    title: `Systemic risk on ${model.date}`,
    settings: data.settings,
    summary: summaryOf(analysis),
    sections: sectionsOf(analysis),
    ...basis,
    // The warnings name only the firms that matter most, so the appendix has the fits' own words on every firm.
    notes: [...basis.notes, ...model.warnings.filter((warning) => !basis.warnings.includes(warning))],
    estimates: {
      date: model.date,
      fittedThrough: model.fittedThrough,
      leftOut: data.leftOut,
      sharesOfValue: [mes, covar, worst].every(({ sharesOfValue }) => sharesOfValue),
      crash: {
        loss: crash.crash,
        horizon: crash.horizon,
        market: crash.market ?? null,
        probability: { value: crash.crashProbability.value, standardError: crash.crashProbability.standardError },
      },
      firms: Object.fromEntries(
        firmColumns(analysis).map(({ key, unit, figures }) => {
          const scale = unit === "%" ? 0.01 : 1;
          const stored = figures.map(({ value, standardError }, j) => [
            firms[j],
            { value: scale * value, standardError: scale * standardError },
          ]);
          return [key, Object.fromEntries(stored)];
        }),
      ),
      scenario: worst.scenario,
      backtest: backtest?.tests.map(({ sources, notes, ...test }) => test) ?? null,
      concerns: concernsOf(analysis).map(({ subject, text, warns }) => ({
        subject,
        concern: text,
        isWarning: warns !== undefined,
      })),
    },
    series: [
      buildPanel(history.dates, series),
      ...(backtest ? [renamed(backtest.series, (name) => `backtest/${name}`)] : []),
    ],
    model,
  };
}
