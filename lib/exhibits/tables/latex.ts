import { bannerOf, footnotesOf, type Table } from "../exhibit.js";
import { letterSetup } from "./latex-letters.js";
import { longTable } from "./latex-long.js";
import { breakable, gridOf } from "./latex-rows.js";
import { escapeLatex, escapePortably } from "./latex-text.js";
import { columnSizes, columnWidths, lineCount, linesOf, totalOf } from "./layout.js";

const raw = String.raw;

/** A page of the class `article`: its width in ems, what a float may be shrunk from, and its lines at 12 points. */
const PAGE = { width: 34, shrunk: 58, lines: 35 };

/** The tabular of a float, shrunk to the text width if it is wider. Undefined if the table needs more than a page. */
function floated(table: Table, title: string, notes: string): string[] | undefined {
  const sizes = columnSizes(table);
  const widths = columnWidths(sizes, 1.25 * PAGE.width);
  const scale = Math.min(1, (1.3 * PAGE.width) / totalOf(widths));
  const around = linesOf(title, PAGE.width - 6).length + 0.85 * linesOf(notes, 1.15 * PAGE.width).length;
  if (totalOf(widths) > PAGE.shrunk || scale * lineCount(table, widths) + around > PAGE.lines) return undefined;
  const paragraphs = sizes.map(({ wraps, full }, c) =>
    wraps && widths[c] < full ? `${widths[c].toFixed(1)}em` : undefined,
  );
  const { columns, head, lines } = gridOf(table, widths, paragraphs);
  return [
    raw`\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%`,
    raw`\begin{tabular}{${columns}}`,
    ...head,
    ...lines(table.rows),
    raw`\bottomrule`,
    raw`\end{tabular}}`,
  ];
}

/**
 * For `\input`: a `table` float, or a `longtable` if it needs more than a page. Its label is `tab:<study>:<id>`, or
 * `tab:<id>` outside a study.
 */
export function tableToLatex(table: Table, { study }: { readonly study?: string } = {}): string {
  const banner = bannerOf(table);
  const marked = (text: string): string => (banner ? `${banner} ${text}` : text);
  // LaTeX numbers the table itself.
  const title = marked(table.title.replace(/^Table \S+\. /, ""));
  // The list of tables lies outside the table, where the stand-ins for letters do not hold.
  const [shown, listed] = [escapeLatex(title), escapePortably(title)];
  const label = ["tab", study ?? [], table.id].flat().join(":");
  const caption = raw`\caption${listed === shown ? "" : `[{${listed}}]`}{${shown}}\label{${label}}`;
  const notes = footnotesOf(table)
    .map(({ text }) => text)
    .join(" ");
  const float = floated(table, title, notes);
  const body = float
    ? [
        raw`\centering`,
        caption,
        ...float,
        raw`\par\smallskip\parbox{\linewidth}{\footnotesize\raggedright ${breakable(notes)}}`,
      ]
    : [
        ...longTable(table, { first: caption, later: marked("(continued)") }),
        raw`\footnotesize\raggedright\interlinepenalty=5000 \noindent ${breakable(notes)}\par\bigskip`,
      ];
  const { needs, commands } = letterSetup(body.join("").replaceAll("\n", ""));
  return [
    banner ? `% ${banner}` : [],
    `% Needs \\usepackage{array,booktabs,graphicx${float ? "" : ",longtable"}}.`,
    needs,
    float ? raw`\begin{table}[htbp]` : raw`\par\begingroup`,
    commands,
    body,
    float ? raw`\end{table}` : raw`\endgroup`,
    "",
  ]
    .flat()
    .join("\n");
}
