/** Scenarios by quadrature. Trying one more firm costs two short dot products. */
import type { Objective, Search } from "../law.js";
import type { Conditionals } from "./conditionals.js";
import { addRow, dotAt, product, times } from "./vectors.js";

/**
 * At each node: `mass` is the probability of an event, and `total` is E[objective; event]. Independent parts
 * combine by the product rule. A mass that is left out is 1, and a total that is left out is 0.
 */
interface Part {
  readonly mass?: Float64Array;
  readonly total?: Float64Array;
}

/** Of a group's own firms, at its own nodes. `above` is the same given the global node, once it is needed. */
interface GroupPart extends Part {
  above?: Part;
}

function timesIfAny(a: Float64Array | undefined, b: Float64Array | undefined): Float64Array | undefined {
  return a && b ? product(a, b) : (a ?? b);
}

function combined(a: Part, b: Part): Part {
  const [first, second] = [a.total && timesIfAny(a.total, b.mass), b.total && timesIfAny(b.total, a.mass)];
  const total = first && second ? first.slice() : (first ?? second);
  if (total && first && second) addRow(total, 1, second);
  return { mass: timesIfAny(a.mass, b.mass), total };
}

function through(matrix: Float64Array, { mass, total }: Part): Part {
  return { mass: mass && times(matrix, mass), total: total && times(matrix, total) };
}

interface Problem {
  readonly conditionals: Conditionals;
  readonly coefficients: Float64Array;
  /** E[X | v] and E[X; distress | v]. */
  readonly means: Float64Array;
  readonly inDistress: Float64Array;
}

class FactorSearch implements Search {
  /** For each group: the whole scenario, as weights on that group's nodes. */
  private readonly wholes: Part[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly groups: readonly GroupPart[],
    /** For each group: what the other groups contribute, as weights on its nodes. */
    private readonly outsides: Part[],
  ) {}

  private outside(group: number): Part {
    const { weights, transitions } = this.problem.conditionals;
    if (transitions.length === 0) return { mass: weights };
    let others: Part = { mass: weights };
    this.groups.forEach((part, g) => {
      if (g === group) return;
      part.above ??= through(transitions[g].up, part);
      others = combined(others, part.above);
    });
    const { down } = transitions[group];
    // With no firm of another group in the scenario, the group's factor keeps its own law.
    if (others.mass === weights) return { mass: weights, total: others.total && times(down, others.total) };
    return through(down, others);
  }

  /** What a firm adds to the objective, at each node, because its own distress is known. */
  private ownEffect(firm: number, k: number): number {
    const { conditionals, coefficients, means, inDistress } = this.problem;
    const at = firm * conditionals.weights.length + k;
    return coefficients[firm] * (inDistress[at] - means[at] * conditionals.distress[at]);
  }

  tryAdding(firm: number): { probability: number; value: number } {
    const { conditionals, coefficients } = this.problem;
    const { weights, groupOf, distress } = conditionals;
    const group = groupOf[firm];
    this.outsides[group] ??= this.outside(group);
    this.wholes[group] ??= combined(this.outsides[group], this.groups[group]);
    const { mass = weights, total } = this.wholes[group];
    const probability = dotAt(mass, distress, firm * weights.length);
    let sum = total ? dotAt(total, distress, firm * weights.length) : 0;
    if (coefficients[firm] !== 0) for (let k = 0; k < mass.length; k++) sum += mass[k] * this.ownEffect(firm, k);
    return { probability, value: sum / probability };
  }

  with(firm: number): Search {
    const { conditionals, coefficients } = this.problem;
    const { weights, groupOf, distress } = conditionals;
    const group = groupOf[firm];
    const added: Part = {
      mass: distress.subarray(firm * weights.length, (firm + 1) * weights.length),
      total: coefficients[firm] === 0 ? undefined : weights.map((_, k) => this.ownEffect(firm, k)),
    };
    const outsides: Part[] = [];
    outsides[group] = this.outsides[group];
    return new FactorSearch(this.problem, this.groups.with(group, combined(this.groups[group], added)), outsides);
  }
}

export function factorSearch(conditionals: Conditionals, objective: Objective): Search {
  const { weights, groupOf, transitions, distress, returns, shortfalls } = conditionals;
  const [means, inDistress] = objective.of === "returns" ? [returns, shortfalls] : [distress, distress];
  const coefficients = new Float64Array(groupOf.length);
  const totals: Float64Array[] = [];
  objective.firms.forEach((firm, j) => {
    coefficients[firm] = objective.coefficients[j];
    totals[groupOf[firm]] ??= new Float64Array(weights.length);
    addRow(totals[groupOf[firm]], coefficients[firm], means, firm * weights.length);
  });
  const groups = Array.from({ length: Math.max(1, transitions.length) }, (_, g) => ({ total: totals[g] }));
  return new FactorSearch({ conditionals, coefficients, means, inDistress }, groups, []);
}
