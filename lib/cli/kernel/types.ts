/** Questions to the compiler that its messages and Shift-Tab share. */
import type * as TypeScript from "typescript";
import type { CompiledCell } from "./tslab.js";

type Type = TypeScript.Type;

/** The nodes around a position of the cell, from the innermost. */
export function nodesAt({ ts, file, offset }: CompiledCell, position: number): TypeScript.Node[] {
  const at = position + offset;
  const within = (node: TypeScript.Node): TypeScript.Node[] => {
    const child = ts.forEachChild(node, (one) => (one.getStart() <= at && at < one.end ? one : undefined));
    return child ? [...within(child), child] : [];
  };
  return within(file);
}

/** The members of unions, with type parameters replaced by their bounds, and without null and undefined. */
export function alternativesOf(cell: CompiledCell, types: readonly Type[]): Type[] {
  const { Null, Undefined, Instantiable, Never } = cell.ts.TypeFlags;
  const bounded = types.map(
    (type) => (type.flags & Instantiable && cell.checker.getBaseConstraintOfType(type)) || type,
  );
  const members = bounded.flatMap((type) => (type.isUnion() ? type.types : [type]));
  return [...new Set(members)].filter((type) => !(type.flags & (Null | Undefined | Never)));
}

export function typeOfSymbol({ checker, file }: CompiledCell, symbol: TypeScript.Symbol): Type {
  return checker.getTypeOfSymbolAtLocation(symbol, file);
}

export function elementsOf(cell: CompiledCell, types: readonly Type[]): Type[] {
  const lists = types.filter((type) => type.flags & cell.ts.TypeFlags.Object);
  return alternativesOf(
    cell,
    lists.flatMap((type) => type.getNumberIndexType() ?? []),
  );
}

/** The properties that an object literal of any of these types may have, by name. */
export function optionsOf(cell: CompiledCell, types: readonly Type[]): Map<string, TypeScript.Symbol[]> {
  const { Object: Plain, Intersection } = cell.ts.TypeFlags;
  const objects = types.filter((type) => type.flags & (Plain | Intersection) && !type.getNumberIndexType());
  const options = new Map<string, TypeScript.Symbol[]>();
  for (const property of objects.flatMap((type) => type.getProperties()))
    options.set(property.name, [...(options.get(property.name) ?? []), property]);
  return options;
}

export function typesOfOption(cell: CompiledCell, properties: readonly TypeScript.Symbol[]): Type[] {
  return alternativesOf(
    cell,
    properties.map((property) => typeOfSymbol(cell, property)),
  );
}

export function isPromise(type: Type): boolean {
  return type.getSymbol()?.name === "Promise";
}
