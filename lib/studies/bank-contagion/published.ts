/** Values that Nguyen, Virbickaitė, Ausín and Galeano print. They are shown beside ours, and enter no computation. */
export const PUBLISHED = {
  /** Table 1. */
  banks: ["BCS", "BNP", "CS", "GLE", "ISP", "SAN", "UBS", "UCG", "AXP", "BAC", "C", "GS", "JPM", "MS", "WFC"],
  /** Tables 3 and 4(a), full sample. Table 3 has the same winners in each subsample from 2007 to 2019. */
  bestByBic: { US: "factor-vine", Europe: "factor-vine", "All banks": "bi-factor" },
  bestByLogScore: { US: "factor-vine", Europe: "factor-vine", "All banks": "bi-factor" },
  /** Tables 4(b) and 4(c). */
  bestByConditionalLikelihood: { US: "two-factor", Europe: "two-factor", "All banks": "factor-vine" },
  bestByVariogram: { US: "factor-vine", Europe: "factor-vine", "All banks": "bi-factor" },
  /** Table 8, all banks. */
  bestInHighDimensions: "factor-vine",
  /** Tables 5 and 6: the totals of all 15 banks, and the cells of the eight that our recent sample has. */
  totalConnectedness: { oneFactor: 88.8, factorVine: 87.9 },
  connectedness: {
    names: ["BCS", "CS", "ISP", "UBS", "BAC", "GS", "JPM", "MS"],
    oneFactor: [
      [12.7, 8.0, 4.6, 6.2, 7.2, 6.6, 7.0, 2.7],
      [7.0, 14.2, 4.6, 6.2, 7.1, 6.6, 6.8, 2.8],
      [7.3, 8.3, 7.6, 6.4, 7.4, 6.7, 7.1, 2.8],
      [7.0, 8.0, 4.6, 12.6, 7.2, 6.5, 6.8, 2.8],
      [7.2, 8.0, 4.7, 6.3, 12.0, 6.7, 7.0, 2.8],
      [6.9, 7.9, 4.5, 6.0, 7.0, 14.6, 6.7, 2.7],
      [7.2, 8.0, 4.7, 6.2, 7.3, 6.6, 12.1, 2.8],
      [7.2, 8.2, 4.7, 6.4, 7.4, 6.8, 7.1, 6.6],
    ],
    factorVine: [
      [15.2, 7.6, 3.7, 5.1, 7.1, 6.3, 6.7, 2.5],
      [6.4, 15.8, 3.6, 8.8, 6.8, 6.0, 6.4, 2.4],
      [5.8, 6.8, 9.1, 4.8, 7.5, 6.7, 7.2, 2.7],
      [5.8, 11.7, 3.4, 14.8, 7.2, 6.3, 6.9, 2.6],
      [5.8, 6.6, 3.9, 5.2, 12.0, 8.6, 9.2, 3.4],
      [5.5, 6.3, 3.8, 5.0, 9.3, 14.8, 8.8, 3.3],
      [5.8, 6.5, 3.9, 5.3, 9.6, 8.5, 11.9, 3.4],
      [5.7, 6.5, 3.9, 5.2, 9.4, 8.4, 9.0, 6.9],
    ],
  },
  /** Figure 8: the bank with the most links. */
  hubs: { Europe: "UCG", US: "BAC" },
  /** Section 5.5: Intesa's EPD as the pandemic begins, and the ES of two banks in basis points. */
  intesaProportion: 0.89,
  shortfalls: { GS: 459, CS: 400 },
} as const;
