/** What one row says about the members of a factor. */
import { isPresent } from "../../numerics/vectors.js";
import type { Points } from "./links.js";

/** A firm is known by its score. A group's factor is known only by a distribution over scores, given its firms. */
export interface Evidence extends Points {
  /** The probability of each point, among those of its member. */
  readonly probabilities?: Float64Array;
  /** For each member, the share of its variance that its firms reveal. */
  readonly reliabilities?: Float64Array;
  /** The factor's own score, where it is observed. */
  readonly factor?: number;
}

/** A group's factor given its firms on one row. Without any firm it has no scores. */
export interface Posterior {
  readonly scores: Float64Array;
  readonly probabilities: Float64Array;
  readonly reliability: number;
}

/** From one score for each firm, with NaN for those that are absent. */
export function firmEvidence(row: ArrayLike<number>): Evidence {
  const present: number[] = [];
  for (let i = 0; i < row.length; i++) if (isPresent(row[i])) present.push(i);
  const scores = new Float64Array(present.length);
  for (let k = 0; k < scores.length; k++) scores[k] = row[present[k]];
  return { members: Int32Array.from(present), scores };
}

export function firmRows(columns: readonly Float64Array[]): Evidence[] {
  return Array.from(columns[0], (_, t) => firmEvidence(columns.map((column) => column[t])));
}

export function groupEvidence(posteriors: readonly Posterior[]): Evidence {
  const count = posteriors.reduce((total, { scores }) => total + scores.length, 0);
  const [members, scores, probabilities] = [new Int32Array(count), new Float64Array(count), new Float64Array(count)];
  let at = 0;
  posteriors.forEach((posterior, g) => {
    scores.set(posterior.scores, at);
    probabilities.set(posterior.probabilities, at);
    members.fill(g, at, at + posterior.scores.length);
    at += posterior.scores.length;
  });
  return {
    members,
    scores,
    probabilities,
    reliabilities: Float64Array.from(posteriors, ({ reliability }) => reliability),
  };
}

/** From each group's posteriors on every row. */
export function groupRows(groups: readonly (readonly Posterior[])[]): Evidence[] {
  return groups[0].map((_, t) => groupEvidence(groups.map((rows) => rows[t])));
}

/** Whether a row says anything about dependence: it needs two members, or one and the factor. */
export function isInformative({ members, factor }: Evidence): boolean {
  return members.length > 0 && (factor !== undefined || members[0] !== members[members.length - 1]);
}
