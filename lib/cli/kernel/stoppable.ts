/** After the stop button, no code of a cell goes on from the `await` at which it stands, even inside a `try`. */
import type * as TypeScript from "typescript";

let stops = 0;

export function stopCells(): void {
  stops++;
}

function unlessStopped(awaited: unknown): Promise<unknown> {
  const stopsBefore = stops;
  return new Promise((resolve, reject) => {
    Promise.resolve(awaited).then(
      (value) => stops === stopsBefore && resolve(value),
      (error: unknown) => stops === stopsBefore && reject(error),
    );
  });
}

Object.assign(globalThis, { __unlessStopped__: unlessStopped });

/** Passes all that a cell's compiled code awaits through `unlessStopped`. */
export function stoppable(ts: typeof TypeScript, code: string): string {
  const opening = "async function cell() {";
  const file = ts.createSourceFile("cell.js", `${opening}${code}\n}`, ts.ScriptTarget.Latest, true);
  const insertions: [at: number, text: string][] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isAwaitExpression(node)) insertions.push([node.expression.getStart(), " __unlessStopped__("]);
    ts.forEachChild(node, visit);
    if (ts.isAwaitExpression(node)) insertions.push([node.end, ")"]);
  };
  visit(file);
  return insertions.reduceRight(
    (text, [at, put]) => text.slice(0, at - opening.length) + put + text.slice(at - opening.length),
    code,
  );
}
