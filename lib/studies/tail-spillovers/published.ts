/** What the paper's text says of its charts. It prints no table of results. */

/** Section 4.1: each region's number of firms, and the levels of its FSI in firms, each as a range. */
export interface PublishedLevels {
  readonly firms: number;
  readonly lowest?: readonly [number, number];
  readonly median?: readonly [number, number];
  readonly highest?: readonly [number, number];
}

export const PUBLISHED_LEVELS: Readonly<Record<string, PublishedLevels>> = {
  CA: { firms: 24, lowest: [10, 10], median: [15, 20] },
  US: { firms: 158, lowest: [20, 20], highest: [80, 100] },
  EA: { firms: 53, lowest: [5, 5], highest: [40, 40] },
  UK: { firms: 21, lowest: [2, 2], highest: [15, 15] },
  CH: { firms: 18, highest: [8, 8] },
};

/** Of the paper's 100,000 draws, those that fall in a scenario of 4%. */
export const DRAWS_IN_SCENARIO: number = 4000;
