/** Exhibits and sentences are asked for by topic, with the results that the topic needs. */
import { checkChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { quoted } from "../../runtime/text.js";
import type { AnyAnalysis } from "./steps.js";

export interface Topic<Needed extends keyof AnyAnalysis, Made> {
  readonly needs: readonly Needed[];
  make(results: Pick<AnyAnalysis, Needed>): Made;
}

export type ResultsFor<Of> = Of extends Topic<infer Needed, unknown> ? Pick<AnyAnalysis, Needed> : never;

export function topic<Needed extends keyof AnyAnalysis, Made>(
  needs: readonly Needed[],
  make: (results: Pick<AnyAnalysis, Needed>) => Made,
): Topic<Needed, Made> {
  return { needs, make };
}

const OPTIONAL: readonly string[] = ["episodes", "extended", "readings", "countries"];

export function onTopic<Made>(
  topics: Readonly<Record<string, Topic<keyof AnyAnalysis, Made>>>,
  name: string,
  results: object,
): Made {
  const { needs, make } = topics[checkChoice("The topic", name, Object.keys(topics))];
  const given = (results ?? {}) as AnyAnalysis;
  const missing = needs.filter((key) => given[key] === undefined && !OPTIONAL.includes(key));
  if (missing.length > 0) throw new InputError(`The topic "${name}" also needs ${quoted(missing)} among the results.`);
  return make(given);
}
