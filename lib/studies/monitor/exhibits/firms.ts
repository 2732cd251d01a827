/** The firms that matter most. */

import { xyChart } from "../../../exhibits/charts/xy-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed, table, withError } from "../../../exhibits/tables/table.js";
import type { Srisk } from "../../../measures/market/srisk.js";
import type { Measured } from "../../../measures/spillovers/law.js";
import { weightShares } from "../../../measures/weights.js";
import { sum } from "../../../numerics/vectors.js";
import { checkKnown } from "../../../runtime/checks.js";
import { type Simulated, weightedSum } from "../../../statistics/simulated.js";
import type { Fitted } from "../model.js";
import { DISTRESS_SHARE } from "../settings.js";
import { type FirmMeasures, today } from "../steps.js";
import { basisOf, ERRORS_NOTE, type Shown, SYSTEM } from "./common.js";
import { crashInWords, definitions, unitsInWords } from "./definitions.js";

type Steps = Fitted & FirmMeasures;

const WITH_SRISK: Shown = [...SYSTEM, "srisk"];

export interface FirmColumn {
  readonly key: string;
  readonly heading: string;
  readonly unit: string;
  readonly decimals: number;
  /** In the order of the firms, and in the unit. */
  readonly figures: readonly Measured[];
}

export const firmsOf = ({ mes }: Steps): string[] => Object.keys(mes.mes);

const sriskDecimals = ({ srisk }: Srisk): number =>
  Object.values(srisk).some(({ value }) => Math.abs(value) >= 1000) ? 0 : 2;

/** Every measure of the firms. The first is the one by which they are listed. */
export function firmColumns(steps: Steps): FirmColumn[] {
  const { mes, covar, crash, vulnerability } = steps;
  const firms = firmsOf(steps);
  const shares = weightShares(firms, today(steps).weights);
  const scaled = (of: Readonly<Record<string, Measured>>, scale: (j: number) => number = () => 100): Measured[] =>
    firms.map((name, j) => ({ value: of[name].value * scale(j), standardError: of[name].standardError * scale(j) }));
  const exposure = Object.fromEntries(
    vulnerability.names.map((name, j) => [
      name,
      { value: vulnerability.values[j], standardError: vulnerability.standardErrors[j] },
    ]),
  );

  return [
    {
      key: "contribution",
      heading: "Share of the system's shortfall",
      unit: "%",
      decimals: 2,
      figures: scaled(mes.mes, (j) => (100 * shares[j]) / mes.expectedShortfall.value),
    },
    { key: "mes", heading: "MES", unit: "%", decimals: 2, figures: scaled(mes.mes) },
    { key: "deltaCoVaR", heading: "ΔCoVaR", unit: "%", decimals: 2, figures: scaled(covar.deltaCoVaR) },
    { key: "lrmes", heading: "Long-run MES", unit: "%", decimals: 1, figures: scaled(crash.lrmes) },
    ...("srisk" in crash
      ? [
          {
            key: "srisk",
            heading: "SRISK",
            unit: steps.data.settings.money ?? "units of the balance sheets",
            decimals: sriskDecimals(crash),
            figures: scaled(crash.srisk, () => 1),
          },
        ]
      : []),
    {
      key: "vulnerability",
      heading: "Vulnerability",
      unit: "firms",
      decimals: 2,
      figures: scaled(exposure, () => 1 / DISTRESS_SHARE),
    },
  ];
}

/** The firms' positions, largest first. */
export function orderOf({ figures }: FirmColumn): number[] {
  return [...figures.keys()].sort((a, b) => figures[b].value - figures[a].value || 0);
}

const resultsOf = ({ mes, covar, crash, vulnerability }: Steps) => [mes, covar, crash, vulnerability];

export function firmsTable(steps: Steps): Table {
  const [firms, columns] = [firmsOf(steps), firmColumns(steps)];
  const shares = weightShares(firms, today(steps).weights);
  return table({
    id: "firms",
    title: `The firms on ${steps.model.date}, by their share of the system's shortfall`,
    columns: [
      "Firm",
      "Weight, %",
      ...columns.map(({ heading, unit }) =>
        ["%", steps.data.settings.money].includes(unit) ? `${heading}, ${unit}` : heading,
      ),
    ],
    rows: orderOf(columns[0]).map((j) => [
      firms[j],
      fixed(100 * shares[j], 1),
      ...columns.map(({ figures, decimals }) => withError(figures[j], decimals)),
    ]),
    notes: [...definitions(steps), ERRORS_NOTE],
    basis: [basisOf(steps, WITH_SRISK, ...resultsOf(steps))],
  });
}

