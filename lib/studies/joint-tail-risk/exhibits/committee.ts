/** The headline in plain words, under any copula. */
import { type TimeLine, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Exhibit, Figure, Table } from "../../../exhibits/exhibit.js";
import * as words from "../../../exhibits/prose/words.js";
import { percentCell, table } from "../../../exhibits/tables/table.js";
import type { DefaultRiskHistory } from "../../../measures/default/history.js";
import { isPresent } from "../../../numerics/vectors.js";
import { firmCount, type Headline, headlineOf, type MainResults } from "../headline.js";
import { halfYearsAround, meanIn, peakOf } from "../lines.js";
import { mainEvents, namedEvents } from "./events.js";
import { MEASURES, type Measure, paneOf } from "./risk.js";
import { basisOfRisk, eventOf, modelNote, probabilitiesNote, thinningNotes } from "./risk-notes.js";

function lineOf(name: string, { risk }: DefaultRiskHistory, measure: Measure): TimeLine {
  return { name, dates: risk.dates, values: risk.column(measure).map((p) => 100 * p) };
}

function riskFigure(headline: Headline): Figure {
  const { sample, fit, history } = headline;
  const { dates } = history.risk;
  const joint = history.risk.column("joint");
  const last = joint.findLastIndex(isPresent);
  const marks = Object.entries({ Highest: peakOf(history), Latest: { date: dates[last], value: joint[last] } }).map(
    ([label, { date, value }]): TimeLine => ({
      name: `${label}: ${words.percent(value)}, ${words.month(date)}`,
      dates: [date],
      values: [100 * value],
      style: "points",
    }),
  );
  return timeChart({
    id: "tail-risk",
    title: `The risk of ${eventOf(sample, "joint")} among ${firmCount(headline)} firms within a year`,
    panes: [
      paneOf(sample, "joint", [{ ...lineOf("Joint risk", history, "joint"), style: "filled" }, ...marks]),
      paneOf(sample, "conditional", [lineOf("Conditional risk", history, "conditional")]),
    ],
    order: ["Joint risk", "Conditional risk", ...marks.map(({ name }) => name)],
    events: mainEvents(sample, dates),
    notes: [probabilitiesNote(sample), [modelNote(fit, history), ...thinningNotes([history])].join(" ")],
    basis: [basisOfRisk(history)],
  });
}

/** None if no event lies within the history. */
function eventsTables({ sample, fit, history }: Headline): Table[] {
  const { dates } = history.risk;
  const { events, notes } = namedEvents(sample);
  const inside = events.filter(({ date }) => date > dates[0] && date <= dates[dates.length - 1]);
  if (inside.length === 0) return [];
  const around = (date: string) =>
    MEASURES.flatMap((measure) => halfYearsAround(date).map((span) => percentCell(meanIn(history, measure, span))));
  return [
    table({
      id: "tail-risk-events",
      title: "Average risk in the half-year before and after each event, in percent",
      columns: [
        "Event",
        "Date",
        ...["Joint risk", "Conditional risk"].flatMap((group) =>
          ["Before", "After"].map((heading) => ({ heading, group })),
        ),
      ],
      rows: inside.map(({ date, label }) => [label, date, ...around(date)]),
      notes: [
        `Joint risk is the probability of ${eventOf(sample, "joint")} within a year, and conditional risk that of ${eventOf(sample, "conditional")} if one firm defaults. A change after an event does not show that the event caused it.`,
        modelNote(fit, history),
        ...notes,
      ],
      basis: [basisOfRisk(history)],
    }),
  ];
}

export function committeeExhibits(headline: Headline): Exhibit[] {
  return [riskFigure(headline), ...eventsTables(headline)];
}

/**
 * The chart of joint and conditional risk for a committee, and a table of both around each event. They name the
 * copula and the method that were used. It takes `{ data, settings, margins, copula, risk }`, with the fit of any
 * copula, and the result of `defaultRiskHistory` under it.
 */
export function riskExhibits(results: MainResults): Exhibit[] {
  return committeeExhibits(headlineOf("riskExhibits", results));
}
