import { bannerOf, footnotesOf, type Table, type TableCell } from "../exhibit.js";
import { columnGroups, numericColumns, textOf } from "./table.js";

const GREEK = {
  α: "alpha",
  β: "beta",
  γ: "gamma",
  δ: "delta",
  ε: "varepsilon",
  ζ: "zeta",
  η: "eta",
  θ: "theta",
  κ: "kappa",
  λ: "lambda",
  μ: "mu",
  ν: "nu",
  ξ: "xi",
  π: "pi",
  ρ: "rho",
  σ: "sigma",
  τ: "tau",
  φ: "phi",
  χ: "chi",
  ψ: "psi",
  ω: "omega",
  Γ: "Gamma",
  Δ: "Delta",
  Θ: "Theta",
  Λ: "Lambda",
  Π: "Pi",
  Σ: "Sigma",
  Φ: "Phi",
  Ψ: "Psi",
  Ω: "Omega",
};

const MATH = {
  ...Object.fromEntries(Object.entries(GREEK).map(([letter, name]) => [letter, `\\${name}`])),
  "−": "-",
  "√": "\\surd",
  "∞": "\\infty",
  "≈": "\\approx",
  "→": "\\to",
  "±": "\\pm",
  "×": "\\times",
  "·": "\\cdot",
  "°": "^\\circ",
  "′": "'",
  ...Object.fromEntries([..."⁰¹²³⁴⁵⁶⁷⁸⁹"].map((sign, digit) => [sign, `^${digit}`])),
  ...Object.fromEntries([..."₀₁₂₃₄₅₆₇₈₉"].map((sign, digit) => [sign, `_${digit}`])),
  "⁻": "^-",
  "<": "<",
  ">": ">",
  "|": "|",
  "≤": "\\le",
  "≥": "\\ge",
};

const REPLACEMENTS = new Map<string, string>([
  ...[..."&%$#_{}"].map((sign): [string, string] => [sign, `\\${sign}`]),
  ...Object.entries(MATH).map(([sign, command]): [string, string] => [sign, `$${command}$`]),
  ["\\", "\\textbackslash{}"],
  ["~", "\\textasciitilde{}"],
  ["^", "\\textasciicircum{}"],
  // At the start of a row these would be read as arguments of the line break before them.
  ["[", "{[}"],
  ["*", "{*}"],
  ["–", "--"],
]);

function escapeLatex(text: string): string {
  const quotes = text.replace(/"([^"]*)"/g, "``$1''").replace(/\s+/g, " ");
  return [...quotes].map((sign) => REPLACEMENTS.get(sign) ?? sign).join("");
}

function content(cell: TableCell): string {
  const text = escapeLatex(textOf(cell));
  if (typeof cell === "string" || !cell.emphasis) return text;
  return cell.emphasis === "bold" ? `\\textbf{\\boldmath ${text}}` : `\\underline{${text}}`;
}

const WRAP_FROM = 32;

/** A `table` float for `\input`, shrunk to the text width if it is wider. */
export function tableToLatex(table: Table): string {
  const line = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const alignments = numericColumns(table).map((numeric, c) => {
    if (numeric) return "r";
    return table.rows.some((row) => textOf(row[c]).length > WRAP_FROM)
      ? ">{\\raggedright\\arraybackslash}p{4.5cm}"
      : "l";
  });
  const groups = columnGroups(table);
  const rules = groups
    .filter(({ name }) => name)
    .map(({ start, span }) => `\\cmidrule(lr){${start + 1}-${start + span}}`);
  const banner = bannerOf(table);
  return [
    banner ? `% ${banner}` : [],
    "% Needs \\usepackage{array,booktabs,graphicx}.",
    "\\begin{table}[htbp]",
    "\\centering",
    // LaTeX numbers the table itself.
    `\\caption{${escapeLatex(`${banner ? `${banner} ` : ""}${table.title.replace(/^Table \S+\. /, "")}`)}}`,
    `\\label{tab:${table.id}}`,
    "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%",
    `\\begin{tabular}{${alignments.join("")}}`,
    "\\toprule",
    groups.length > 0
      ? [line(groups.map(({ name, span }) => `\\multicolumn{${span}}{c}{${escapeLatex(name)}}`)), rules.join("")]
      : [],
    line(table.columns.map(({ heading }) => escapeLatex(heading))),
    "\\midrule",
    table.rows.map((row) => line(row.map(content))),
    "\\bottomrule",
    "\\end{tabular}}",
    `\\par\\smallskip\\parbox{\\linewidth}{\\footnotesize ${footnotesOf(table)
      .map(({ text }) => escapeLatex(text))
      .join(" ")}}`,
    "\\end{table}\n",
  ]
    .flat()
    .join("\n");
}
