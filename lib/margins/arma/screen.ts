/** What a series must be before a model of its mean and variance is fitted to it. */

import { nestedRegressions } from "../../numerics/linear-algebra.js";
import { dot, range } from "../../numerics/vectors.js";
import { coverageOf } from "../../panel/coverage.js";
import { InputError } from "../../runtime/errors.js";
import { type Remarks, remarksOf } from "../../runtime/remarks.js";
import { counted, quoted } from "../../runtime/text.js";
import { centred } from "../../statistics/moments.js";
import { missingRemark, priceWarnings, requireRows, requireVariation } from "../../statistics/screening.js";
import type { ArmaLayout } from "./layout.js";
import { onUsableRows, type SeriesRows, usableValues } from "./sample.js";

const ROWS_PER_PARAMETER = 10;

function requireNoise(
  name: string,
  present: Float64Array,
  regressors: readonly Float64Array[],
  layout: ArmaLayout,
): void {
  const lagged = range(0, layout.ar + 1).map((lag) => present.subarray(layout.ar - lag, present.length - lag));
  const [y, ...terms] = [...lagged, ...regressors.map((x) => x.subarray(layout.ar))].map(centred);
  if (terms.length === 0) return;
  const regression = nestedRegressions(y, terms)(terms.length);
  if (regression && regression.residualSquares > 1e-14 * dot(y, y)) return;
  const given = [...(layout.ar > 0 ? ["its own lags"] : []), ...layout.regressors.map((one) => quoted([one]))];
  throw new InputError(
    regression
      ? `${name} follows ${given.join(" and ")} exactly, so there is no noise to model.`
      : `The terms in the mean of ${name} (${given.join(", ")}) are collinear. Leave one out.`,
  );
}

/** Refuses what cannot be fitted, and remarks on the rest. */
export function screenRows(name: string, rows: SeriesRows, layout: ArmaLayout, holdBack: number): Remarks {
  const usable = usableValues(rows);
  const present = onUsableRows(usable, usable);
  const size = layout.names.length;
  requireRows(name, present.length, ROWS_PER_PARAMETER * size + holdBack, `a model with ${size} parameters`);
  requireVariation(name, present.subarray(holdBack));
  const regressors = rows.regressors.map((x) => onUsableRows(x, usable));
  for (const [k, x] of regressors.entries()) requireVariation(`The regressor "${layout.regressors[k]}"`, x);
  const warnings = priceWarnings(name, present);
  if (warnings.length > 0 && layout.ar === 0)
    throw new InputError(`${warnings[0]} To model a level, give it a lag with ar: 1.`);
  requireNoise(name, present, regressors, layout);
  const { holes } = coverageOf(usable);
  const passed = `The likelihood passes over ${counted(holes, "missing value")} inside ${name}, with the mean and variance carried forward as forecasts.`;
  const unmatched = onUsableRows(rows.values, rows.values).length - present.length;
  const left = `Left out ${counted(unmatched, "value")} of ${name} where a regressor is missing.`;
  return remarksOf(
    { warnings },
    missingRemark(passed, holes, holes + present.length),
    missingRemark(left, unmatched, unmatched + present.length),
  );
}
