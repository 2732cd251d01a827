/** Values printed by Tan, Li and Yeap (2022). They appear only in labelled comparisons. */
export const PUBLISHED = {
  /** Table 1. */
  observations: 5201,
  standardDeviation: { banking: 0.5504, securities: 2.0706 },
  forexPeak: 5.824,
  /** Table 2: the best copula of banking–securities, banking–forex and securities–forex. */
  statics: [
    { family: "frank", tau: -0.125 },
    { family: "joe", tau: 0.024 },
    { family: "joe", tau: 0.206 },
  ],
  /** Table 4, for the same pairs. */
  rollingFamilies: ["joe", "clayton", "clayton"],
  /** Section 6.2, and Tables 5 and 6. */
  dickeyFuller: -4.753,
  lags: 6,
  logLikelihood: -5022.373,
  durations: [72.9055, 1.506],
  stressYears: ["2008", "2009", "2011", "2020"],
} as const;
