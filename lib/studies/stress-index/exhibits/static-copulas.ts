import type { TailDependence } from "../../../copulas/pair/family.js";
import type { PairCopulaCandidate, PairCopulaFit } from "../../../copulas/pair/fit.js";
import { copulaLabel } from "../../../copulas/pair/pair-copula.js";
import { estimableFamily } from "../../../copulas/pair/registry.js";
import { normalCdf } from "../../../distributions/normal.js";
import type { Table, TableCell } from "../../../exhibits/exhibit.js";
import { fixed, STARS_NOTE, starred, table } from "../../../exhibits/tables/table.js";
import { capitalised } from "../../../runtime/text.js";
import { mean } from "../../../statistics/summaries.js";
import { inParts } from "../../parts.js";
import type { StaticFit } from "../build.js";
import { criteriaNote, nameOfPair } from "./common.js";

const SYMBOLS = new Map(Object.entries({ rho: "ρ", nu: "ν", theta: "θ", delta: "δ" }));

const lacksError = (candidate: PairCopulaCandidate<string>): boolean =>
  Object.values(candidate.standardErrors).some(Number.isNaN);

/** Every family is shown, so a dagger marks an estimate on its bound. Only the best family's can earn a warning. */
function daggerNotes(shown: readonly PairCopulaCandidate<string>[]): string[] {
  const dagger =
    "† marks an estimate without a standard error, as on a bound: independence, the end of a shape parameter's range, or all but perfect dependence.";
  return shown.some(lacksError) ? [dagger] : [];
}

function estimateCells(candidate: PairCopulaCandidate<string>, name: string): TableCell[] {
  const [value, error] = [candidate.parameters[name], candidate.standardErrors[name]];
  const cell = fixed(value, 3);
  if (Number.isNaN(error)) return [{ ...cell, text: `${cell.text}†` }, fixed(error, 3)];
  // Only a family's one parameter, or the correlation of the t, has a value that stands for τ = 0.
  const isTested =
    Object.keys(candidate.parameters).length === 1 || (candidate.copula.family === "t" && name === "rho");
  if (!isTested) return [cell, fixed(error, 3)];
  const independence = estimableFamily(candidate.copula.family).estimation.fromTau(0, NaN);
  return [starred(cell, 2 * normalCdf(-Math.abs(value - independence) / error)), fixed(error, 3)];
}

function criterionCell(fit: PairCopulaFit<string>, candidate: PairCopulaCandidate<string>): TableCell {
  const score = candidate[fit.criterion];
  const siblings = fit.candidates.filter(({ copula }) => copula.family === candidate.copula.family);
  const bestRotation = siblings.length > 1 && siblings.every((other) => other[fit.criterion] >= score);
  return fixed(score, 1, candidate.copula === fit.copula ? "bold" : bestRotation ? "underline" : undefined);
}

export function table2(statics: readonly StaticFit<string>[]): Table[] {
  return inParts(statics, 3, { id: "table-2", title: "Table 2. Static copulas" }, (pairs, heading) => {
    const { candidates, criterion } = pairs[0].fit;
    const rows = candidates.flatMap(({ copula, parameters }, c) =>
      Object.keys(parameters).map((name, i): TableCell[] => [
        `${copulaLabel(copula)}, ${SYMBOLS.get(name) ?? name}`,
        ...pairs.flatMap(({ fit }) => {
          const candidate = fit.candidates[c];
          return [
            ...estimateCells(candidate, name),
            ...(i === 0 ? [fixed(candidate.copula.tau, 3), criterionCell(fit, candidate)] : ["", ""]),
          ];
        }),
      ]),
    );
    const headings = ["Estimate", "s.e.", "τ", criterion.toUpperCase()];
    return table({
      ...heading,
      columns: [
        "Copula",
        ...pairs.flatMap((pair) => headings.map((text) => ({ heading: text, group: capitalised(nameOfPair(pair)) }))),
      ],
      rows,
      notes: [
        `Bold is a pair's best copula, and underlined a family's best rotation. A rotation keeps the sign of θ. ${STARS_NOTE} The null is τ = 0.`,
        `${criteriaNote(criterion)} Standard errors (s.e.) assume independent dates, so for persistent series they are too small and the stars too many.`,
        ...daggerNotes(pairs.flatMap(({ fit }) => fit.candidates)),
      ],
      basis: pairs.map(({ fit }) => fit),
    });
  });
}

/** The candidates that can have dependence in the corners where both markets are calm or both are stressed. */
function withTails({ candidates }: PairCopulaFit<string>): PairCopulaCandidate<string>[] {
  return candidates.filter(
    ({ copula }) => !["gaussian", "frank"].includes(copula.family) && copula.rotation % 180 === 0,
  );
}

/** Over the families, each in its best rotation that has that tail. */
export function averageTails(fit: PairCopulaFit<string>): TailDependence {
  const candidates = withTails(fit).sort((a, b) => b.logLikelihood - a.logLikelihood);
  const ofFamily = (name: string, side: keyof TailDependence): number => {
    const best = candidates.find(({ copula }) => copula.family === name && copula.tailDependence[side] > 0);
    return best?.copula.tailDependence[side] ?? 0;
  };
  const families = [...new Set(withTails(fit).map(({ copula }) => copula.family))];
  const average = (side: keyof TailDependence): number => mean(families.map((name) => ofFamily(name, side)));
  return { lower: average("lower"), upper: average("upper") };
}

export function table3(statics: readonly StaticFit<string>[]): Table[] {
  const relevant = statics.filter(({ fit }) => withTails(fit).length > 0);
  return inParts(relevant, 3, { id: "table-3", title: "Table 3. Tail dependence" }, (pairs, heading) => {
    const cells = ({ lower, upper }: TailDependence, mark = ""): TableCell[] =>
      [lower, upper].map((value) => ({ ...fixed(value, 4), text: fixed(value, 4).text + mark }));
    const rows = withTails(pairs[0].fit).map(({ copula }, c) => [
      copulaLabel(copula),
      ...pairs
        .map(({ fit }) => withTails(fit)[c])
        .flatMap((own) => cells(own.copula.tailDependence, lacksError(own) ? "†" : "")),
    ]);
    return table({
      ...heading,
      columns: [
        "Copula",
        ...pairs.flatMap((pair) =>
          ["Lower", "Upper"].map((text) => ({ heading: text, group: capitalised(nameOfPair(pair)) })),
        ),
      ],
      rows: [...rows, ["Average", ...pairs.flatMap(({ fit }) => cells(averageTails(fit)))]],
      notes: [
        "The upper tail is joint stress, and the lower joint calm. The average is over families, each in its best rotation that has that tail. Gaussian and Frank copulas have no tail dependence.",
        ...daggerNotes(pairs.flatMap(({ fit }) => withTails(fit))),
      ],
      basis: pairs.map(({ fit }) => fit),
    });
  });
}
