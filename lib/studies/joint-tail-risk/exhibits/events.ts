/** The events that the charts of risk mark: the user's own, or the paper's on its own firms. */
import type { DatedEvent } from "../../../exhibits/charts/time-chart.js";
import { ECB_EVENTS } from "../published.js";
import type { Sample } from "../samples.js";

interface Marks {
  readonly events: readonly DatedEvent[];
  readonly notes: readonly string[];
}

const LEHMAN = { date: "2008-09-15", label: "Lehman Brothers" };
const LETTERS = "abcde";
const ECB_NOTE = "LTRO is a longer-term refinancing operation, and OMT are Outright Monetary Transactions.";

function ofThePaper({ data }: Sample, events: readonly DatedEvent[]): readonly DatedEvent[] {
  const isEuroArea = !data.isOwn && !data.truth;
  const { dates } = data.returns;
  return events.filter(({ date }) => isEuroArea && date >= dates[0] && date <= dates[dates.length - 1]);
}

export function namedEvents(sample: Sample): Marks {
  if (sample.settings.events) return { events: sample.settings.events, notes: [] };
  const events = ofThePaper(sample, ECB_EVENTS);
  return { events, notes: events.length > 0 ? [ECB_NOTE] : [] };
}

/** Over many years the ECB's measures lie too close together for their names, so they have letters. */
export function letteredEvents(sample: Sample): Marks {
  if (sample.settings.events) return namedEvents(sample);
  const measures = ofThePaper(sample, ECB_EVENTS);
  const key = measures.map(({ date, label }, k) => `(${LETTERS[k]}) ${label}, ${date}`).join("; ");
  return {
    events: [...ofThePaper(sample, [LEHMAN]), ...measures.map(({ date }, k) => ({ date, label: LETTERS[k] }))],
    notes: key ? [`The ECB's measures: ${key}. ${ECB_NOTE}`] : [],
  };
}
