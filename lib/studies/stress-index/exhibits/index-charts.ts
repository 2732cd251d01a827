import { lineOf, type Pane, timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Exhibit, Figure } from "../../../exhibits/exhibit.js";
import { fixed, formatNumber, table } from "../../../exhibits/tables/table.js";
import { type StressIndex, withRoot } from "../../../measures/stress/stress-index.js";
import type { Panel } from "../../../panel/panel.js";
import { capitalised, counted } from "../../../runtime/text.js";
import { inParts } from "../../parts.js";
import type { BuiltIndex } from "../build.js";
import type { StudyData } from "../data.js";
import { agreement, rowWord } from "./common.js";
import { besideExtraNote, extraNote } from "./rolling-copulas.js";

export function indexPane(index: StressIndex, title?: string): Pane {
  return {
    title,
    unit: index.form === "ciss" ? "Index, up to 1" : index.root ? "Index (square root)" : "Index",
    lines: [lineOf(index, "fssi", "stress index")],
  };
}

export function formulaNote({ root }: StressIndex): string {
  const parts = "with I the markets' subindices and C their matrix of time-varying Kendall's τ.";
  return root ? `The index is the square root of I·C·I′, ${parts}` : `The index is I·C·I′, ${parts}`;
}

/** A root is compared with a root, and a square with a square. */
export const like = (baseline: StressIndex, other: StressIndex): StressIndex => withRoot(other, baseline.root ?? false);

const correlationOf = (first: Panel, second: Panel): string => formatNumber(agreement(first, second).pearson, 3);

export function figure4(
  index: StressIndex,
  { events, shaded, isReplication }: Partial<Pick<StudyData, "events" | "shaded" | "isReplication">> = {},
): Figure {
  const reading = isReplication && index.root ? " The root is an inferred reading, as the paper prints none." : "";
  return timeChart({
    id: "figure-4",
    title: "Figure 4. The financial systemic stress index",
    panes: [indexPane(index)],
    events,
    shaded,
    notes: [formulaNote(index) + reading],
    basis: [index],
  });
}

export function contributionsFigure(
  { contributions, root }: StressIndex,
  { shaded }: Pick<StudyData, "shaded"> = {},
): Figure[] {
  const values = contributions.names.flatMap((market) => contributions.column(market)).sort((a, b) => a - b);
  const [least, most] = [Math.min(0, values[0]), values[values.length - 1]];
  const range = [least - 0.03 * (most - least), most + 0.03 * (most - least)] as const;
  return inParts(
    contributions.names,
    4,
    { id: "contributions", title: "Each market's contribution to the index" },
    (markets, heading) =>
      timeChart({
        ...heading,
        panes: markets.map((market) => ({
          title: capitalised(market),
          unit: "Index points",
          range,
          lines: [{ ...lineOf(contributions, market), style: "filled" }],
        })),
        shaded,
        notes: [
          `A market contributes its own square and half of each cross term${root ? ", divided by the index" : ""}. The contributions add up to the index, and share one scale.`,
        ],
        basis: [contributions],
      }),
  );
}

export interface IndexForms {
  readonly index: StressIndex;
  readonly ciss: StressIndex;
  readonly realTime: Pick<BuiltIndex<string>, "index">;
}

export function formsFigure({ index, ciss, realTime }: IndexForms, { shaded }: Pick<StudyData, "shaded"> = {}): Figure {
  return timeChart({
    id: "index-forms",
    title: "The index in three forms",
    panes: [
      indexPane(index, "Baseline"),
      indexPane(like(index, realTime.index), "In real time"),
      indexPane(ciss, "In the CISS form"),
    ],
    shaded,
    notes: [
      `The real-time index knows only the past on each ${rowWord(index)}. The CISS form, after the European Central Bank's composite indicator of systemic stress, maps each subindex to (0, 1) by its rank, so that unusual calm does not count as stress.`,
    ],
    basis: [index, ciss, realTime.index],
  });
}

/** The index above other measures of stress, and its correlations with them. Nothing if the data have none. */
export function benchmarkExhibits(
  { index, ciss, realTime }: IndexForms,
  data: Pick<StudyData, "benchmarks" | "shaded">,
): Exhibit[] {
  const { benchmarks, shaded } = data;
  if (benchmarks.length === 0) return [];
  const others = benchmarks.map(
    (other): Pane => ({
      title: capitalised(other.names[0]),
      unit: "Index",
      lines: [lineOf(other.between(index.dates[0], index.dates.at(-1)), other.names[0])],
    }),
  );
  const forms = Object.entries({
    "As in the paper": index,
    "In real time": like(index, realTime.index),
    "CISS form": ciss,
  });
  const rows = benchmarks.map((other) => {
    const found = forms.map(([, form]) => agreement(form, other));
    return [
      capitalised(other.names[0]),
      fixed(found[0].dates, 0),
      ...found.flatMap(({ pearson, spearman }) => [fixed(pearson, 2), fixed(spearman, 2)]),
    ];
  });
  return [
    timeChart({
      id: "benchmarks",
      title: "The index beside other measures of stress",
      panes: [indexPane(index, "This index"), ...others],
      shaded,
      notes: ["Each measure has its own scale, so compare their timing and not their levels."],
      basis: [index, ...benchmarks],
    }),
    table({
      id: "benchmark-correlations",
      title: "Correlation with other measures of stress",
      columns: [
        "Measure",
        "Dates",
        ...forms.flatMap(([group]) => ["Pearson", "Spearman"].map((heading) => ({ heading, group }))),
      ],
      rows,
      notes: [
        "The series are compared in levels, on the dates that both have. Spearman's correlation is that of their ranks. The CISS form follows the European Central Bank's composite indicator of systemic stress.",
      ],
      basis: [index, ciss, realTime.index, ...benchmarks],
    }),
  ];
}

/** The first is the baseline. */
export function windowsFigure(fits: readonly Pick<BuiltIndex<string>, "dependence" | "index">[]): Figure {
  const [baseline] = fits;
  return timeChart({
    id: "windows",
    title: "The index by window length",
    panes: fits.map(({ dependence, index }, i) =>
      indexPane(
        like(baseline.index, index),
        `Window of ${counted(dependence.window, rowWord(index))} (${i === 0 ? "baseline" : `correlation with the baseline ${correlationOf(like(baseline.index, index), baseline.index)}`})`,
      ),
    ),
    notes: ["Only the window of the copulas differs, so any difference between the panes comes from Kendall's τ."],
    basis: fits.map(({ index }) => index),
  });
}

export function figure12(
  index: StressIndex,
  extended: BuiltIndex<string>,
  data: Pick<StudyData, "extraIndicators">,
): Figure[] {
  if (data.extraIndicators.length === 0) return [];
  const added = like(index, extended.index);
  const figure = timeChart({
    id: "figure-12",
    title: "Figure 12. The index with and without added indicators",
    panes: [indexPane(index, "Baseline"), indexPane(added, "With the added indicators")],
    notes: [
      `The correlation is ${correlationOf(index, added)}. Where a market is a sum, more indicators raise its scale. ${extraNote(data)}`,
    ],
    basis: [index, besideExtraNote(extended.index, data)],
  });
  return [figure];
}
