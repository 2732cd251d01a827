/** The example of a doc comment, as a cell that runs by itself. */

/** The example after a line that imports those of the library's `names` that it uses, if there are any. */
export function withImports(example: string, names: readonly string[]): string {
  const code = example.replace(/"[^"\n]*"|\/\/.*/g, "");
  const isUsed = (name: string): boolean =>
    new RegExp(`(?<![\\w$]|[^.]\\.)${name}([(<]|\\.\\w)|instanceof ${name}\\b`).test(code);
  const used = names.filter(isUsed).sort();
  return used.length > 0 ? `import { ${used.join(", ")} } from "systemic-risk";\n${example}` : example;
}
