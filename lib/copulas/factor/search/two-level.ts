/** The likelihood of a two-factor or bi-factor copula on a grid. `RowIntegral` is its plain twin. */
import { quickExp, quickLog } from "../../../numerics/elementary.js";
import { range } from "../../../numerics/vectors.js";
import type { Link } from "../estimation/link.js";
import type { Layout } from "../layout.js";
import { Cavity, type Runs } from "./cavity.js";
import {
  ABSENT,
  type Grid,
  RESIDUAL_REACH,
  SLIGHT_IN_PROPOSALS,
  type Stencils,
  stencilsOf,
  withinReach,
} from "./grid.js";
import { LinkTable, RivalTables } from "./link-table.js";
import type { Point, Replacement, Surface } from "./surface.js";

/** A window reaches this many nodes beyond those that matter. */
const MARGIN = 1;
/** A product of densities is rescaled after this many, an even number. */
const RESCALE_EVERY = 8;

/** Interpolates a table from place j to the same node at the next score. `| 0` spares a check for overflow. */
const between = (table: Float64Array, j: number, size: number, s: number): number => {
  const left = table[j];
  return left + s * (table[(j + size) | 0] - left);
};

export class TwoLevelSurface implements Surface {
  readonly rows: number;
  private readonly grid: Grid;
  private readonly size: number;
  private readonly groupOf: readonly number[];
  private readonly members: readonly (readonly number[])[];
  private readonly stencils: readonly Stencils[];
  private readonly tables: readonly LinkTable[];
  private readonly rivals: RivalTables;
  private readonly logWeights: Float64Array;
  /** Of the current row, by outer node: its weight, each variable's conditional score, each group's terms and their sum. */
  private readonly outer: Float64Array;
  private readonly residuals: Float64Array;
  private readonly terms: Float64Array;
  private readonly sums: Float64Array;
  /** The inner nodes that matter at each outer one, for the current group. */
  private readonly spans: Int32Array;
  /** Its variables that have a value on the row. */
  private readonly present: Int32Array;

  constructor({ names, groups, groupOf }: Layout, scores: readonly Float64Array[], grid: Grid) {
    const size = grid.weights.length;
    this.rows = scores[0].length;
    this.grid = grid;
    this.size = size;
    this.groupOf = groupOf;
    this.members = groups.map((_, g) => range(0, names.length).filter((i) => groupOf[i] === g));
    this.stencils = scores.map((column) => stencilsOf(column, grid));
    this.tables = (["first", "second"] as const).flatMap((level) => names.map(() => new LinkTable(grid, level, true)));
    this.rivals = new RivalTables(grid);
    this.logWeights = grid.weights.map(Math.log);
    this.outer = new Float64Array(size);
    this.residuals = new Float64Array(names.length * size);
    this.terms = new Float64Array(groups.length * size * size);
    this.sums = new Float64Array(groups.length * size);
    this.spans = new Int32Array(2 * size);
    this.present = new Int32Array(names.length);
  }

  at(links: readonly Link[], near?: Point): Point {
    const { rows, members, tables } = this;
    const { slight } = this.grid;
    const variables = this.stencils.length;
    for (const [k, link] of links.entries()) tables[k].set(link);
    const stride = 2 * (1 + members.length);
    const windows = near?.windows?.slice() ?? new Int16Array(rows * stride).map((_, j) => (j % 2) * (this.size - 1));
    const scores = links.map((link) => link.at.map(() => new Float64Array(rows)));
    let logLikelihood = 0;
    for (let t = 0; t < rows; t++) {
      const place = t * stride;
      logLikelihood += this.integrate(t, windows, place);
      for (let g = 0; g < members.length; g++) {
        this.weigh(g, windows, place, slight);
        for (const i of members[g]) {
          if (this.stencils[i].offsets[t] === ABSENT) continue;
          this.differentiate(t, i, windows[place], windows[place + 1], scores[i], scores[variables + i]);
        }
      }
      let [from, to] = [windows[place], windows[place + 1]];
      while (this.outer[from] < slight) from++;
      while (this.outer[to] < slight) to--;
      this.setWindow(windows, place, from, to);
    }
    return { links, logLikelihood, scores: scores.flat(), windows };
  }

  /** A window whose end still matters grows by more than the margin, so that it soon catches up. */
  private setWindow(windows: Int16Array, place: number, from: number, to: number): void {
    windows[place] = Math.max(0, from - (from === windows[place] ? 2 * MARGIN : MARGIN));
    windows[place + 1] = Math.min(this.size - 1, to + (to === windows[place + 1] ? 2 * MARGIN : MARGIN));
  }

