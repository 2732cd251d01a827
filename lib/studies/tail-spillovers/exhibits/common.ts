import type { DatedEvent } from "../../../exhibits/charts/time-chart.js";
import type { Table } from "../../../exhibits/exhibit.js";
import { table } from "../../../exhibits/tables/table.js";
import { isPanel } from "../../../panel/panel.js";
import { isSimulated, type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { merged, ownRemarks } from "../../../runtime/remarks.js";
import { percent } from "../../../runtime/text.js";
import type { Heading } from "../../parts.js";
import { condensed, ownWarnings } from "../../warnings.js";
import type { Fitted, Measures } from "../measures.js";
import { distinct, type Sample } from "../sample.js";
import type { FsiForm } from "../series.js";

const REGION_NAMES: Readonly<Record<string, string>> = {
  CA: "Canada",
  US: "United States",
  EA: "Euro area",
  UK: "United Kingdom",
  CH: "Switzerland",
};

export function regionName({ kind }: Sample, region: string): string {
  return kind === "own" ? region : (REGION_NAMES[region] ?? region);
}

/** Its name inside a sentence. */
export function regionInText(sample: Sample, region: string): string {
  const name = regionName(sample, region);
  return sample.kind === "own" ? name : name.replace(/^United/, "the United").replace(/^Euro /, "the euro ");
}

/** Whether the data are the replication's real ones, which alone are compared with the paper. */
export function isReplication({ kind, truth }: Sample): boolean {
  return kind !== "own" && truth === undefined;
}

export function formName(sample: Sample, form: FsiForm): string {
  const [name, reading] = form === "fsi" ? ["net", "printed"] : ["gross", "inferred"];
  return isReplication(sample) ? `${name} (${reading} reading)` : name;
}

export function eventsOf({ sample, settings }: Pick<Measures, "sample" | "settings">): readonly DatedEvent[] {
  return settings.events ?? sample.events;
}

/** The long panel's exhibits say so. */
export function headingOf({ kind }: Sample, id: string, title: string): Heading {
  return kind === "long" ? { id: `${id}-long`, title: `${title}, long panel` } : { id, title };
}

export type Steps = Pick<Fitted, "sample"> & Partial<Pick<Measures, "margins" | "fit" | "history">>;

/** The provenance of the steps taken, with a line for each kind of warning on the margins. */
export function basisOf(steps: Steps, ...later: readonly Provenance[]): Provenance {
  const { sample, margins, fit, history } = steps;
  const results = Object.entries(margins?.fits ?? {}).map(([subject, margin]) => ({
    subject,
    warnings: ownWarnings(margin, sample.returns),
  }));
  return provenanceOf(
    sample.returns,
    condensed([{ noun: "margin", results }]),
    { sources: history?.sources, notes: margins?.notes },
    ...[fit, history, ...later].map((result) => ownRemarks(result, margins)),
  );
}

export function warningsTable(steps: Steps): Table {
  const { sample, margins, fit, history } = steps;
  const rows = [
    ...sample.returns.warnings.map((warning) => ["Data", warning]),
    ...merged(ownWarnings(margins, sample.returns)).map((warning) => ["Margins", warning]),
    ...ownWarnings(fit, margins).map((warning) => ["Copula", warning]),
    ...ownWarnings(history, margins, fit).map((warning) => ["Measures", warning]),
  ];
  return table({
    ...headingOf(sample, "warnings", "Table of warnings"),
    columns: ["Step", "Warning"],
    rows: rows.length > 0 ? rows : [["All", "None."]],
    basis: [{ sources: sample.returns.sources }],
  });
}

export const INDEX_NAMES = {
  fsi: "financial spillover index (FSI)",
  fijd: "financial index of joint distress (FIJD)",
} as const;

export const INDICES_NOTE: string =
  "FSI is the financial spillover index, and FIJD the financial index of joint distress.";

/** The copula that was fitted, and whether its measures were simulated. */
export function methodNote({ fit, history }: Pick<Fitted, "fit"> & Partial<Pick<Measures, "history">>): string {
  const noise = history?.method === "simulation" ? " The measures are simulated, and so carry some noise." : "";
  return `Model: ${fit.description.replace("GH ", "")}.${noise}`;
}

/** What the short names of the replication's regions stand for. */
export function codesNotes(sample: Sample): string[] {
  const coded = distinct(sample.regions).filter((region) => regionName(sample, region) !== region);
  const meanings = coded.map((region) => `${region} is ${regionInText(sample, region)}`);
  return coded.length > 0 ? [`${meanings.join("; ")}.`] : [];
}

/** What distress is, and the model that gives its probability. */
export function distressNote(measures: Measures): string {
  const { threshold, quantile } = measures.settings;
  const below =
    threshold === undefined
      ? `the ${percent(quantile, 1).replace(".0", "")} quantile of all its weeks`
      : percent(threshold, 1).replace("-", "−");
  return `A firm is in distress when its weekly log return is below ${below}. Each date's value is for the week after it. ${methodNote(measures)}`;
}

export function scenarioNote({ settings }: Pick<Measures, "settings">): string {
  return `A scenario is the joint distress of some firms of one region, with a probability of ${percent(settings.alpha, 1).replace(".0", "")} or more.`;
}

export function weightsNote({ kind, weights }: Sample): string {
  if (kind === "long") return "Firms are weighted by capitalisation, but equally in Canada.";
  if (!weights) return "Firms have equal weights within a region.";
  return isPanel(weights) ? "Firms have the latest of the weights given." : "Firms have the weights given.";
}

export function subsectorNotes({ kind, returns }: Sample): string[] {
  if (kind === "own") return [];
  return [
    isSimulated(returns)
      ? "Names and model-labelled subsectors are those of the real panel."
      : "Subsectors are model-labelled, after the paper's classes.",
  ];
}

/** "JPM, BAC and 3 more". */
export function listed(names: readonly string[], most: number): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}
