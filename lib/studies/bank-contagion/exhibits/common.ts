import type { Table } from "../../../exhibits/exhibit.js";
import { list } from "../../../exhibits/prose/words.js";
import { fixed, table } from "../../../exhibits/tables/table.js";
import type { ForecastComparison } from "../../../forecast/rolling/compare.js";
import type { MarginFit, Margins } from "../../../margins/fit-margins.js";
import { isPresent } from "../../../numerics/vectors.js";
import { columnsOf } from "../../../panel/panel.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { counted } from "../../../runtime/text.js";
import { condensed, kindOf, ownWarnings, type Tally } from "../../warnings.js";
import { bankName, type Sample, spreadsOf } from "../data.js";
import { RECENT_DAYS } from "../forecasts.js";
import type { InSample } from "../in-sample.js";
import { MODEL_LABELS } from "../models.js";
import type { AnyAnalysis } from "../steps.js";

export const SHORT_SEARCH_NOTE: string =
  "Each copula had a short search from one or two starts, so a longer search could reverse a small lead.";

/** A sentence on the banks whose quotes begin inside the window before the first forecast. */
export function lateStarts(sample: Sample, { origins }: ForecastComparison, resting: string): string[] {
  const known = sample.spreads.between(undefined, origins[0]);
  const late = columnsOf(known)
    .map(([bank, values]) => ({ name: bankName(sample, bank), days: values.filter(isPresent).length }))
    .filter(({ days }) => days > 0 && 2 * days < Math.min(RECENT_DAYS, known.dates.length));
  if (late.length === 0) return [];
  const fewest = counted(Math.min(...late.map(({ days }) => days)), "day");
  return [`The ${resting} of ${list(late)} rest on as few as ${fewest}.`];
}

/** The results of one step, each with the warnings that it did not inherit from the spreads. */
export interface Raised extends Tally {
  readonly step: string;
  readonly results: readonly (Tally["results"][number] & { readonly converged?: boolean })[];
}

/** What every margin has from its data. Their own warnings name the bank. */
export function inheritedBy({ names, fits, sources, warnings, notes }: Margins<MarginFit>): Provenance {
  return {
    sources,
    notes,
    warnings: warnings.filter((warning) => names.every((name) => fits[name].warnings.includes(warning))),
  };
}

export function raisedByMargins(margins: Margins<MarginFit>, step: string = "Margins"): Raised {
  const [{ names, fits }, spreads] = [margins, inheritedBy(margins)];
  return {
    step,
    noun: "margin",
    results: names.map((name) => ({
      subject: name,
      warnings: ownWarnings(fits[name], spreads),
      converged: fits[name].converged,
    })),
  };
}

export function raisedInSample({ fits }: Pick<InSample, "fits">, step: string = "In sample"): Raised {
  const results = fits.map(({ model, region, period, warnings, notes, converged, stored }) => ({
    subject: `${MODEL_LABELS[model]}, ${region}, ${period}`,
    warnings,
    notes,
    converged: converged || !stored,
  }));
  return { step, noun: "copula fit", results };
}

export function raisedOutOfSample({ models }: ForecastComparison, step: string = "Out of sample"): Raised {
  const results = Object.entries(models).flatMap(([label, { refits }]) =>
    refits.map(({ origin, ...refit }) => ({ subject: `${label}, ${origin}`, ...refit })),
  );
  return { step, noun: "refit", results };
}

export function raisedByForecasts(
  step: string,
  forecasts: readonly (Pick<Provenance, "warnings"> & { readonly date: string })[],
  spreads: Provenance,
): Raised {
  return {
    step,
    noun: "forecast",
    results: forecasts.map((forecast) => ({ subject: forecast.date, warnings: ownWarnings(forecast, spreads) })),
  };
}

/** The spreads' provenance, and a line for each kind of warning in the results that are shown. */
export function basisOf(spreads: Provenance, ...raised: readonly Raised[]): Provenance {
  return provenanceOf(spreads, condensed(raised));
}

export function raisedBy(analysis: AnyAnalysis): Raised[] {
  const { data, margins, inSample, comparison, distress, channels, further, appendix } = analysis;
  const { imputedMargins, european } = further ?? {};
  const { spreads } = data.recent ?? data.main;
  return [
    raisedByMargins(margins),
    raisedInSample(inSample),
    raisedOutOfSample(comparison),
    ...(data.recent && distress.comparison !== comparison
      ? [raisedOutOfSample(distress.comparison, "Out of sample, recent")]
      : []),
    raisedByForecasts("Distress", distress.history.risks, spreads),
    raisedByForecasts("Connectedness", [channels.oneFactor, channels.factorVine], spreads),
    ...(imputedMargins ? [raisedByMargins(imputedMargins, "Margins, imputed")] : []),
    ...(european
      ? [raisedByMargins(european.margins, "Margins, Figure 8b"), raisedInSample(european.inSample, "Figure 8b")]
      : []),
    ...(appendix
      ? [
          raisedByMargins(appendix.margins, "Margins, Appendix D"),
          raisedInSample(appendix.inSample, "In sample, Appendix D"),
        ]
      : []),
  ];
}

/** Each kind of warning in each step, with its first instance. */
function warningKinds(
  analysis: AnyAnalysis,
): { step: string; count: number; of: number; subject: string; warning: string }[] {
  return raisedBy(analysis).flatMap(({ step, results }) => {
    const all = results.flatMap(({ subject, warnings }) =>
      warnings.map((warning) => ({ subject, warning, kind: kindOf(warning) })),
    );
    return [...new Set(all.map(({ kind }) => kind))].map((kind) => {
      const alike = all.filter((entry) => entry.kind === kind);
      return { step, count: new Set(alike.map(({ subject }) => subject)).size, of: results.length, ...alike[0] };
    });
  });
}

export function warningsTable(analysis: AnyAnalysis): Table {
  const rows = warningKinds(analysis).map(({ step, count, of, subject, warning }) => [
    step,
    fixed(count, 0),
    fixed(of, 0),
    subject,
    warning,
  ]);
  return table({
    id: "warnings",
    title: "Table of warnings",
    columns: ["Step", "Results with the warning", "All results", "First case", "Warning"],
    rows: rows.length > 0 ? rows : [["All", fixed(0, 0), "–", "–", "None."]],
    notes: [
      "Warnings that differ only in names and numbers share a row. results.json has them all, under estimates.warnings.",
    ],
    basis: spreadsOf(analysis.data),
  });
}
