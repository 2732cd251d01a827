/** What Shift-Tab shows for a function: what it does, its options with their defaults, and an example. */
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { inspect } from "node:util";
import type * as TypeScript from "typescript";
import { PACKAGE_ROOT } from "../../runtime/package-root.js";
import { POOL_OPTIONS } from "../../runtime/pool.js";
import type { CompiledCell } from "./tslab.js";
import { elementsOf, isPromise, nodesAt, optionsOf, typesOfOption } from "./types.js";

const indented = (text: string, spaces: number): string => text.replace(/^/gm, " ".repeat(spaces));

/** A doc comment with its paragraphs unbroken, since the tooltip is narrower than the source. */
function commentOf({ ts, checker }: CompiledCell, documented: TypeScript.Symbol | TypeScript.Signature): string {
  return ts.displayPartsToString(documented.getDocumentationComment(checker)).replace(/(?<=\S)\r?\n(?=[^\s-])/g, " ");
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

function describeOptions(cell: CompiledCell, signatures: readonly TypeScript.Signature[]): string[] {
  const { ts } = cell;
  const names = [...new Set(signatures.flatMap(({ parameters }) => parameters.map(({ name }) => name)))];
  return names.flatMap((name) => {
    // The last of a function's overloads is its usual one.
    const parameters = signatures.toReversed().flatMap(({ parameters: all }) => all.filter((one) => one.name === name));
    const options = optionsOf(cell, typesOfOption(cell, parameters));
    const all = [...options.values()].flat();
    const isOptional = ({ flags }: TypeScript.Symbol): boolean => (flags & ts.SymbolFlags.Optional) !== 0;
    // Data such as a panel or a fit have methods or sources, and are not written out in a call.
    const isData = options.has("sources") || all.some(({ flags }) => flags & ts.SymbolFlags.Method);
    if (options.size === 0 || (isData && !/options|spec|settings|changes/i.test(name))) return [];
    const ownFirst = [...options].sort(
      ([a], [b]) => Number(POOL_OPTIONS.includes(a)) - Number(POOL_OPTIONS.includes(b)),
    );
    const lines = ownFirst.map(([key, properties]) => {
      const comments = properties.map((one) => commentOf(cell, one));
      const type = typeText(cell, typesOfOption(cell, properties));
      const heading = `  ${key}${properties.some(isOptional) ? "" : " (required)"}: ${type}`;
      return [heading, ...[...new Set(comments)].filter(Boolean).map((comment) => indented(comment, 6))].join("\n");
    });
    return [`${/^(options|__\d+)$/.test(name) ? "Options" : `Options, in ${name}`}:\n${lines.join("\n")}`];
  });
}

/** The first statement of the manual's examples that calls the function. */
function exampleInManual({ ts }: CompiledCell, name: string): string | undefined {
  const folder = join(PACKAGE_ROOT, "docs");
  const call = new RegExp(`(?<![\\w$])${name}\\(`);
  const found = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((page) => page.endsWith(".md") && !page.startsWith("api"))
    .flatMap((page) =>
      [...readFileSync(join(folder, page), "utf8").matchAll(/^```ts\r?\n(.*?)^```/gms)]
        .filter(([, code]) => call.test(code))
        .flatMap(([, code]) => {
          const file = ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest);
          return file.statements.map((statement) => ({ page, text: statement.getText(file) }));
        }),
    )
    .filter(({ text }) => call.test(text));
  const best = found.find(({ text }) => new RegExp(`${call.source}[^;]*\\{`).test(text)) ?? found[0];
  return best && `Example, from docs/${best.page}:\n${indented(best.text, 2)}`;
}

/** A study's `settings` gives its own defaults, when it is called with no changes. */
function defaultSettings({ ts }: CompiledCell, name: TypeScript.Node, variables: object): string | undefined {
  if (name.getText() !== "settings" || !ts.isPropertyAccessExpression(name.parent)) return undefined;
  const path = name.parent.getText().split(".");
  const settings = path.reduce<unknown>((owner, key) => Object(owner)[key.trim()], variables);
  return typeof settings === "function" ? `Defaults:\n${indented(inspect(settings(), { depth: 4 }), 2)}` : undefined;
}

/** Undefined where the cursor is at no function. `variables` are those of the cells that have run. */
export function helpAt(cell: CompiledCell, cursor: number, variables: object): string | undefined {
  const { ts, checker } = cell;
  const node = functionAt(cell, cursor);
  if (!node) return undefined;
  const signatures = checker.getTypeAtLocation(node).getCallSignatures();
  const named = checker.getSymbolAtLocation(node);
  const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  const documented = [...signatures, ...(symbol ? [symbol] : [])];
  const comments = documented.map((one) => commentOf(cell, one));
  const tags = documented
    .flatMap((one) => one.getJsDocTags())
    .map(({ name, text }) => [name, ts.displayPartsToString(text)])
    .map(([name, text]) => (name === "example" ? `Example:\n${indented(text, 2)}` : `@${name} ${text}`));
  const isOurs = signatures.some(({ declaration }) =>
    resolve(declaration?.getSourceFile().fileName ?? "").startsWith(join(PACKAGE_ROOT, "dist")),
  );
  const defaults = isOurs ? defaultSettings(cell, node, variables) : undefined;
  const lacksExample = isOurs && symbol && !defaults && !tags.some((tag) => tag.startsWith("Example"));
  const isAwaited = signatures.some((signature) => isPromise(signature.getReturnType()));
  const usage = signatures.map(
    (one) => `${isAwaited ? "await " : ""}${node.getText()}${checker.signatureToString(one)}`,
  );
  const parts = [
    usage.join("\n"),
    ...comments,
    ...describeOptions(cell, signatures),
    defaults,
    ...tags,
    lacksExample ? exampleInManual(cell, symbol.name) : undefined,
  ];
  return [...new Set(parts)].filter(Boolean).join("\n\n");
}
