/** A table that goes on over several pages. It cannot be scaled as a float is, so LaTeX picks a font size that fits. */
import { sum } from "../../numerics/vectors.js";
import type { Table, TableCell } from "../exhibit.js";
import { gridOf } from "./latex-rows.js";
import { cellWidth, columnSizes, columnWidths, GAP, partsOf } from "./layout.js";

const raw = String.raw;

/** In ems, the text of the class `article`, which is narrow: at 5 points, and at the 8 that suit a table of sentences. */
const ROOM = { most: 50, usual: 40 };

export interface Captions {
  /** The command `\caption`, with the label. */
  readonly first: string;
  /** The text above each later page and part. */
  readonly later: string;
}

/** Without its package, the table is set on one page, as any other is. */
const WITHOUT_LONGTABLE = [
  raw`\ifdefined\LTcapwidth\LTcapwidth=\linewidth\LTpost=\smallskipamount\else`,
  raw`  \PackageWarning{systemic-risk}{Load the package longtable, or this table may run off its page}`,
  raw`  \def\longtable#1#2\tabularnewline{\table[htbp]\centering#2\fitted\tabular{#1}}\def\endlongtable{\endtabular\endtable}`,
  raw`  \def\endfirsthead#1\endfoot{}`,
  raw`\fi`,
];

const COMMANDS = [
  raw`\def\measure{\tabcolsep=${GAP / 2}em\sbox0{\widest}\edef\spare{\the\dimexpr.99\linewidth-\wd0}}`,
  raw`\def\shrink#1#2{\ifdim\spare<0pt\def\fitted{\fontsize{#1}{#2}\selectfont\tabcolsep=${GAP / 2}em}\fitted\def\spare{0pt}\measure\fi}`,
  raw`\def\fit{\def\spare{-1pt}\shrink{9}{11}\shrink{8}{9.5}\shrink{7}{8.5}\shrink{6}{7.5}\shrink{5}{6.5}}`,
  raw`\let\captionname\tablename\def\tablename{\normalsize\captionname}`,
];

/** Rows that are made of each column's widest cells, for LaTeX to measure. */
function widestRows({ columns, rows }: Table, wraps: readonly boolean[]): TableCell[][] {
  const sorted = columns.map((_, c) => {
    const distinct = new Map(wraps[c] ? [] : rows.map((row) => [cellWidth(row[c]), row[c]]));
    return [...distinct].sort(([a], [b]) => b - a).map(([, cell]) => cell);
  });
  return [0, 1, 2].map((k) => sorted.map((cells) => cells[k] ?? ""));
}

function longPart(part: Table, caption: string, later: string): string[] {
  const sizes = columnSizes(part);
  const widths = columnWidths(sizes, ROOM.usual);
  const wraps = sizes.map((size) => size.wraps);
  // Columns of sentences share what the page has to spare.
  const claims = sizes.map(({ wraps, full, claim }, c) => (wraps && full > widths[c] ? claim : 0));
  const paragraphs = widths.map((width, c) => {
    const [own, share] = [`${width.toFixed(1)}em`, Math.floor((100 * claims[c]) / sum(claims)) / 100];
    return claims[c] > 0 ? raw`\dimexpr${own}+${share}\dimexpr\spare\relax\relax` : wraps[c] ? own : undefined;
  });
  const { columns, head, lines } = gridOf(part, widths, paragraphs);
  return [
    raw`\def\headings{${head.join("\n")}}`,
    raw`\def\widest{\begin{tabular}{${columns}}\headings`,
    raw`${lines(widestRows(part, wraps)).join("\n")}\end{tabular}}\fit`,
    raw`\begin{longtable}{${columns}}`,
    raw`${caption}\tabularnewline`,
    raw`\headings\endfirsthead`,
    raw`\caption[]{${later}}\\`,
    raw`\headings\endhead`,
    raw`\bottomrule\endfoot`,
    ...lines(part.rows),
    raw`\end{longtable}`,
  ];
}

/** A table that is too wide for the smallest font is set in parts, under one number. */
export function longTable(table: Table, { first, later }: Captions): string[] {
  const parts = partsOf(table, ROOM.most).map((part, k) =>
    k === 0
      ? longPart(part, first, later)
      : [raw`\addtocounter{table}{-1}`, ...longPart(part, raw`\caption[]{${later}}`, later)],
  );
  return [...WITHOUT_LONGTABLE, ...COMMANDS, ...parts.flat()];
}
