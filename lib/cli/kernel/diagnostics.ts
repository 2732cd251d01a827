/** The compiler's complaints, in plain words where they come from a wrong option or a forgotten `await`. */
import type * as TypeScript from "typescript";
import { unknownOption } from "../../runtime/checks.js";
import type { Failure } from "./messages.js";
import type { CompiledCell, Diagnostic } from "./tslab.js";
import { alternativesOf, elementsOf, isPromise, nodesAt, optionsOf, typeOfSymbol, typesOfOption } from "./types.js";

interface Slip {
  readonly node: TypeScript.Node;
  readonly message: string;
}

function forgottenAwait({ ts }: CompiledCell, node: TypeScript.Node): Slip {
  const message = ts.isCallExpression(node)
    ? `${node.expression.getText()} returns a promise. Put await before it, as in (await ${node.expression.getText()}(…)).`
    : `${node.getText()} is a promise. Put await before the call that made it.`;
  return { node, message };
}

/** What is wrong with a value, named `name`, that a call to `caller` takes as one of the `wanted` types. */
function slipsIn(
  cell: CompiledCell,
  node: TypeScript.Node,
  wanted: readonly TypeScript.Type[],
  [caller, name]: readonly [string, string],
): Slip[] {
  const { ts, checker } = cell;
  const { Any, Unknown, TypeParameter, StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  if (wanted.length === 0 || wanted.some((type) => type.flags & (Any | Unknown | TypeParameter))) return [];
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.filter((item) => !ts.isSpreadElement(item));
    return items.flatMap((item) => slipsIn(cell, item, elementsOf(cell, wanted), [caller, `Each of ${name}`]));
  }
  if (ts.isObjectLiteralExpression(node)) {
    const options = optionsOf(cell, wanted);
    if (options.size === 0 || wanted.some((type) => type.getStringIndexType())) return [];
    return node.properties.flatMap((property) => {
      if (ts.isSpreadAssignment(property)) return slipsIn(cell, property.expression, wanted, [caller, name]);
      if (ts.isComputedPropertyName(property.name)) return [];
      const key = property.name.text;
      const known = options.get(key);
      if (!known) return [{ node: property.name, message: unknownOption(caller, key, [...options.keys()]) }];
      const value = ts.isPropertyAssignment(property) ? property.initializer : property.name;
      return slipsIn(cell, value, typesOfOption(cell, known), [caller, key]);
    });
  }
  const given = checker.getTypeAtLocation(node);
  if (isPromise(given)) return wanted.some(isPromise) ? [] : [forgottenAwait(cell, node)];

  const choices = wanted.filter((type) => type.isLiteral()).map((type) => JSON.stringify(type.value));
  const sort = [StringLike, NumberLike, BooleanLike].find((flags) => given.flags & flags);
  const isFree = wanted.some((type) => sort && type.flags & sort && !type.isLiteral());
  if (!sort || isFree || choices.length === 0) return [];
  if (given.isLiteral() && choices.includes(JSON.stringify(given.value))) return [];
  const rule = `${name} must be one of ${choices.join(", ")}`;
  const message =
    given.flags & ts.TypeFlags.String
      ? `${rule}, but ${node.getText()} could be any text. Write "as const" after the value or the list that it comes from.`
      : `${rule}, not ${checker.typeToString(given)}.`;
  return [{ node, message }];
}

function slipsOfCall(cell: CompiledCell, call: TypeScript.CallExpression): Slip[] {
  const { ts, checker } = cell;
  const signatures = checker.getTypeAtLocation(call.expression).getCallSignatures();
  const caller = (ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression).getText();
  return call.arguments.flatMap((argument, position) => {
    if (ts.isSpreadElement(argument)) return [];
    const parameters = signatures.flatMap(({ parameters: all }) => {
      const isRest = (one?: TypeScript.Symbol): boolean =>
        !!one?.valueDeclaration && ts.isParameter(one.valueDeclaration) && !!one.valueDeclaration.dotDotDotToken;
      const parameter = all[position] ?? all.find(isRest);
      if (!parameter) return [];
      const types = alternativesOf(cell, [typeOfSymbol(cell, parameter)]);
      return [{ name: parameter.name, types: isRest(parameter) ? elementsOf(cell, types) : types }];
    });
    const wanted = [...new Set(parameters.flatMap(({ types }) => types))];
    return slipsIn(cell, argument, wanted, [caller, parameters[0]?.name]);
  });
}

/** The value whose part a node takes: `fit` in `fit.names`, in `fit[0]` and in `const { names } = fit`. */
function ownerOf({ ts }: CompiledCell, node: TypeScript.Node): TypeScript.Node | undefined {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) return parent.expression;
  const declaration = ts.isBindingElement(node) ? parent.parent : parent;
  if (ts.isVariableDeclaration(declaration)) return declaration.initializer;
  return ts.isBinaryExpression(parent) && parent.left === node ? parent.right : undefined;
}

function slipsAt(cell: CompiledCell, { start, end, messageText }: Diagnostic): Slip[] {
  const { ts, checker, offset } = cell;
  const around = nodesAt(cell, start.offset);
  const marked = around.findLast(
    (node) => node.getStart() === start.offset + offset && node.end <= end.offset + offset,
  );
  if (!marked) return [];
  const operands = ts.isBinaryExpression(marked) ? [marked.left, marked.right] : [];
  const promise = [ownerOf(cell, marked), marked, ...operands].find(
    (node) => node && isPromise(checker.getTypeAtLocation(node)),
  );
  if (promise) return [forgottenAwait(cell, promise)];
  const call = around.slice(around.indexOf(marked)).find(ts.isCallExpression);
  const slips = call ? slipsOfCall(cell, call) : [];
  // The compiler marks the function's name when its overloads fail in different places.
  const isAboutCall = call && marked.getStart() < call.arguments.pos && /^No overload/.test(messageText);
  const near = ({ node }: Slip): boolean =>
    [node, node.parent, node.parent.parent].some((one) => one.pos <= marked.pos && marked.end <= one.end) ||
    (marked.pos <= node.pos && node.end <= marked.end);
  return isAboutCall || slips.some(near) ? slips : [];
}

/** An error that shows each complaint under its line of the cell. */
export function compileFailure(cell: CompiledCell, source: string, diagnostics: readonly Diagnostic[]): Failure {
  const lines = source.split(/\r?\n/);
  const located = (line: number, character: number, message: string): string =>
    line < lines.length ? `Line ${line + 1}: ${message}\n    ${lines[line]}\n    ${" ".repeat(character)}^` : message;
  // tslab lists the steps of one complaint as so many complaints at the same place.
  const firsts = diagnostics.filter(({ start }, k) => start.offset !== diagnostics[k - 1]?.start.offset);
  const complaints = firsts.flatMap((first) => {
    const steps = diagnostics.filter(({ start }) => start.offset === first.start.offset);
    const message = [...new Set(steps.map(({ messageText }) => messageText))].join("\n  ");
    if (first.fileName) return [`${first.fileName}, line ${first.start.line + 1}: ${message}`];
    const slips = slipsAt(cell, first);
    if (slips.length === 0) return [located(first.start.line, first.start.character, message)];
    return slips.map((slip) => {
      const { line, character } = cell.file.getLineAndCharacterOfPosition(slip.node.getStart());
      return located(line - 1, character, slip.message);
    });
  });
  const traceback = ["The cell was not run.", ...new Set(complaints)];
  return { ename: "CompileError", evalue: complaints[0].split("\n")[0], traceback };
}
