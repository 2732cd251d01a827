/** The measures of Segoviano and Goodhart, as Eqs. 1 and 3 of Ojea Ferreiro (2024) restate them. */

import type { Forecast } from "../../forecast/forecast.js";
import { sum } from "../../numerics/vectors.js";
import { measuresOf } from "../entry.js";
import { type Basket, basketsOf, type GroupOptions } from "./baskets.js";
import { type Measured, meanOf, ratioOfMeans } from "./law.js";
import { type MeasureResult, type Moment, measureForecast } from "./moment.js";
import type { MeasureOptions } from "./snapshot.js";

export interface GroupStability {
  readonly name: string;
  /** The joint probability of distress: that all its firms are in distress. */
  readonly jpod: Measured;
  /** The banking stability index: the expected number of its firms in distress, given that at least one is. */
  readonly bsi: Measured;
}

export interface BankingStability extends MeasureResult {
  readonly groups: readonly GroupStability[];
}

export function stabilityOf({ law, warn }: Moment, baskets: readonly Basket[]): GroupStability[] {
  return baskets.map(({ name, firms }) => {
    const any = law.batches.map((batch) => batch.anyOf(firms));
    const isResolved = meanOf(any).value >= law.resolution;
    if (!isResolved) warn(`Distress in "${name}" is too unlikely for a BSI.`);
    return {
      name,
      jpod: meanOf(law.batches.map((batch) => batch.allOf(firms, []).probability)),
      bsi: isResolved
        ? ratioOfMeans(
            law.batches.map((batch) => sum(firms.map((firm) => batch.oneOf(firm)))),
            any,
          )
        : { value: NaN, standardError: NaN },
    };
  });
}

/**
 * Computes Segoviano and Goodhart's two measures of a group of firms, for the next period. The joint probability of
 * distress (JPoD) is the probability that all of them are in distress. The banking stability index (BSI) is the
 * expected number in distress, given that at least one is:
 *
 * BSI = Σ P(j in distress)/P(any in distress).
 *
 * Each of the result's `groups` has its `name`, `jpod` and `bsi`, the last two as a `value` with its `standardError`.
 *
 * @example
 * const margins = await fitMargins(toyBanks().returns);
 * const link = pairCopula({ family: "gaussian", parameters: [Math.sqrt(0.5)] });
 * const copula = factorCopula({ structure: "one-factor", names: ["A", "B"], links: [link, link] });
 * const forecast = jointForecast(margins, copula);
 * // At a correlation of 0.5, both banks are below their medians with the probability 1/3, and at least one with 2/3.
 * const [all] = (await bankingStability(forecast, { probability: 0.5 })).groups;
 * console.log(all.jpod.value, all.bsi.value); // → 0.333 1.500
 */
export function bankingStability(
  forecast: Forecast,
  options: MeasureOptions & Pick<GroupOptions, "groups"> = {},
): Promise<BankingStability> {
  return measureForecast(
    { caller: "bankingStability", label: "JPoD and BSI", own: ["groups"] },
    forecast,
    options,
    (names) => {
      const baskets = basketsOf(names, options);
      return (moment) => {
        const groups = stabilityOf(moment, baskets);
        const least = moment.law.resolution;
        for (const { name, jpod } of groups) {
          if (jpod.value < least)
            moment.warn(`The JPoD of "${name}" is below ${least.toPrecision(1)}, and its digits are not reliable.`);
        }
        return { groups };
      };
    },
  );
}

export const STABILITY = measuresOf(bankingStability)("stability", "JPoD and BSI", ({ groups }) =>
  Object.assign({}, ...groups.map(({ name, jpod, bsi }) => ({ [`jpod/${name}`]: jpod, [`bsi/${name}`]: bsi }))),
);
