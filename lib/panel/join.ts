import { isPresent } from "../numerics/vectors.js";
import { checkChoice, checkOptions } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { counted } from "../runtime/text.js";
import { buildPanel, checkPanel, columnsOf, type Panel, seriesBySeries } from "./panel.js";

export interface JoinOptions {
  /**
   * The dates to keep. "all", the default, keeps every date of any panel (an outer join), and "common" keeps those that
   * all of them have (an inner join).
   */
  readonly dates?: "all" | "common";
}

/**
 * Joins several panels by date into one, which keeps their sources and warnings. Columns of the same name become one
 * series, and must agree wherever both have a value, so you can also append later dates to earlier ones.
 *
 * @example
 * const first = createPanel({ dates: ["2024-01-02", "2024-01-03"], columns: { A: [1, 2] } });
 * const second = createPanel({ dates: ["2024-01-03", "2024-01-04"], columns: { B: [30, 40] } });
 * const both = joinPanels([first, second], { dates: "common" });
 * console.log(both.dates, both.column("A"), both.column("B")); // → 2024-01-03, 2, 30
 */
export function joinPanels(panels: readonly Panel[], options: JoinOptions = {}): Panel {
  checkOptions("joinPanels", options, ["dates"]);
  const keep = checkChoice("dates", options.dates ?? "all", ["all", "common"]);
  if (!Array.isArray(panels) || panels.length === 0)
    throw new InputError("joinPanels takes a list of one or more panels.");
  const counts = new Map<string, number>();
  for (const panel of panels as readonly Panel[]) {
    checkPanel("joinPanels", panel);
    for (const date of panel.dates) counts.set(date, (counts.get(date) ?? 0) + 1);
  }
  const dates = [...counts.keys()].filter((date) => keep === "all" || counts.get(date) === panels.length).sort();
  if (dates.length === 0) throw new InputError("The panels have no date in common.");
  const notes =
    dates.length < counts.size
      ? [`Left out ${counted(counts.size - dates.length, "date")} that not all inputs have.`]
      : [];

  const rowOf = new Map(dates.map((date, t) => [date, t]));
  const joined = new Map<string, { values: Float64Array; origin: string }>();
  (panels as readonly Panel[]).forEach((panel, p) => {
    const origin = panel.sources.length === 1 ? panel.sources[0].name : `panel ${p + 1}`;
    for (const [name, values] of columnsOf(panel)) {
      const earlier = joined.get(name);
      if (earlier) notes.push(`"${name}" is one series, from ${earlier.origin} and ${origin}.`);
      const target = earlier ?? { values: new Float64Array(dates.length).fill(NaN), origin };
      joined.set(name, target);
      panel.dates.forEach((date, t) => {
        const row = rowOf.get(date);
        if (row === undefined || !isPresent(values[t])) return;
        if (isPresent(target.values[row]) && target.values[row] !== values[t]) {
          throw new InputError(
            `"${name}" on ${date} is ${target.values[row]} in ${target.origin} but ${values[t]} in ${origin}. If they are two series, rename one.`,
          );
        }
        target.values[row] = values[t];
      });
    }
  });
  return seriesBySeries(
    panels,
    buildPanel(
      dates,
      [...joined].map(([name, { values }]) => [name, values]),
      ...panels,
      { notes },
    ),
  );
}
