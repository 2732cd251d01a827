/** A link's conditional distribution on a grid. Scores are turned so that distress is low. */
import { logDensityGrid } from "../../../copulas/pair/density-grid.js";
import type { RowDensities } from "../../../copulas/pair/family.js";
import type { AnyPairSpec } from "../../../copulas/pair/pair-copula.js";
import { normalLogPdf } from "../../../distributions/normal.js";
import { interpolate, STENCIL, stencilAt } from "../../../numerics/interpolation.js";
import { sum } from "../../../numerics/vectors.js";
import { SCORE_REACH, SCORES_PER_UNIT } from "../snapshot.js";
import { addRow } from "./vectors.js";

/** The trapezoidal rule in a factor's normal score. Its error falls exponentially as the step shrinks. */
export interface FactorGrid {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  readonly step: number;
}

/** A factor lies beyond this with probability 2·10⁻¹⁰. */
const FACTOR_REACH = 6.4;

/** 65 nodes, and twice as many for each level above 0. */
export function factorGrid(level: number): FactorGrid {
  const step = 0.2 / 2 ** level;
  const nodes = new Float64Array(Math.round((2 * FACTOR_REACH) / step) + 1).map((_, k) => k * step - FACTOR_REACH);
  const densities = nodes.map((node) => Math.exp(normalLogPdf(node)));
  const total = sum(densities);
  return { nodes, step, weights: densities.map((density) => density / total) };
}

/** Cells are halved until none holds more than this, at any node within CENTRE of zero. */
const MOST_CELL_MASS = 0.3;
const CENTRE = 4;
/** They are 0.1 wide at first, so that their edges fall on the nodes of the factors. */
const LEAST_CELLS = 150;
const MOST_CELLS = 4800;

/** The two Gauss–Legendre points of each cell of the variable's score. */
function pointsOf(cells: number): Float64Array {
  const [width, offset] = [(2 * SCORE_REACH) / cells, 0.5 / Math.sqrt(3)];
  return new Float64Array(2 * cells).map((_, p) => ((p >> 1) + 0.5 + (p % 2 ? offset : -offset)) * width - SCORE_REACH);
}

/** Log-densities for a number of cells, at the points (rows) and nodes (columns). */
export type Densities = (cells: number) => Float64Array;

/** The densities of all links of one shape, by their first parameter. With `keep`, they share their preparation. */
export function densitiesOf(
  shape: AnyPairSpec,
  sign: number,
  { nodes }: FactorGrid,
  keep: boolean,
): (strength: number) => Densities {
  const turned = (scores: Float64Array): Float64Array => scores.map((score) => sign * score);
  const prepared = new Map<number, RowDensities>();
  return (strength) => (cells) => {
    const densities = prepared.get(cells) ?? logDensityGrid(shape, turned(pointsOf(cells)), turned(nodes));
    if (keep) prepared.set(cells, densities);
    return densities(strength).slice();
  };
}

/** The probability of each point (rows) given each node (columns). */
function massesOf(densities: Densities, points: Float64Array, nodes: Float64Array): Float64Array {
  const masses = densities(points.length / 2);
  const size = nodes.length;
  for (let k = 0; k < size; k++) {
    let [largest, total] = [-Infinity, 0];
    for (let p = 0, i = k; p < points.length; p++, i += size) {
      masses[i] -= 0.5 * points[p] * points[p];
      largest = Math.max(largest, masses[i]);
    }
    for (let i = k; i < masses.length; i += size) {
      masses[i] = Math.exp(masses[i] - largest);
      total += masses[i];
    }
    if (!(total >= 1)) throw new Error(`A link's density is not finite at a factor score of ${nodes[k]}.`);
    for (let i = k; i < masses.length; i += size) masses[i] /= total;
  }
  return masses;
}

function isResolved(masses: Float64Array, nodes: Float64Array): boolean {
  for (let i = 0; i < masses.length; i++) {
    if (2 * masses[i] > MOST_CELL_MASS && Math.abs(nodes[i % nodes.length]) <= CENTRE) return false;
  }
  return true;
}

const stencil = new Float64Array(STENCIL);

/** E[g; the variable's score is below z | node] for a function g. Sums up to each cell's edge are made on demand. */
class PartialMeans {
  private readonly rows: (Float64Array | undefined)[];

  constructor(
    private readonly masses: Float64Array,
    /** Of g, at the points. */
    private readonly values: Float64Array,
  ) {
    this.rows = new Array(values.length / 2 + 1).fill(undefined);
    this.rows[0] = new Float64Array(masses.length / values.length);
  }

