import type { MarginDiagnostics } from "../../margins/diagnostics.js";
import type { MarginFit, Margins } from "../../margins/fit-margins.js";
import type { CaptionSpec, Table } from "../exhibit.js";
import { fixed, STARS_NOTE, starred, table } from "./table.js";

const TESTS: readonly (readonly [test: keyof MarginDiagnostics, heading: string, group: string])[] = [
  ["ljungBox", "Ljung–Box", "Independence"],
  ["ljungBoxSquares", "Ljung–Box, squares", "Independence"],
  ["arch", "ARCH", "Independence"],
  ["kolmogorovSmirnov", "Kolmogorov–Smirnov", "Distribution"],
  ["andersonDarling", "Anderson–Darling", "Distribution"],
  ["smooth", "Smooth", "Distribution"],
];

/** The table that `display` shows for fitted margins: one row of p-values for each series. */
export function marginsSummary(
  margins: Margins<MarginFit>,
  id?: string,
  caption: Partial<Pick<CaptionSpec, "title" | "notes">> = {},
): Table {
  const { names, fits, diagnostics } = margins;
  const models = new Set(names.map((name) => fits[name].description));
  const mixed = models.size > 1;
  return table({
    id,
    title: caption.title ?? `Tests of the margins, as p-values${mixed ? "" : `: ${[...models].join()}`}`,
    columns: [
      "Series",
      ...(mixed ? ["Model"] : []),
      "Observations",
      "Persistence",
      ...TESTS.map(([, heading, group]) => ({ heading, group })),
    ],
    rows: names.map((name) => [
      name,
      ...(mixed ? [fits[name].description] : []),
      fixed(fits[name].observations, 0),
      fixed(fits[name].persistence, 3),
      ...TESTS.map(([test]) => diagnostics[name][test].pValue).map((p) => starred(fixed(p, 3), p)),
    ]),
    notes: [
      ...(caption.notes ?? []),
      `A small p-value speaks against the model. ${STARS_NOTE}`,
      `The tests of independence use ${margins.testLags} lags of the standardised residuals. The tests of the distribution take the parameters as known, so they reject too seldom.`,
    ],
    basis: [margins],
  });
}
