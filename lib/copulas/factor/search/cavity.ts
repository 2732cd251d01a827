import { quickExp, quickLog } from "../../../numerics/elementary.js";
import { ABSENT, type Grid, RESIDUAL_REACH, type Stencils, withinReach } from "./grid.js";
import type { LinkTable } from "./link-table.js";

/** The posterior of one group's factor and the common one, as runs of inner nodes. */
export interface Runs {
  /** Four numbers a run: the row, the outer node, the first inner node and the one after the last. */
  readonly heads: number[];
  readonly weights: number[];
}

type Terms = readonly [logs: Float64Array, positions: Float64Array];

/** The posterior with one variable's terms divided out. */
export class Cavity {
  private readonly grid: Grid;
  private readonly heads: Int32Array;
  private readonly weights: Float64Array;
  private readonly stencils: Stencils;
  private readonly first: LinkTable;
  /** For each run, the first link's log term and the place of its conditional score in the second mesh. */
  private readonly logs: Float64Array;
  private readonly positions: Float64Array;
  /** Room for the same of a rival to the first link. */
  private readonly rivalTerms: Terms;
  private readonly masses: Float64Array;

  constructor(grid: Grid, runs: Runs, stencils: Stencils, first: LinkTable, second: LinkTable, rows: number) {
    const size = grid.weights.length;
    const heads = new Int32Array(runs.heads);
    const weights = new Float64Array(runs.weights);
    this.grid = grid;
    this.heads = heads;
    this.weights = weights;
    this.stencils = stencils;
    this.first = first;
    const empty = (): Terms => [new Float64Array(heads.length / 4), new Float64Array(heads.length / 4)];
    [this.logs, this.positions] = this.firstTerms(first, empty());
    this.rivalTerms = empty();
    this.masses = new Float64Array(rows);
    const { density } = second;
    for (let run = 0, w = 0; 4 * run < heads.length; run++) {
      const cell = this.positions[run] | 0;
      const s = this.positions[run] - cell;
      for (let j = cell * size + heads[4 * run + 2]; j < cell * size + heads[4 * run + 3]; j++, w++) {
        this.masses[heads[4 * run]] += weights[w];
        weights[w] /= density[j] + s * (density[j + size] - density[j]);
      }
    }
  }

  private firstTerms({ density, conditional }: LinkTable, [logs, positions]: Terms): Terms {
    const { heads, grid } = this;
    const { offsets, weights } = this.stencils;
    const size = grid.weights.length;
    const perStep = 1 / grid.second.step;
    for (let run = 0; run < logs.length; run++) {
      const t = heads[4 * run];
      if (offsets[t] === ABSENT) continue;
      const j = offsets[t] + heads[4 * run + 1];
      const a = weights[3 * t];
      const b = weights[3 * t + 1];
      const c = weights[3 * t + 2];
      const r = withinReach(a * conditional[j] + b * conditional[j + size] + c * conditional[j + 2 * size]);
      logs[run] = a * density[j] + b * density[j + size] + c * density[j + 2 * size] + 0.5 * r * r;
      positions[run] = (r + RESIDUAL_REACH) * perStep;
    }
    return [logs, positions];
  }

  change(first: LinkTable, { density }: LinkTable): Float64Array {
    const { heads, weights, masses } = this;
    const size = this.grid.weights.length;
    const isNew = first !== this.first;
    const [logs, positions] = isNew ? this.firstTerms(first, this.rivalTerms) : [this.logs, this.positions];
    const out = new Float64Array(masses.length);
    for (let run = 0, w = 0; run < logs.length; run++) {
      const cell = positions[run] | 0;
      const end = cell * size + heads[4 * run + 3];
      let left = 0;
      let right = 0;
      for (let j = cell * size + heads[4 * run + 2]; j < end; j++, w = (w + 1) | 0) {
        const weight = weights[w];
        left += weight * density[j];
        right += weight * density[(j + size) | 0];
      }
      const sum = left + (positions[run] - cell) * (right - left);
      out[heads[4 * run]] += isNew ? sum * quickExp(logs[run] - this.logs[run]) : sum;
    }
    for (let t = 0; t < out.length; t++)
      out[t] = this.stencils.offsets[t] === ABSENT ? 0 : quickLog(out[t] / masses[t]);
    return out;
  }
}