  private row(edge: number): Float64Array {
    const known = this.rows[edge];
    if (known) return known;
    let cell = edge;
    while (!this.rows[cell]) cell--;
    const row = this.row(cell).slice();
    const { masses, values } = this;
    const size = row.length;
    for (; cell < edge; cell++) {
      const [first, second] = [values[2 * cell], values[2 * cell + 1]];
      for (let k = 0, i = 2 * cell * size; k < size; k++, i++) row[k] += first * masses[i] + second * masses[i + size];
    }
    this.rows[edge] = row;
    return row;
  }

  /** E[g | node]. */
  whole(): Float64Array {
    return this.row(this.rows.length - 1);
  }

  /** Adds a multiple of the partial means below a score to `out`. */
  addBelow(score: number, multiple: number, out: Float64Array): void {
    const edges = this.rows.length;
    const first = stencilAt(((score + SCORE_REACH) / (2 * SCORE_REACH)) * (edges - 1), edges, stencil);
    for (let s = 0; s < STENCIL; s += 4) {
      const a = this.row(first + s);
      const b = this.row(first + s + 1);
      const c = this.row(first + s + 2);
      const d = this.row(first + s + 3);
      const wa = multiple * stencil[s];
      const wb = multiple * stencil[s + 1];
      const wc = multiple * stencil[s + 2];
      const wd = multiple * stencil[s + 3];
      for (let k = 0; k < out.length; k++) out[k] += wa * a[k] + wb * b[k] + wc * c[k] + wd * d[k];
    }
  }
}

const innovationsAtPoints = new WeakMap<Float64Array, Map<number, Float64Array>>();

export class LinkTable {
  readonly probabilities: PartialMeans;
  private readonly points: Float64Array;
  private readonly masses: Float64Array;
  private readonly byInnovation = new Map<Float64Array, PartialMeans>();
  private transitions?: Float64Array;

  constructor(
    private readonly densities: Densities,
    private readonly sign: number,
    private readonly grid: FactorGrid,
  ) {
    let cells = LEAST_CELLS / 2;
    do {
      cells *= 2;
      this.points = pointsOf(cells);
      this.masses = massesOf(densities, this.points, grid.nodes);
    } while (2 * cells <= MOST_CELLS && !isResolved(this.masses, grid.nodes));
    this.probabilities = new PartialMeans(this.masses, new Float64Array(this.points.length).fill(1));
  }

  /** The partial means of an innovation, given as the catalogue's table of its quantiles. */
  innovations(quantiles: Float64Array): PartialMeans {
    const known = this.byInnovation.get(quantiles);
    if (known) return known;
    const means = new PartialMeans(this.masses, this.atPoints(quantiles));
    this.byInnovation.set(quantiles, means);
    return means;
  }

  /** The partial means of a function of an innovation. They are not kept, since each date has its own function. */
  transformed(quantiles: Float64Array, transform: (innovation: number) => number): PartialMeans {
    return new PartialMeans(this.masses, this.atPoints(quantiles).map(transform));
  }

  private atPoints(quantiles: Float64Array): Float64Array {
    const byPoints = innovationsAtPoints.get(quantiles) ?? new Map<number, Float64Array>();
    const key = this.sign * this.points.length;
    const values =
      byPoints.get(key) ??
      this.points.map((point) => interpolate(quantiles, (this.sign * point + SCORE_REACH) * SCORES_PER_UNIT));
    innovationsAtPoints.set(quantiles, byPoints.set(key, values));
    return values;
  }

  /**
   * Where the variable is itself a factor on the same grid: the matrix that turns a function at its nodes into the
   * conditional mean at each node of the factor above. The function is interpolated between nodes, so the link may
   * be far narrower than the step.
   */
  transition(): Float64Array {
    if (this.transitions) return this.transitions;
    const { nodes, step } = this.grid;
    const size = nodes.length;
    const columns = Array.from(nodes, () => new Float64Array(size));
    // Every step needs the same points, or the weights would ripple from node to node.
    const points = pointsOf(Math.max(this.points.length / 2, Math.round((2 * SCORE_REACH) / step)));
    const masses = points.length === this.points.length ? this.masses : massesOf(this.densities, points, nodes);
    points.forEach((point, p) => {
      const first = stencilAt(Math.min(size - 1, Math.max(0, (point - nodes[0]) / step)), size, stencil);
      for (let s = 0; s < STENCIL; s++) addRow(columns[first + s], stencil[s], masses, p * size);
    });
    this.transitions = new Float64Array(size * size).map((_, i) => columns[i % size][Math.floor(i / size)]);
    return this.transitions;
  }
}
