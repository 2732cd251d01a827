/** Counts whose functions a notebook calls. */
import ts from "typescript";
import * as library from "../../dist/index.js";
import { joined } from "./cells.js";

/** These only show or word a result. */
const PRESENTING = new Set(["display", "say", "ranked", "extremes"]);
const STUDIES = new Set(["paper", "monitor"]);
const GENERAL = new Set(Object.keys(library));

/**
 * Calls of the library's general functions and of a study's, each as `computing` or `drawing`. A call draws if its
 * result goes straight to `display` or `say`, without `await`, and it is a study's or one of the general charts and tables.
 */
export function callsIn({ cells }) {
  const counts = { general: { computing: 0, drawing: 0 }, study: { computing: 0, drawing: 0 } };
  const isShown = ({ parent }) => ts.isCallExpression(parent) && /^(display|say)$/.test(parent.expression.getText());
  const visit = (node) => {
    if (ts.isCallExpression(node)) {
      const [owner, member] = node.expression.getText().split(".");
      if (STUDIES.has(owner) && /^\w+$/.test(member) && member !== "settings")
        counts.study[isShown(node) ? "drawing" : "computing"]++;
      else if (!member && GENERAL.has(owner) && !PRESENTING.has(owner))
        counts.general[
          /Chart$|^(histogram|qqPlot|heatMap|createTable|restyle)$/.test(owner) ? "drawing" : "computing"
        ]++;
    }
    ts.forEachChild(node, visit);
  };
  for (const cell of cells.filter(({ cell_type }) => cell_type === "code"))
    visit(ts.createSourceFile("cell.ts", joined(cell.source), ts.ScriptTarget.Latest, true));
  return counts;
}
