import type * as TypeScript from "typescript";

/**
 * tslab keeps the variables of earlier cells on `exports`, and rewrites their uses, except in an object
 * literal such as `{ window }`. This spells those out in a cell's compiled code.
 */
export function expandShorthands(ts: typeof TypeScript, code: string, earlier: object): string {
  const file = ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true);
  const options = { noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  const checker = ts.createProgram([file.fileName], options, host).getTypeChecker();
  const names: TypeScript.Identifier[] = [];
  const visit = (node: TypeScript.Node): void => {
    const isFree = ts.isShorthandPropertyAssignment(node) && !checker.getShorthandAssignmentValueSymbol(node);
    if (isFree && Object.hasOwn(earlier, node.name.text)) names.push(node.name);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return names.reduceRight(
    (text, name) => `${text.slice(0, name.end)}: exports.${name.text}${text.slice(name.end)}`,
    code,
  );
}
