/** Values that Nguyen, Virbickaitė, Ausín and Galeano print. They are shown beside ours, and enter no computation. */
export const PUBLISHED = {
  /** Tables 3 and 4(a), full sample. */
  bestByBic: { US: "factor-vine", Europe: "factor-vine", "All banks": "bi-factor" },
  bestByLogScore: { US: "factor-vine", Europe: "factor-vine", "All banks": "bi-factor" },
  /** Tables 4(b) and 4(c). */
  bestByConditionalLikelihood: { US: "two-factor", Europe: "two-factor", "All banks": "factor-vine" },
  bestByVariogram: { US: "factor-vine", Europe: "factor-vine", "All banks": "bi-factor" },
  /** Table 8, all banks. */
  bestInHighDimensions: "factor-vine",
  /** Tables 5 and 6. */
  totalConnectedness: { oneFactor: 88.8, factorVine: 87.9 },
} as const;
