/** What Shift-Tab shows for a function: what it does, its options with their defaults, and an example. */
import { join, resolve } from "node:path";
import { inspect } from "node:util";
import type * as TypeScript from "typescript";
import { PACKAGE_ROOT } from "../../runtime/package-root.js";
import { POOL_OPTIONS } from "../../runtime/pool.js";
import { withImports } from "./example.js";
import type { CompiledCell } from "./tslab.js";
import { elementsOf, isPromise, nodesAt, optionsOf, typesOfOption } from "./types.js";

const indented = (text: string, spaces: number): string => text.replace(/^/gm, " ".repeat(spaces));

/** A doc comment with its paragraphs unbroken, since the tooltip is narrower than the source. */
function commentOf({ ts, checker }: CompiledCell, documented: TypeScript.Symbol | TypeScript.Signature): string {
  return ts
    .displayPartsToString(documented.getDocumentationComment(checker))
    .replace(/(?<=\S)\r?\n(?: {2})?(?=[^\s-])/g, " ");
}

/** The function whose name is at the cursor, or else the one between whose brackets the cursor stands. */
function functionAt(cell: CompiledCell, cursor: number): TypeScript.Node | undefined {
  const { ts, checker, file, offset } = cell;
  const isFunction = (node: TypeScript.Node): boolean => checker.getTypeAtLocation(node).getCallSignatures().length > 0;
  const name = [cursor, cursor - 1].map((at) => nodesAt(cell, at)[0]).find((node) => node && ts.isIdentifier(node));
  if (name && isFunction(name)) return name;
  const typed = file.text.slice(offset, offset + cursor).trimEnd();
  const call = nodesAt(cell, typed.length - 1)
    .filter(ts.isCallExpression)
    .find((node) => node.arguments.pos <= offset + cursor && isFunction(node.expression));
  return call && (ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression);
}

/** With the values of a choice spelled out, where the compiler would give only the name of their type. */
function typeText(cell: CompiledCell, types: readonly TypeScript.Type[]): string {
  const texts = types.map((type) => {
    const items = elementsOf(cell, [type]);
    const isChoice = items.length > 1 && items.some((item) => item.isLiteral());
    return isChoice ? `a list of ${typeText(cell, items)}` : cell.checker.typeToString(type).replace(/^readonly /, "");
  });
  return [...new Set(texts)].join(" | ").replace("false | true", "true | false");
}

interface Option {
  readonly key: string;
  /** One for each overload, or each member of a union, that has the option. */
  readonly declarations: readonly TypeScript.Symbol[];
  readonly isRequired: boolean;
}

/** The parameters that are written out as objects in a call, each with its fields. */
export function optionsByParameter(
  cell: CompiledCell,
  signatures: readonly TypeScript.Signature[],
): { parameter: string; options: Option[] }[] {
  const { Method, Optional } = cell.ts.SymbolFlags;
  const all = signatures.flatMap(({ parameters }) => parameters);
  return [...new Set(all.map(({ name }) => name))].flatMap((parameter) => {
    const namesakes = all.filter(({ name }) => name === parameter);
    const forms = typesOfOption(cell, namesakes);
    const fields = optionsOf(cell, forms);
    // Data such as a panel or a fit have methods or sources, and are not written out in a call.
    const isData = fields.has("sources") || [...fields.values()].flat().some(({ flags }) => flags & Method);
    if (fields.size === 0 || (isData && !/options|spec|settings|changes|definition|process/i.test(parameter)))
      return [];
    const options = [...fields].map(([key, declarations]) => ({
      key,
      declarations,
      isRequired: forms.every((form) => !((form.getProperty(key)?.flags ?? Optional) & Optional)),
    }));
    return { parameter, options };
  });
}

function describeOptions(cell: CompiledCell, parameter: string, options: readonly Option[]): string {
  const placeOf = ({ key, isRequired }: Option): number => (isRequired ? 0 : POOL_OPTIONS.includes(key) ? 2 : 1);
  const lines = options
    .toSorted((a, b) => placeOf(a) - placeOf(b))
    .flatMap(({ key, declarations, isRequired }) => {
      const type = typeText(cell, typesOfOption(cell, declarations));
      // Such an option depends on another, as those of `measureHistory` do on the measure.
      if (type === "unknown") return [];
      const comments = [...new Set(declarations.map((one) => commentOf(cell, one)))].filter(Boolean);
      return [`  ${key}${isRequired ? " (required)" : ""}: ${type}`, ...comments.map((one) => indented(one, 6))];
    });
  return `${/^(options|__\d+)$/.test(parameter) ? "Options" : `Options, in ${parameter}`}:\n${lines.join("\n")}`;
}

/** A study's `settings` gives its own defaults, when it is called with no changes. */
function defaultSettings({ ts }: CompiledCell, name: TypeScript.Node, variables: object): string | undefined {
  if (name.getText() !== "settings" || !ts.isPropertyAccessExpression(name.parent)) return undefined;
  const path = name.parent.getText().split(".");
  const settings = path.reduce<unknown>((owner, key) => Object(owner)[key.trim()], variables);
  return typeof settings === "function" ? `Defaults:\n${indented(inspect(settings(), { depth: 4 }), 2)}` : undefined;
}

/** What the library exports, which is nothing until a cell imports it. */
function libraryNames({ program, checker }: CompiledCell): string[] {
  const index = program.getSourceFile(join(PACKAGE_ROOT, "dist", "index.d.ts"));
  const library = index && checker.getSymbolAtLocation(index);
  return library ? checker.getExportsOfModule(library).map(({ name }) => name) : [];
}

/** Undefined where the cursor is at no function. `variables` are those of the cells that have run. */
export function helpAt(cell: CompiledCell, cursor: number, variables: object): string | undefined {
  const { ts, checker } = cell;
  const node = functionAt(cell, cursor);
  if (!node) return undefined;
  // The usual form of an overloaded function has the fullest comment, and comes first.
  const signatures = checker
    .getTypeAtLocation(node)
    .getCallSignatures()
    .toSorted((a, b) => commentOf(cell, b).length - commentOf(cell, a).length);
  const named = checker.getSymbolAtLocation(node);
  const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  // A function's symbol repeats its signatures' comments, but a constant or a property has its own.
  const isDescribed = signatures.some((one) => commentOf(cell, one));
  const documented = symbol && !isDescribed ? [...signatures, symbol] : signatures;
  const tags = documented
    .flatMap((one) => one.getJsDocTags())
    .map(({ name, text }) => [name, ts.displayPartsToString(text)])
    .map(([name, text]) =>
      name === "example" ? `Example:\n${withImports(text, libraryNames(cell))}` : `@${name} ${text}`,
    );
  const isOurs = signatures.some(({ declaration }) =>
    resolve(declaration?.getSourceFile().fileName ?? "").startsWith(join(PACKAGE_ROOT, "dist")),
  );
  const usage = signatures.map(
    (one) => `${isPromise(one.getReturnType()) ? "await " : ""}${node.getText()}${checker.signatureToString(one)}`,
  );
  const parts = [
    usage.join("\n"),
    ...documented.map((one) => commentOf(cell, one)),
    ...optionsByParameter(cell, signatures).map(({ parameter, options }) => describeOptions(cell, parameter, options)),
    isOurs ? defaultSettings(cell, node, variables) : undefined,
    ...tags,
  ];
  return [...new Set(parts)].filter(Boolean).join("\n\n");
}
