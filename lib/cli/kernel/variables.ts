/** Her variables after a cell that did not reach its end. */
import type * as TypeScript from "typescript";

type Variables = Record<string, unknown>;

/** A cell empties the variables that it declares as it begins. Those that it did not fill are as they were before. */
export function recoverVariables(variables: Variables, before: Variables): void {
  for (const name of Object.keys(variables).filter((one) => variables[one] === undefined)) {
    if (Object.hasOwn(before, name)) variables[name] = before[name];
    else delete variables[name];
  }
}

/** The declarations without the variables that the cell did not reach, which later cells then do not know. */
export function withoutUnreached(ts: typeof TypeScript, declarations: string, variables: Variables): string {
  const file = ts.createSourceFile("cells.d.ts", declarations, ts.ScriptTarget.Latest, true);
  const kept = file.statements.flatMap((statement) => {
    if (!ts.isVariableStatement(statement)) return [statement.getFullText()];
    const keyword = statement.declarationList.flags & ts.NodeFlags.Const ? "const" : "let";
    return statement.declarationList.declarations
      .filter(({ name }) => Object.hasOwn(variables, name.getText()))
      .map((declaration) => `declare ${keyword} ${declaration.getText()};`);
  });
  return `${kept.join("\n")}\n`;
}
