/** The columns, headings and rows of a table in LaTeX, which a float and a long table share. */
import type { Table, TableCell } from "../exhibit.js";
import { escapeLatex } from "./latex-text.js";
import { GAP, linesOf, piecesOf, totalOf } from "./layout.js";
import { columnGroups, numericColumns } from "./table.js";

const raw = String.raw;

/** Stands where a line may end, while the text is escaped. It is a noncharacter, which no text should have. */
const BREAK = "\ufdd0";

/** Text in which a word as long as a file's name can take several lines. */
export function breakable(text: string): string {
  const marked = text.replaceAll(BREAK, "").replace(/\S+/g, (word) => piecesOf(word).join(BREAK));
  return escapeLatex(marked).replaceAll(BREAK, raw`\allowbreak{}`);
}

function content(cell: TableCell, wraps: boolean): string {
  if (typeof cell === "string") return wraps ? breakable(cell) : escapeLatex(cell);
  const text = escapeLatex(cell.text);
  if (!cell.emphasis) return text;
  return cell.emphasis === "bold" ? raw`\textbf{\boldmath ${text}}` : raw`\underline{${text}}`;
}

/** LaTeX reads a bracket or a star after `\\` as an argument, which is why `escapeLatex` puts them in braces. */
const line = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;

function stacked(text: string, width: number, side: string): string {
  const lines = linesOf(text, width).map(escapeLatex);
  return lines.length < 2
    ? escapeLatex(text)
    : raw`\begin{tabular}[b]{@{}${side}@{}}${lines.join("\\\\")}\end{tabular}`;
}

export interface Grid {
  /** The argument of `tabular`. */
  readonly columns: string;
  /** From the top rule to the rule under the headings. */
  readonly head: readonly string[];
  lines(rows: Table["rows"]): string[];
}

/** `widths` are in ems. `paragraphs` has the width, as LaTeX writes it, of each column whose cells take several lines. */
export function gridOf(table: Table, widths: readonly number[], paragraphs: readonly (string | undefined)[]): Grid {
  const sides = numericColumns(table).map((numeric) => (numeric ? "r" : "l"));
  const columns = paragraphs.map((width, c) =>
    width ? raw`>{${sides[c] === "r" ? "\\raggedleft" : "\\raggedright"}\arraybackslash}p{${width}}` : sides[c],
  );
  const groups = columnGroups(table);
  const over = groups.map(({ name, start, span }) => {
    const width = totalOf(widths.slice(start, start + span)) - GAP;
    return raw`\multicolumn{${span}}{c}{${stacked(name, width, "c")}}`;
  });
  const rules = groups
    .filter(({ name }) => name)
    .map(({ start, span }) => raw`\cmidrule(lr){${start + 1}-${start + span}}`);
  const headings = table.columns.map(({ heading }, c) => {
    const text = stacked(heading, widths[c], sides[c]);
    return paragraphs[c] ? raw`\multicolumn{1}{${sides[c]}}{${text}}` : text;
  });
  return {
    columns: columns.join(""),
    head: ["\\toprule", ...(groups.length > 0 ? [line(over), rules.join("")] : []), line(headings), "\\midrule"],
    lines: (rows) =>
      rows.map((cells, r) => {
        const row = line(cells.map((cell, c) => content(cell, paragraphs[c] !== undefined)));
        // Rows of several lines would run together.
        const isTall = cells.some((cell, c) => typeof cell === "string" && linesOf(cell, widths[c]).length > 1);
        return isTall && r < rows.length - 1 ? raw`${row} \addlinespace[.3em]` : row;
      }),
  };
}
