/** Values printed by Chen and Nasekin (2017). They appear only in labelled comparisons. */

const LATER_BUCKETS = { JPM: 4, HSBC: 4, BCS: 3, BNP: 3, CITI: 3, DB: 3 };

interface Published {
  readonly firstYear: number;
  /** Table 2, with the minus sign that the paper leaves out. */
  readonly gaussianAic: readonly number[];
  /** Table 3's "Avg of all" at 99%, in percent. */
  readonly valueAtRisk: readonly number[];
  /** Table 3's superscripts C. */
  readonly central: readonly (readonly string[])[];
  /** Table 5. */
  readonly buckets: Readonly<Record<number, Readonly<Record<string, number>> | undefined>>;
}

export const PUBLISHED: Published = {
  firstYear: 2007,
  gaussianAic: [-1497.87, -1840.38, -1385.13, -1253.23, -1789.66, -1413.78, -1462.9, -1484.61],
  valueAtRisk: [3.692, 5.648, 5.435, 4.324, 4.525, 4.584, 4.343, 4.186],
  central: [
    ["NDA"],
    ["JPM", "CITI", "BNP"],
    ["SAN"],
    ["BNP"],
    ["HSBC"],
    ["SST", "WFC", "HSBC"],
    ["WFC"],
    ["JPM", "WFC"],
  ],
  buckets: { 2012: { JPM: 4, HSBC: 4, CITI: 4, DB: 4, BCS: 3, BNP: 3 }, 2013: LATER_BUCKETS, 2014: LATER_BUCKETS },
};