  /** The row's log-density. It leaves the outer nodes' posterior weights in `outer`. */
  private integrate(t: number, windows: Int16Array, place: number): number {
    const { outer, residuals, stencils, size } = this;
    const from = windows[place];
    const to = windows[place + 1];
    for (let k = from; k <= to; k++) outer[k] = this.logWeights[k];
    for (let i = 0; i < stencils.length; i++) {
      const { offsets, weights } = stencils[i];
      if (offsets[t] === ABSENT) continue;
      const { density, conditional } = this.tables[i];
      const a = weights[3 * t];
      const b = weights[3 * t + 1];
      const c = weights[3 * t + 2];
      for (let k = from, j = offsets[t] + from; k <= to; k++, j++) {
        const r = withinReach(a * conditional[j] + b * conditional[j + size] + c * conditional[j + 2 * size]);
        residuals[i * size + k] = r;
        outer[k] += a * density[j] + b * density[j + size] + c * density[j + 2 * size] + 0.5 * r * r;
      }
    }
    for (let g = 0; g < this.members.length; g++) {
      this.integrateGroup(t, g, from, to, windows[place + 2 + 2 * g], windows[place + 3 + 2 * g]);
    }
    let top = -Infinity;
    for (let k = from; k <= to; k++) if (outer[k] > top) top = outer[k];
    let mass = 0;
    for (let k = from; k <= to; k++) {
      outer[k] = quickExp(outer[k] - top);
      mass += outer[k];
    }
    for (let k = from; k <= to; k++) outer[k] /= mass;
    return top + Math.log(mass);
  }

  private integrateGroup(t: number, g: number, from: number, to: number, low: number, high: number): void {
    const { terms, size, present } = this;
    const { weights } = this.grid;
    for (let k = from; k <= to; k++) {
      const row = (g * size + k) * size;
      for (let m = low; m <= high; m++) terms[row + m] = weights[m];
    }
    let count = 0;
    for (const i of this.members[g]) if (this.stencils[i].offsets[t] !== ABSENT) present[count++] = i;
    for (let n = 0; n < count; n += 2) {
      if (n > 0 && n % RESCALE_EVERY === 0) this.sumTerms(g, from, to, low, high, true);
      this.multiply(g, present[n], n + 1 < count ? present[n + 1] : ABSENT, from, to, low, high);
    }
    this.sumTerms(g, from, to, low, high, false);
  }

  /** Multiplies a group's terms by the densities of two of its variables, which is quicker than one at a time. */
  private multiply(g: number, i: number, next: number, from: number, to: number, low: number, high: number): void {
    const { terms, residuals, size, tables, stencils } = this;
    const perStep = 1 / this.grid.second.step;
    const other = next === ABSENT ? i : next;
    const a = tables[stencils.length + i].density;
    const b = tables[stencils.length + other].density;
    for (let k = from; k <= to; k++) {
      const x = (residuals[i * size + k] + RESIDUAL_REACH) * perStep;
      const y = (residuals[other * size + k] + RESIDUAL_REACH) * perStep;
      const s = x - (x | 0);
      const r = y - (y | 0);
      const row = (g * size + k) * size;
      const p = (x | 0) * size - row;
      const q = (y | 0) * size - row;
      const last = row + high;
      if (next === ABSENT) {
        for (let m = row + low; m <= last; m++) terms[m] *= between(a, (m + p) | 0, size, s);
      } else {
        for (let m = row + low; m <= last; m++)
          terms[m] = terms[m] * between(a, (m + p) | 0, size, s) * between(b, (m + q) | 0, size, r);
      }
    }
  }

  /** Moves the size of each inner sum to its outer node. */
  private sumTerms(g: number, from: number, to: number, low: number, high: number, rescale: boolean): void {
    const { terms, size } = this;
    for (let k = from; k <= to; k++) {
      const row = (g * size + k) * size;
      let sum = 0;
      for (let m = row + low; m <= row + high; m++) sum += terms[m];
      this.sums[g * size + k] = sum;
      this.outer[k] += quickLog(sum);
      if (rescale) for (let m = row + low; m <= row + high; m++) terms[m] /= sum;
    }
  }

  /** Turns a group's terms into posterior weights on their spans, and sets its next window. */
  private weigh(g: number, windows: Int16Array, place: number, slight: number): void {
    const { terms, spans, size, outer } = this;
    const own = place + 2 + 2 * g;
    let [least, most] = [windows[own + 1], windows[own]];
    for (let k = windows[place]; k <= windows[place + 1]; k++) {
      const row = (g * size + k) * size;
      const scale = outer[k] / this.sums[g * size + k];
      let low = windows[own];
      let high = outer[k] < slight ? low - 1 : windows[own + 1];
      while (low <= high && terms[row + low] * scale < slight) low++;
      while (low <= high && terms[row + high] * scale < slight) high--;
      for (let m = row + low; m <= row + high; m++) terms[m] *= scale;
      spans[2 * k] = low;
      spans[2 * k + 1] = high;
      if (low > high) continue;
      if (low < least) least = low;
      if (high > most) most = high;
    }
    if (least <= most) this.setWindow(windows, own, least, most);
  }

