/** Where the nodes of a drawn copula stand: x from 0 (left) to 1, and y from 0 (bottom) to 1. */
import { mean } from "../../statistics/summaries.js";

export type Places = Map<string, readonly [x: number, y: number]>;

export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly given: readonly string[];
}

function neighboursOf(edges: readonly Edge[], node: string): string[] {
  return edges.flatMap(({ from, to }) => (from === node ? [to] : to === node ? [from] : []));
}

/**
 * The variables in one row. A factor stands over the middle of its neighbours: above the row, or below it if its
 * links are given another factor. A factor of factors stands highest.
 */
export function factorPlaces(variables: readonly string[], edges: readonly Edge[]): Places {
  const factors = [...new Set(edges.flatMap(({ from, to }) => [from, to]))].filter((node) => !variables.includes(node));
  const membersOf = (factor: string): string[] =>
    neighboursOf(edges, factor).filter((node) => variables.includes(node));
  const local = factors.filter((factor) => membersOf(factor).length < variables.length);
  const order = [...new Set([...local.flatMap(membersOf), ...variables])];
  const roots = factors.filter((factor) => membersOf(factor).length === 0);
  const level = edges.some(({ given }) => given.length > 0) ? 0.5 : 0;
  const xOf = (name: string): number => (order.indexOf(name) + 0.5) / order.length;
  const places: Places = new Map(order.map((name) => [name, [xOf(name), level]]));
  for (const factor of factors) {
    const second = edges.some(({ from, to, given }) => given.length > 0 && [from, to].includes(factor));
    places.set(
      factor,
      roots.includes(factor) ? [0.5, 1] : [mean(membersOf(factor).map(xOf)), second ? 0 : roots.length > 0 ? 0.6 : 1],
    );
  }
  return places;
}

/** A spanning tree, hung from the node that makes it shallowest. Leaves are evenly spaced. */
export function treePlaces(variables: readonly string[], edges: readonly Edge[]): Places {
  const childrenOf = (node: string, parent?: string): string[] =>
    neighboursOf(edges, node).filter((other) => other !== parent);
  const heightOf = (node: string, parent?: string): number =>
    Math.max(0, ...childrenOf(node, parent).map((child) => 1 + heightOf(child, node)));
  const heights = variables.map((node) => heightOf(node));
  const height = Math.min(...heights);
  const slots = new Map<string, [slot: number, depth: number]>();
  let leaves = 0;
  const hang = (node: string, depth: number, parent?: string): number => {
    const below = childrenOf(node, parent).map((child) => hang(child, depth + 1, node));
    const slot = below.length > 0 ? mean(below) : leaves++;
    slots.set(node, [slot, depth]);
    return slot;
  };
  hang(variables[heights.indexOf(height)], 0);
  return new Map([...slots].map(([node, [slot, depth]]) => [node, [(slot + 0.5) / leaves, 1 - depth / height]]));
}
