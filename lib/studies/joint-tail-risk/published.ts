/** Values that the paper prints. They appear only as labelled comparisons. */

export type Estimate = readonly [value: number, standardError: number];
type Estimates = Readonly<Record<string, Estimate>>;

export function zScore(ours: number, [value, standardError]: Estimate): number {
  return (ours - value) / standardError;
}

/** Table 1, by sample and model. Its blocks are, in order: not stressed, stressed (large), stressed (small). */
export const TABLE_1: Readonly<Record<"small" | "large", Readonly<Record<string, Estimates>>>> = {
  small: {
    "BEq[1]": {
      A: [0.202, 0.058],
      B: [0.983, 0.015],
      omega: [0.569, 0.21],
      nu: [17.106, 2.012],
      gamma: [-0.23, 0.092],
    },
    "BEq[2]": {
      A: [0.111, 0.022],
      B: [0.991, 0.007],
      nu: [17.683, 2.135],
      "omega not stressed": [0.764, 0.284],
      "omega stressed": [0.201, 0.318],
      "gamma not stressed": [-0.237, 0.106],
      "gamma stressed": [-0.307, 0.101],
    },
    "BEq[3]": {
      A: [0.093, 0.015],
      B: [0.993, 0.005],
      nu: [18.571, 2.705],
      "omega not stressed": [0.713, 0.293],
      "omega ES, IT": [0.87, 0.451],
      "omega GR, IE, PT": [-0.341, 0.446],
      "gamma not stressed": [-0.25, 0.117],
      "gamma ES, IT": [-0.272, 0.132],
      "gamma GR, IE, PT": [-0.352, 0.126],
    },
    DCC: { A: [0.021, 0.003], B: [0.966, 0.003], nu: [14.784, 1.791], gamma: [-0.294, 0.058] },
  },
  large: {
    "BEq[1]": {
      A: [0.544, 0.057],
      B: [0.984, 0.011],
      omega: [0.179, 0.236],
      nu: [32.534, 1.809],
      gamma: [-0.586, 0.054],
    },
    "BEq[1]-t": { A: [0.261, 0.031], B: [0.98, 0.011], omega: [0.333, 0.171], nu: [34.802, 2.152] },
    "BEq[3]": {
      A: [0.165, 0.02],
      B: [0.992, 0.005],
      nu: [31.359, 2.673],
      "omega not stressed": [0.167, 0.193],
      "omega ES, IT": [0.459, 0.191],
      "omega GR, IE, PT": [-0.387, 0.335],
      "gamma not stressed": [-0.59, 0.098],
      "gamma ES, IT": [-0.433, 0.068],
      "gamma GR, IE, PT": [-0.574, 0.087],
    },
  },
};

/** Table D.1's standard deviations, in its order. It swaps the rows of UCG and ETE, which are put right here. */
export const DEVIATIONS: Readonly<Record<string, number>> = {
  BKIR: 0.099,
  BCP: 0.049,
  SAN: 0.049,
  UCG: 0.061,
  ETE: 0.084,
  BNP: 0.056,
  DBK: 0.059,
  DEXB: 0.087,
  EBS: 0.061,
  INGA: 0.069,
};

/** Table D.2's medians across its 73 firms. */
export const MEDIANS = { weeks: 762, deviation: 0.05, skewness: -0.41, kurtosis: 10.13 } as const;

/** The distances between its quartiles. */
export const QUARTILE_RANGES = { deviation: 0.02, skewness: 0.62, kurtosis: 7.49 } as const;

/** Of the ten banks' DCC correlations (footnote 6), and of the large panel's rolling ones (section 4.3.1). */
export const PRINCIPAL_SHARES = { small: [0.556, 0.16, 0.085], large: [0.43, 0.22, 0.12] } as const;

/** What the one-block log-likelihood of the large panel loses without skewness (footnote 10). */
export const SKEWNESS_GAIN: number = 48.4;

/** Those of Figure 5. */
export const ECB_EVENTS = [
  { date: "2011-12-21", label: "First 3-year LTRO" },
  { date: "2012-02-29", label: "Second 3-year LTRO" },
  { date: "2012-07-26", label: "“Whatever it takes”" },
  { date: "2012-08-02", label: "OMT announced" },
  { date: "2012-09-06", label: "OMT details" },
] as const;