  /** By Fisher's identity, the posterior mean of the derivatives with known factors. */
  private differentiate(
    t: number,
    i: number,
    from: number,
    to: number,
    firstScores: readonly Float64Array[],
    secondScores: readonly Float64Array[],
  ): void {
    const { terms, spans, size, residuals } = this;
    const first = this.tables[i];
    const second = this.tables[this.stencils.length + i];
    const { density } = second;
    const { strength, shape } = second.slopes;
    const { strength: ownStrength, shape: ownShape } = first.slopes;
    const { strength: viaStrength, shape: viaShape } = first.conditionalSlopes;
    const { offsets, weights } = this.stencils[i];
    const a = weights[3 * t];
    const b = weights[3 * t + 1];
    const c = weights[3 * t + 2];
    const perStep = 1 / this.grid.second.step;
    const firstHasShape = firstScores.length > 1;
    const secondHasShape = secondScores.length > 1;
    let byFirst = 0;
    let byFirstShape = 0;
    let bySecond = 0;
    let bySecondShape = 0;
    for (let k = from; k <= to; k++) {
      const low = spans[2 * k];
      const high = spans[2 * k + 1];
      if (low > high) continue;
      const r = residuals[i * size + k];
      const position = (r + RESIDUAL_REACH) * perStep;
      const cell = position | 0;
      const s = position - cell;
      const row = (this.groupOf[i] * size + k) * size;
      let mass = 0;
      let rise = 0;
      for (let m = row + low, j = cell * size + low; m <= row + high; m++, j++) {
        const left = density[j];
        const change = density[j + size] - left;
        const share = terms[m] / (left + s * change);
        mass += terms[m];
        rise += share * change;
        bySecond += share * (strength[j] + s * (strength[j + size] - strength[j]));
        if (secondHasShape) bySecondShape += share * (shape[j] + s * (shape[j + size] - shape[j]));
      }
      const byResidual = Math.abs(r) < RESIDUAL_REACH ? rise * perStep + mass * r : 0;
      const j = offsets[t] + k;
      const p = j + size;
      const q = p + size;
      byFirst +=
        mass * (a * ownStrength[j] + b * ownStrength[p] + c * ownStrength[q]) +
        byResidual * (a * viaStrength[j] + b * viaStrength[p] + c * viaStrength[q]);
      if (!firstHasShape) continue;
      byFirstShape +=
        mass * (a * ownShape[j] + b * ownShape[p] + c * ownShape[q]) +
        byResidual * (a * viaShape[j] + b * viaShape[p] + c * viaShape[q]);
    }
    if (firstScores.length > 0) firstScores[0][t] = byFirst * first.chain[0];
    if (firstHasShape) firstScores[1][t] = byFirstShape * first.chain[1];
    if (secondScores.length > 0) secondScores[0][t] = bySecond * second.chain[0];
    if (secondHasShape) secondScores[1][t] = bySecondShape * second.chain[1];
  }

  private posterior({ links, windows: given }: Point): Runs[] {
    const { members, spans, terms, size } = this;
    for (const [k, link] of links.entries()) this.tables[k].set(link);
    const windows = (given as Int16Array).slice();
    const runs = members.map((): Runs => ({ heads: [], weights: [] }));
    for (let t = 0, place = 0; t < this.rows; t++, place += 2 * (1 + members.length)) {
      this.integrate(t, windows, place);
      for (const [g, { heads, weights }] of runs.entries()) {
        this.weigh(g, windows, place, SLIGHT_IN_PROPOSALS * this.grid.slight);
        for (let k = windows[place]; k <= windows[place + 1]; k++) {
          if (spans[2 * k] > spans[2 * k + 1]) continue;
          heads.push(t, k, spans[2 * k], spans[2 * k + 1] + 1);
          for (let m = spans[2 * k]; m <= spans[2 * k + 1]; m++) weights.push(terms[(g * size + k) * size + m]);
        }
      }
    }
    return runs;
  }

  /** A row's new density over its old is the posterior mean of the ratio of the variable's own terms. */
  replacements(point: Point): Replacement {
    const { stencils, tables, grid, rows } = this;
    const variables = stencils.length;
    const runs = this.posterior(point);
    let cavity: Cavity | undefined;
    let current = ABSENT;
    return (changes) => {
      const i = changes[0].position % variables;
      const [first, second] = [tables[i].set(point.links[i]), tables[variables + i].set(point.links[variables + i])];
      if (!cavity || i !== current) cavity = new Cavity(grid, runs[this.groupOf[i]], stencils[i], first, second, rows);
      current = i;
      const both = [first, second];
      for (const { position, link } of changes)
        both[+(position > i)] = this.rivals.of(link, position > i ? "second" : "first");
      return cavity.change(both[0], both[1]);
    };
  }
}
