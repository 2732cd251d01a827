/** What a fit tells its reader beside the figures. */
import { isPresent } from "../../numerics/vectors.js";
import { labelled, type Remarks } from "../../runtime/remarks.js";
import { capitalised, quoted } from "../../runtime/text.js";
import { FLAT_LIKELIHOOD, NOT_CONVERGED } from "../../statistics/fit.js";
import { STRONGEST_PRIOR } from "../pair/families/parts.js";
import type { Estimate } from "./estimation/estimate.js";
import { coordinatesOf, estimationOf } from "./estimation/link.js";
import { hasSecondLinks, type Layout, linkLabel, membersOfGroup } from "./layout.js";
import { AGREEMENT } from "./search/race.js";
import type { LinkSummary } from "./summary.js";

/** A strength this near an end of its prior is held there by it. */
const NEAR = 0.01;

/** A bound is routine, unless it holds down the dependence of a variable on its only factor. */
function boundRemarks(
  { state: { layout, links }, reading }: Estimate,
  summaries: readonly LinkSummary<string>[],
): Remarks {
  const about = (text: string, test: (summary: LinkSummary<string>, k: number) => boolean): string[] => {
    const labels = summaries.filter(test).map(linkLabel);
    return labels.length > 0 ? [`${text} in the links: ${quoted(labels, 6)}.`] : [];
  };
  // A posterior's mean stays some way inside the range of a family that cannot reach strong dependence.
  const share = reading === "maximum" ? 1 : 0.9;
  const tooWeak = about("dependence may be understated, as the family allows no more", (_, k) => {
    const most = coordinatesOf(links[k])[0]?.search[1];
    return most < STRONGEST_PRIOR && Math.abs(links[k].at[0]) >= share * most;
  });
  if (reading === "maximum") {
    const notes = about("a parameter is on its bound, and has no standard error,", (_, k) =>
      coordinatesOf(links[k]).some(({ search }, j) => search.includes(links[k].at[j])),
    );
    return { warnings: tooWeak, notes };
  }
  const atBound = `|τ| is at the prior's bound of ${STRONGEST_PRIOR}`;
  const sole = hasSecondLinks(layout.structure) ? 0 : layout.names.length;
  const isHeld = ({ tau }: LinkSummary<string>): boolean =>
    Math.abs(tau.mean) > STRONGEST_PRIOR - NEAR && isPresent(tau.sd);
  const shapeNotes = summaries.map(({ copula }) => estimationOf(copula)?.priorNote?.(copula.parameters));
  return {
    warnings: [
      ...about(`dependence may be understated, as ${atBound}`, (own, k) => k < sole && isHeld(own)),
      ...tooWeak,
    ],
    notes: [
      ...about(`${atBound} (method "likelihood" goes to 0.99)`, isHeld),
      ...[...new Set(shapeNotes)].flatMap((note) => (note ? about(note, (_, k) => shapeNotes[k] === note) : [])),
    ],
  };
}

/** Where two links show only as the dependence that they make together, the copula is identified but they are not. */
function identificationNotes(layout: Layout): string[] {
  return layout.groups
    .filter((_, g) => layout.structure === "bi-factor" && membersOfGroup(layout, g).length === 2)
    .map(
      (group) =>
        `group "${group}" has two firms, so the data show how they depend on each other, but not each one's link to the group's factor.`,
    );
}

function oneFactorNote({ structure }: Layout): string {
  return structure === "nested"
    ? "one factor for all groups fits best, so the groups' links are set to τ = 0.99, and have no standard errors."
    : "one factor fits best, so every later link is independence.";
}

/** Whether no second start bears out the best maximum. */
export function isUnconfirmed({ disagreement = 0 }: Pick<Estimate, "disagreement">): boolean {
  return disagreement > AGREEMENT;
}

const UNCONFIRMED = "starts reached the best maximum";

export const isUnconfirmedWarning = (text: string): boolean => text.includes(UNCONFIRMED);

export function remarksOn(
  estimate: Estimate,
  summaries: readonly LinkSummary<string>[],
  scores: readonly Float64Array[],
): Remarks {
  const { state, reading, settled, flat, starts, disagreement = 0, isOneFactor } = estimate;
  const { layout } = state;
  const hasGaps = layout.trees.length > 0 && scores.some((column) => !column.every(isPresent));
  const alone = `a better fit may exist, since only one of ${starts} ${UNCONFIRMED} of the likelihood.`;
  const cure = `the search's second best start ended ${Math.round(disagreement)} higher in the Bayesian information criterion. The option starts of fitFactorCopula searches further.`;
  const bounds = boundRemarks(estimate, summaries);
  const warnings = [
    ...(settled
      ? []
      : [
          reading === "means"
            ? "the evidence lower bound did not settle, so the estimates may be far off."
            : NOT_CONVERGED,
        ]),
    ...(isUnconfirmed(estimate) ? [alone] : []),
    ...bounds.warnings,
  ];
  const notes = [
    ...(isUnconfirmed(estimate) ? [cure] : []),
    ...identificationNotes(layout),
    ...bounds.notes,
    ...(isOneFactor ? [oneFactorNote(layout)] : []),
    ...(hasGaps ? ["each edge of the vine is fitted on the dates on which all its variables are present."] : []),
  ];
  if (flat) (bounds.notes.length > 0 ? notes : warnings).push(FLAT_LIKELIHOOD);
  return labelled(`${capitalised(layout.structure)} copula`, { warnings, notes });
}
