/** The unit in which a general chart shows its values. */
import { InputError } from "../../../runtime/errors.js";
import { checkText } from "../../options.js";

export interface AmountOptions {
  /** The label of the axis of values. By default the chart takes it from its data, if they name one. */
  readonly unit?: string;
  /** Your unit of money as it is shown after the label, such as "€ billion". By default there is none. */
  readonly money?: string;
  /**
   * What the values are divided by: 1000 shows millions as billions, and 0.01 shows shares as percentages. The default
   * is 1.
   */
  readonly divideBy?: number;
}

export const AMOUNT_OPTIONS: readonly string[] = ["unit", "money", "divideBy"];

export interface Amounts {
  readonly unit: string;
  readonly divisor: number;
  /** Says that the values were divided, unless the user has named their unit. */
  readonly notes: readonly string[];
}

export function amountsFrom({ unit, money, divideBy = 1 }: AmountOptions, usual: string = ""): Amounts {
  if (!(Number.isFinite(divideBy) && divideBy > 0))
    throw new InputError(`divideBy must be a positive number, such as 1000, not ${JSON.stringify(divideBy)}.`);
  const isExplained = divideBy === 1 || unit !== undefined || money !== undefined;
  return {
    unit: [checkText("unit", unit ?? usual), checkText("money", money ?? "")].filter(Boolean).join(", "),
    divisor: divideBy,
    notes: isExplained
      ? []
      : [`Values are divided by ${divideBy.toLocaleString("en-US", { maximumSignificantDigits: 15 })}.`],
  };
}
