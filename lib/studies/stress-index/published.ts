/** Values printed by Tan, Li and Yeap (2022). They appear only in labelled comparisons. */
import type { PairFamilyName } from "../../copulas/pair/family.js";

/** Each family's average AIC, for banking–securities, banking–forex and securities–forex. */
export type AverageCriteria = Readonly<Partial<Record<PairFamilyName, readonly number[]>>>;

export const PUBLISHED = {
  /** Table 1, for banking, securities and forex. */
  observations: 5201,
  table1: {
    mean: [-0.0006, -0.0379, 0.1005],
    maximum: [2.9356, 17.0249, 5.824],
    minimum: [-1.1725, -4.0928, -1.6411],
    standardDeviation: [0.5504, 2.0706, 1.0262],
    skewness: [0.4222, 1.9181, 1.9486],
    kurtosis: [3.8643, 10.4288, 9.2145],
    jarqueBera: [316, 15149, 11661],
    arch: [47460, 1089, 36465],
    ljungBox: [25657, 15108, 24597],
  },
  /** Section 3.2: the sign of each pair's chi-plot. */
  chiSigns: [-1, -1, 1],
  /** Table 2: the best copula of banking–securities, banking–forex and securities–forex. */
  statics: [
    { family: "frank", theta: -1.149, error: 0.084, tau: -0.125 },
    { family: "joe", theta: 1.042, error: 0.008, tau: 0.024 },
    { family: "joe", theta: 1.461, error: 0.021, tau: 0.206 },
  ],
  /** Table 2: Joe's copula without rotation, whose errors carry over to the upper tail. */
  joe: [
    { theta: 1.057, error: 0.009 },
    { theta: 1.042, error: 0.008 },
    { theta: 1.461, error: 0.021 },
  ],
  /** Table 3's averages. */
  upperTails: [0.024964, 0.022682, 0.26632],
  table4: {
    gaussian: [-113.6041, -93.3907, -196.6471],
    t: [-112.8537, -94.7397, -198.7838],
    clayton: [-157.2472, -127.5121, -218.7487],
    gumbel: [-129.1592, -107.2263, -213.085],
    frank: [-104.5676, -92.5832, -172.3549],
    joe: [-157.8356, -127.3517, -217.2937],
  },
  table7: {
    gaussian: [-100.2921, 1.2701, -42.2413],
    t: [-100.2613, 3.6917, -41.1273],
    clayton: [-132.4662, 0.3907, -36.5903],
    gumbel: [-116.5663, 0.6742, -39.6243],
    frank: [-111.239, 0.9666, -38.0559],
    joe: [-132.6816, 0.3929, -30.8667],
  },
  table8: {
    gaussian: [-30.4605, 0.7042, 0.2981],
    t: [-34.8469, 2.6923, 1.8918],
    clayton: [-49.9541, -0.0189, -0.5137],
    gumbel: [-43.0594, -0.0716, -0.6641],
    frank: [-33.9212, 0.7034, 0.6009],
    joe: [-50.225, -0.1817, -0.8963],
  },
  table9: {
    gaussian: [-190.3598, -85.5131, -177.2476],
    t: [-198.5411, -88.8921, -180.7726],
    clayton: [-246.7964, -126.3831, -203.5989],
    gumbel: [-216.8472, -105.0465, -192.0354],
    frank: [-189.5934, -82.7213, -157.861],
    joe: [-246.5431, -127.532, -200.31],
  },
  /** Section 6.2, and Tables 5 and 6. */
  dickeyFuller: -4.753,
  lags: 6,
  /** With 1 to 6 lags. */
  logLikelihoods: [-5901.28, -5364.898, -5881.618, -5104.753, -5033.547, -5022.373],
  /** Of staying in low and in high stress. */
  stays: [0.9863, 0.336],
  peakYears: ["2008", "2011", "2020"],
  stressYears: ["2008", "2009", "2011", "2020"],
} as const;

/** The family with the lowest average AIC for the pair in that position, and that AIC. */
export function winnerOf(criteria: AverageCriteria, pair: number): { family: PairFamilyName; average: number } {
  return Object.entries(criteria)
    .map(([family, averages]) => ({ family: family as PairFamilyName, average: averages[pair] }))
    .reduce((best, other) => (other.average < best.average ? other : best));
}
