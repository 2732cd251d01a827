/** Values printed by Chen and Nasekin (2017). They appear only in labelled comparisons. */

const LATER_BUCKETS = { JPM: 4, HSBC: 4, BCS: 3, BNP: 3, CITI: 3, DB: 3 };

/** Lists run from 2007 to 2014. */
interface Published {
  /** Table 2, with the minus sign that the paper leaves out. */
  readonly gaussianAic: readonly number[];
  /** Table 3's "Avg of all" at 95% and at 99%, in percent. */
  readonly valueAtRisk: readonly [readonly number[], readonly number[]];
  /** The means of Table 3's cells at 99%, over the banks marked C and over the others. */
  readonly centralValueAtRisk: readonly number[];
  readonly otherValueAtRisk: readonly number[];
  /** The mean of Table 4's cells marked C, less that of the others, in percentage points. */
  readonly stressGap: readonly number[];
  /** Table 3's superscripts. */
  readonly central: Readonly<Record<"P" | "T" | "C", readonly (readonly string[])[]>>;
  /** Table 5. */
  readonly buckets: Readonly<Record<number, Readonly<Record<string, number>> | undefined>>;
}

const banks = (...years: string[]): string[][] => years.map((names) => names.split(" "));

export const PUBLISHED: Published = {
  gaussianAic: [-1497.87, -1840.38, -1385.13, -1253.23, -1789.66, -1413.78, -1462.9, -1484.61],
  valueAtRisk: [
    [2.107, 3.455, 3.484, 2.587, 2.59, 2.706, 2.604, 2.377],
    [3.692, 5.648, 5.435, 4.324, 4.525, 4.584, 4.343, 4.186],
  ],
  centralValueAtRisk: [5.114, 6.88, 5.043, 5.024, 5.747, 6.067, 5.88, 4.863],
  otherValueAtRisk: [3.639, 5.5, 5.368, 4.298, 4.48, 4.526, 4.287, 4.133],
  stressGap: [-0.6, -1.113, -1.929, -1.763, -1.26, -0.363, 0.051, -0.25],
  central: {
    P: banks("BCS DB", "UBS", "DB", "DB", "DB", "DB", "BCS BNP", "CITI"),
    T: banks("BCS", "BCS STAN BNP", "UBS", "BNP", "HSBC", "HSBC STAN", "HSBC ICBC CCB", "SAN"),
    C: banks("NDA", "JPM CITI BNP", "SAN", "BNP", "HSBC", "SST WFC HSBC", "WFC", "JPM WFC"),
  },
  buckets: { 2012: { JPM: 4, HSBC: 4, CITI: 4, DB: 4, BCS: 3, BNP: 3 }, 2013: LATER_BUCKETS, 2014: LATER_BUCKETS },
};

/** The entries of a published list for these years. */
export function inYears<T>(values: readonly T[], years: readonly { readonly year: number }[]): T[] {
  return years.map(({ year }) => values[year - 2007]);
}
