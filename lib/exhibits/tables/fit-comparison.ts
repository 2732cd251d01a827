import type { FitComparison } from "../../copulas/compare.js";
import type { Table } from "../exhibit.js";
import { fixed, table } from "./table.js";

/** A row for each model of `compareFits`. */
export function fitComparisonTable(comparison: FitComparison): Table {
  const criterion = comparison.criterion.toUpperCase();
  return table({
    title: "Copulas in sample",
    columns: ["Model", "Firms", "Parameters", "Log-likelihood", "AIC", "BIC", `${criterion} above the best`],
    rows: Object.entries(comparison.models).map(([label, fit]) => [
      label,
      fixed(fit.copula.names.length, 0),
      // A fit need not list all that it estimates, such as the targets of dynamic correlations.
      fixed(fit.aic / 2 + fit.logLikelihood, 0),
      fixed(fit.logLikelihood, 1),
      ...(["aic", "bic"] as const).map((name) =>
        fixed(fit[name], 1, name === comparison.criterion && fit.versusBest.best === label ? "bold" : undefined),
      ),
      fixed(fit.versusBest.difference, 1),
    ]),
    notes: [
      `AIC and BIC are Akaike's and the Bayesian information criterion, and lower is better. The best model of the same firms by ${criterion} is in bold.`,
    ],
    basis: [comparison],
  });
}
