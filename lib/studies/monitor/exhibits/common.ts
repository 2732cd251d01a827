import { levelText } from "../../../exhibits/tables/measures.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { counted, quoted } from "../../../runtime/text.js";
import { ownWarnings } from "../../warnings.js";
import type { Fitted } from "../steps.js";

export const ERRORS_NOTE: string =
  "Simulation errors are in brackets. They take the model and its parameters as known.";

export const levelOf = ({ data }: Fitted): string => levelText(data.settings.level);

export function systemNote({ data }: Fitted): string {
  return `The system is the portfolio of all firms, ${data.weights ? "with the weights given for each date" : "equally weighted"}.`;
}

/** Of the fits, without those that they took over from the data. */
export function fitWarnings({ data, model }: Fitted): {
  margins: [name: string, warnings: string[]][];
  copula: string[];
} {
  const { names, fits } = model.margins;
  const own = names.map((name): [string, string[]] => [name, ownWarnings(fits[name], data.returns)]);
  return {
    margins: own.filter(([, texts]) => texts.length > 0),
    copula: ownWarnings(model.dependence, model.margins),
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
    ...ownWarnings(provenanceOf(...results), model),
  ];
  return provenanceOf({ sources: data.returns.sources }, { sources: model.sources, warnings });
}
