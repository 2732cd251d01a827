import { InputError } from "../runtime/errors.js";
import { type FileSet, replaceFiles } from "../runtime/replace-files.js";
import { figureToSvg, svgToPng } from "./charts/render.js";
import { type Displayable, exhibitOf } from "./display.js";
import { type Exhibit, slug } from "./exhibit.js";
import { tableToCsv } from "./tables/csv.js";
import { tableToLatex } from "./tables/latex.js";

/** Adds a figure as SVG and PNG, or a table as CSV and LaTeX. */
export function addExhibitFiles(files: FileSet, exhibit: Exhibit): void {
  const add = (extension: string, content: string | Uint8Array): void => {
    const name = `${slug(exhibit.id)}.${extension}`;
    if (files.has(name)) throw new InputError(`Two exhibits would both be saved as ${name}. Give one another title.`);
    files.set(name, content);
  };
  if (exhibit.kind === "table") {
    add("csv", tableToCsv(exhibit));
    add("tex", tableToLatex(exhibit));
  } else {
    const svg = figureToSvg(exhibit);
    add("svg", svg);
    add("png", svgToPng(svg, 2));
  }
}

/** Saves figures as SVG and PNG, and tables, fits and panel summaries as CSV and LaTeX. Returns the file names. */
export async function saveExhibits(items: Displayable | readonly Displayable[], folder: string): Promise<string[]> {
  const files: FileSet = new Map();
  for (const item of [items].flat()) addExhibitFiles(files, exhibitOf(item));
  replaceFiles(folder, files);
  return [...files.keys()];
}
