import { copulaLabel } from "../../../copulas/pair/pair-copula.js";
import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed, table } from "../../../exhibits/tables/table.js";
import type { MarketDependence } from "../../../measures/stress/dependence.js";
import type { Remarks } from "../../../runtime/remarks.js";
import { capitalised, counted } from "../../../runtime/text.js";
import { isStaleRemark } from "../../../statistics/staleness.js";
import { type Heading, inParts } from "../../parts.js";
import { withStatedLimit } from "../../warnings.js";
import type { BuiltIndex } from "../build.js";
import type { StudyData } from "../data.js";
import { criteriaNote, nameOfPair, rowWord } from "./common.js";

const RANKS = { sample: "over the whole sample", window: "within each window", expanding: "among past values" };

function method({ pairs, dates, window }: MarketDependence<string>): string {
  const step = (pairs[0].rows[1] ?? pairs[0].rows[0] + 1) - pairs[0].rows[0];
  const word = rowWord({ dates }, step);
  const thinned = step > 1 ? `, one every ${counted(step, word)}` : "";
  return `The fits use ${counted(dates.length, "window")} of ${counted(window, word)}${thinned}, with ranks ${RANKS[pairs[0].ranks]}.`;
}

/** A row for each pair of each fit. `windows` adds a column of window lengths. */
export function criteriaTable(
  fits: readonly MarketDependence<string>[],
  { id, title }: Heading,
  notes: readonly string[],
  windows = false,
): Table[] {
  const [first] = fits[0].pairs;
  if (!first) return [];
  const rows = fits[0].pairs.flatMap((_, p) =>
    fits.map(({ pairs, window }) => [
      capitalised(nameOfPair(pairs[p])),
      ...(windows ? [fixed(window, 0)] : []),
      ...pairs[p].families.map(({ family, averageCriterion }) =>
        fixed(averageCriterion, 2, family === pairs[p].family ? "bold" : undefined),
      ),
    ]),
  );
  return [
    table({
      id,
      title: title.replace("AIC", first.criterion.toUpperCase()),
      columns: ["Pair", ...(windows ? ["Window"] : []), ...first.families.map(({ family }) => copulaLabel({ family }))],
      rows,
      notes: [
        [
          criteriaNote(first.criterion),
          "Bold is the chosen family. A family that can be rotated takes its best rotation in each window.",
          ...(windows ? [] : [method(fits[0])]),
          ...notes,
        ].join(" "),
      ],
      basis: fits,
    }),
  ];
}

export function tauFigure(
  dependence: MarketDependence<string>,
  heading: Heading,
  notes: readonly string[],
  shaded: StudyData["shaded"],
): Figure[] {
  return inParts(dependence.pairs, 3, heading, (pairs, part) =>
    timeChart({
      ...part,
      panes: pairs.map((pair) => ({
        title: `${capitalised(nameOfPair(pair))} (${copulaLabel({ family: pair.family })})`,
        unit: "Kendall's τ",
        range: [-1, 1],
        lines: [{ name: nameOfPair(pair), dates: dependence.dates, values: pair.tau }],
      })),
      shaded,
      notes: [
        [
          method(dependence),
          `Each ${rowWord(dependence)}'s window ends just before it. τ jumps where the best rotation changes.`,
          ...notes,
        ].join(" "),
      ],
      basis: [dependence],
    }),
  );
}

type Added = Pick<StudyData, "extraIndicators"> & Partial<Pick<StudyData, "isReplication">>;

const hasRebuiltLibor = ({ extraIndicators, isReplication = false }: Added): boolean =>
  isReplication && extraIndicators.some(({ column }) => column === "libor");

export function extraNote(data: Added): string {
  const added = `Added: ${data.extraIndicators.map(({ name, market }) => `${name} (${market})`).join(", ")}.`;
  return hasRebuiltLibor(data)
    ? `${added} Our London interbank offered rate (LIBOR) has two decimals, so its smallest moves are lost.`
    : added;
}

/** A result with the added indicators, without the warning that `extraNote` puts in other words. */
export function besideExtraNote<T extends Remarks>(result: T, data: Added): T {
  return withStatedLimit(result, (text) => hasRebuiltLibor(data) && isStaleRemark(text) && text.startsWith('"libor"'));
}

export function table4(dependence: MarketDependence<string>): Table[] {
  return criteriaTable([dependence], { id: "table-4", title: "Table 4. Average AIC of the time-varying copulas" }, []);
}

export function withinWindowTable(dependence: MarketDependence<string>): Table[] {
  return criteriaTable(
    [dependence],
    { id: "ranks-within-window", title: "Average AIC with ranks inside each window" },
    [],
  );
}

export function windowsTable(fits: readonly Pick<BuiltIndex<string>, "dependence">[]): Table[] {
  const sorted = fits.map(({ dependence }) => dependence).sort((a, b) => a.window - b.window);
  return criteriaTable(
    sorted,
    { id: "windows-criteria", title: "Average AIC by window length" },
    ["Compare the families of one window only, since a longer window has larger totals."],
    true,
  );
}

export function table9({ dependence }: BuiltIndex<string>, data: Pick<StudyData, "extraIndicators">): Table[] {
  if (data.extraIndicators.length === 0) return [];
  return criteriaTable(
    [besideExtraNote(dependence, data)],
    { id: "table-9", title: "Table 9. Average AIC with added indicators" },
    [extraNote(data)],
  );
}

export function figure3(dependence: MarketDependence<string>, { shaded }: Pick<StudyData, "shaded"> = {}): Figure[] {
  return tauFigure(
    dependence,
    { id: "figure-3", title: "Figure 3. Time-varying dependence between markets" },
    [],
    shaded,
  );
}

export function figure11(
  { dependence }: BuiltIndex<string>,
  data: Pick<StudyData, "extraIndicators" | "shaded">,
): Figure[] {
  if (data.extraIndicators.length === 0) return [];
  return tauFigure(
    besideExtraNote(dependence, data),
    { id: "figure-11", title: "Figure 11. Time-varying dependence with added indicators" },
    [extraNote(data)],
    data.shaded,
  );
}
