/** Phrases that several paragraphs share. */
import * as words from "../../../exhibits/prose/words.js";
import { regionInText } from "../exhibits/common.js";
import type { Sample } from "../sample.js";

export const weekAfter = (date: string): string => `the week after ${words.date(date)}`;

export const regionList = (sample: Sample, regions: readonly string[]): string =>
  words.list(regions.map((region) => regionInText(sample, region)));

/** Leaves out the sentences that do not apply. */
export const paragraph = (...sentences: readonly (string | false | undefined)[]): string =>
  sentences.filter(Boolean).join(" ");

/** "A for X and Y, and B for Z", from each region's leader. */
export function leadersInWords(sample: Sample, leaders: ReadonlyMap<string, string>): string {
  const parts = [...new Set(leaders.values())].map((leader) => {
    const led = [...leaders.keys()].filter((region) => leaders.get(region) === leader);
    return `${regionInText(sample, leader)} for ${regionList(sample, led)}`;
  });
  return parts.length > 1 ? `${parts.slice(0, -1).join("; ")}; and ${parts.at(-1)}` : parts[0];
}
