/** The events that the charts of risk mark: the user's own, or the paper's on its own firms. */
import type { DatedEvent } from "../../../exhibits/charts/time-chart.js";
import { ECB_EVENTS } from "../published.js";
import type { Sample } from "../samples.js";

interface Marks {
  readonly events: readonly DatedEvent[];
  readonly notes: readonly string[];
}

const LEHMAN = { date: "2008-09-15", label: "Lehman Brothers" };
/** Over many years the ECB's measures lie too close together for each to be named. */
const MAIN_EVENTS = [LEHMAN, ECB_EVENTS[2]];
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

/** For a chart of the whole history, whose dates are given. */
export function mainEvents(sample: Sample, dates: readonly string[]): readonly DatedEvent[] {
  const events = sample.settings.events ?? ofThePaper(sample, MAIN_EVENTS);
  return events.filter(({ date }) => date >= dates[0] && date <= dates[dates.length - 1]);
}
