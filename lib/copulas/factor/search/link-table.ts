/** Links tabulated on a grid, so that a row's integral is sums and products. */
import { LOG_SQRT_TWO_PI } from "../../../distributions/normal.js";
import { quickExp } from "../../../numerics/elementary.js";
import { emptySlopes, type Slopes } from "../../pair/kernels/kernel.js";
import { kernelOf } from "../../pair/registry.js";
import { coordinatesOf, copulaOf, type Link, slopeOf } from "../estimation/link.js";
import type { Grid, Mesh } from "./grid.js";

type Level = "first" | "second";

/** No tabulated density is smaller, so that a product of eight cannot underflow. */
const LEAST_DENSITY = 1e-30;
/** The most numbers that the rivals' tables of one grid hold. */
const MOST_KEPT = 3e6;

/** A link on a mesh. Derivatives are by the parameters, and `chain` turns them into those by the coordinates. */
export class LinkTable {
  /** Of a first link, the log-density. Of a second, the density of the score given the factor, times √(2π). */
  readonly density: Float64Array;
  /** Of a first link, the score given the factor. */
  readonly conditional: Float64Array;
  readonly slopes: Slopes;
  readonly conditionalSlopes: Slopes;
  chain: readonly number[] = [];
  private readonly mesh: Mesh;
  private readonly isFirst: boolean;
  private readonly hasSlopes: boolean;
  private link: Link | undefined = undefined;

  constructor(grid: Grid, level: Level, hasSlopes: boolean) {
    this.mesh = grid[level];
    this.isFirst = level === "first";
    this.hasSlopes = hasSlopes;
    const { length } = this.mesh.x;
    this.density = new Float64Array(length);
    this.conditional = new Float64Array(this.isFirst ? length : 0);
    this.slopes = emptySlopes(hasSlopes ? length : 0);
    this.conditionalSlopes = emptySlopes(hasSlopes && this.isFirst ? length : 0);
  }

  set(link: Link): this {
    if (link === this.link) return this;
    this.link = link;
    const { density, isFirst, hasSlopes } = this;
    const { x, z } = this.mesh;
    this.chain = coordinatesOf(link).map((coordinate, j) => slopeOf(coordinate, link.at[j]));
    kernelOf(copulaOf(link, link.at)).evaluate(
      x,
      z,
      x.length,
      density.fill(0),
      isFirst ? this.conditional : undefined,
      hasSlopes ? this.slopes : undefined,
      hasSlopes && isFirst ? this.conditionalSlopes : undefined,
    );
    if (!isFirst) this.exponentiate();
    return this;
  }

  /** Each node's density is scaled to a mass of 1 on the mesh. Otherwise a link too sharp for the mesh would gain from that. */
  private exponentiate(): void {
    const { density, hasSlopes } = this;
    const { x, step, size } = this.mesh;
    const { strength, shape } = this.slopes;
    for (let k = 0; k < size; k++) {
      let mass = 0;
      let meanStrength = 0;
      let meanShape = 0;
      for (let j = k; j < x.length; j += size) {
        density[j] = quickExp(density[j] - 0.5 * x[j] * x[j]) + LEAST_DENSITY;
        mass += density[j];
        if (!hasSlopes) continue;
        meanStrength += density[j] * strength[j];
        meanShape += density[j] * shape[j];
      }
      const scale = Math.exp(LOG_SQRT_TWO_PI) / (mass * step);
      for (let j = k; j < x.length; j += size) {
        density[j] *= scale;
        if (!hasSlopes) continue;
        strength[j] = density[j] * (strength[j] - meanStrength / mass);
        shape[j] = density[j] * (shape[j] - meanShape / mass);
      }
    }
  }
}

/** The tables of links that are only being tried. Their strengths are rounded, so the same ones come up again and again. */
export class RivalTables {
  private readonly grid: Grid;
  private readonly tables = new Map<string, LinkTable>();
  private kept = 0;

  constructor(grid: Grid) {
    this.grid = grid;
  }

  of(link: Link, level: Level): LinkTable {
    const key = `${level} ${link.family} ${link.rotation} ${link.at}`;
    const table = this.tables.get(key) ?? new LinkTable(this.grid, level, false).set(link);
    if (!this.tables.delete(key)) this.kept += table.density.length + table.conditional.length;
    this.tables.set(key, table);
    for (const [oldest, { density, conditional }] of this.tables) {
      if (this.kept <= MOST_KEPT) break;
      this.tables.delete(oldest);
      this.kept -= density.length + conditional.length;
    }
    return table;
  }
}