/** None without groups. */
export function groupsTable(steps: Steps): Table[] {
  const { data, mes, crash } = steps;
  const { labels } = data;
  const { money } = data.settings;
  if (!labels) return [];
  const firms = firmsOf(steps);
  const shares = weightShares(firms, today(steps).weights);
  const groupOf = firms.map((name) => (Object.hasOwn(labels, name) ? labels[name] : "No group"));
  const rows = [...new Set(groupOf)].map((group) => {
    const members = [...firms.keys()].filter((j) => groupOf[j] === group);
    const total = (figures: Readonly<Record<string, Simulated>>, weight: (j: number) => number): Simulated =>
      weightedSum(
        members.map((j) => figures[firms[j]]),
        members.map(weight),
      );
    return [
      group,
      fixed(members.length, 0),
      fixed(100 * sum(members.map((j) => shares[j])), 1),
      withError(
        total(mes.mes, (j) => shares[j] / mes.expectedShortfall.value),
        2,
        100,
      ),
      ...("srisk" in crash
        ? [
            withError(
              total(crash.srisk, (j) => Number(crash.srisk[firms[j]].value > 0)),
              sriskDecimals(crash),
            ),
          ]
        : []),
    ];
  });
  return [
    table({
      id: "groups",
      title: `The groups on ${steps.model.date}`,
      columns: [
        "Group",
        "Firms",
        "Weight, %",
        "Share of the system's shortfall, %",
        ...("srisk" in crash ? [`SRISK of the firms that lack capital${money ? `, ${money}` : ""}`] : []),
      ],
      rows,
      notes: [
        ...("srisk" in crash ? [`SRISK is the capital that would be lacking if ${crashInWords(steps)}.`] : []),
        ERRORS_NOTE,
      ],
      basis: [basisOf(steps, WITH_SRISK, mes, crash)],
    }),
  ];
}

const MOST_BARS = 20;

export function firmsFigure(steps: Steps): Figure {
  const firms = firmsOf(steps);
  const shown = firmColumns(steps)
    .filter(({ key, figures }) => key !== "mes" && figures.some(({ value }) => !Number.isNaN(value)))
    .slice(0, 4);
  return xyChart({
    id: "firms-chart",
    title: `The firms that matter most on ${steps.model.date}`,
    yUnit: "",
    panes: shown.map((column) => {
      const top = orderOf(column).slice(0, MOST_BARS);
      const figures = top.map((j) => column.figures[j]);
      const bars = {
        x: top.map((j) => firms[j]),
        y: figures.map(({ value }) => value),
        errors: figures.map(({ standardError }) => 2 * standardError),
      };
      return { title: `${column.heading}, ${column.unit}`, series: [{ name: "Estimate", style: "bars", ...bars }] };
    }),
    notes: [
      `Long-run MES is a firm's loss${"srisk" in steps.crash ? ", and SRISK the capital that it would lack," : ""} if ${crashInWords(steps)}. ${unitsInWords(steps)} Each pane shows its ${Math.min(MOST_BARS, firms.length)} highest firms, with two simulation errors either way.`,
    ],
    basis: [basisOf(steps, WITH_SRISK, ...resultsOf(steps))],
  });
}

/** Each measure's rank of some firms, or of all, with the ranks that simulation noise cannot tell from it. */
export function ranksTable(steps: Steps, chosen?: readonly string[]): Table {
  const [firms, columns] = [firmsOf(steps), firmColumns(steps)];
  checkKnown("ranksTable", chosen ?? [], firms);
  const cell = ({ figures }: FirmColumn, j: number) => {
    const { value, standardError } = figures[j];
    const rank = (margin: number): number =>
      1 +
      figures.filter(
        (other, k) => k !== j && other.value - value > margin * Math.hypot(standardError, other.standardError),
      ).length;
    if (Number.isNaN(value)) return fixed(NaN, 0);
    return { value: rank(0), text: rank(2) === rank(-2) ? `${rank(0)}` : `${rank(0)} (${rank(2)}–${rank(-2)})` };
  };
  return table({
    id: "ranks",
    title: `Where each measure ranks ${chosen ? chosen.join(", ") : "the firms"} among ${firms.length}`,
    columns: ["Firm", ...columns.map(({ heading }) => heading)],
    rows: (chosen?.map((name) => firms.indexOf(name)) ?? orderOf(columns[0])).map((j) => [
      firms[j],
      ...columns.map((column) => cell(column, j)),
    ]),
    notes: [
      `As of ${steps.model.date}. Rank 1 is the highest value. In brackets are the ranks within two simulation errors. The crash is one in which ${crashInWords(steps)}.`,
    ],
    basis: [basisOf(steps, WITH_SRISK, ...resultsOf(steps))],
  });
}
