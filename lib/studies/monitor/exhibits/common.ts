import type { NumberCell } from "../../../exhibits/exhibit.js";
import { levelText } from "../../../exhibits/tables/measures.js";
import { withError } from "../../../exhibits/tables/table.js";
import type { Measured } from "../../../measures/spillovers/law.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { counted, quoted } from "../../../runtime/text.js";
import type { Fitted } from "../steps.js";

export const ERRORS_NOTE: string =
  "Simulation errors are in brackets. They take the model and its parameters as known.";

export function inPercent(figure: Measured, decimals: number = 2): NumberCell {
  return withError(figure, decimals, 100);
}

export const levelOf = ({ data }: Fitted): string => levelText(data.settings.level);

export function systemNote({ data }: Fitted): string {
  return `The system is the portfolio of all firms, ${data.weights ? "weighted by the weights of each date" : "equally weighted"}.`;
}

/** Of the fits, without those that they took over from the data. */
export function fitWarnings({ data, model }: Fitted): {
  margins: [name: string, warnings: string[]][];
  copula: string[];
} {
  const { names, fits, warnings } = model.margins;
  const own = names.map((name): [string, string[]] => [
    name,
    fits[name].warnings.filter((text) => !data.returns.warnings.includes(text)),
  ]);
  return {
    margins: own.filter(([, texts]) => texts.length > 0),
    copula: model.dependence.warnings.filter((text) => !warnings.includes(text)),
  };
}

/** The sources, and in place of many warnings a few that point to the table of them. Results add their own. */
export function basisOf(fitted: Fitted, ...results: readonly Partial<Provenance>[]): Provenance {
  const { data, model } = fitted;
  const { margins, copula } = fitWarnings(fitted);
  const unconverged = model.margins.names.filter((name) => !model.margins.fits[name].converged);
  const counts = [
    ...(data.leftOut.length > 0
      ? [
          `${quoted(
            data.leftOut.map(({ name }) => name),
            5,
          )} left out`,
        ]
      : []),
    ...(margins.length > 0 ? [`a warning on ${counted(margins.length, "firm's model", "firms' models")}`] : []),
    ...(copula.length > 0 ? [`${counted(copula.length, "warning")} on the copula`] : []),
  ];
  const warnings = [
    ...data.returns.warnings,
    ...(unconverged.length > 0 ? [`The fits of ${quoted(unconverged)} did not converge.`] : []),
    ...(model.dependence.converged === false ? ["The copula's fit did not converge."] : []),
    ...(counts.length > 0 ? [`See "What to distrust": ${counts.join("; ")}.`] : []),
    ...provenanceOf(...results).warnings.filter((text) => !model.warnings.includes(text)),
  ];
  return provenanceOf({ sources: data.returns.sources }, { sources: model.sources, warnings });
}
