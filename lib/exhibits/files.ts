import { InputError } from "../runtime/errors.js";
import { type FileSet, replaceFiles } from "../runtime/replace-files.js";
import { figureToSvg, svgToPng } from "./charts/render.js";
import { type Displayable, exhibitOf } from "./display.js";
import { type Exhibit, type Figure, slug } from "./exhibit.js";
import { tableToCsv } from "./tables/csv.js";
import { tableToLatex } from "./tables/latex.js";

export interface Pictures {
  readonly svg: string;
  readonly png: Uint8Array;
}

export function drawFigure(figure: Figure): Pictures {
  const svg = figureToSvg(figure);
  return { svg, png: svgToPng(svg, 2) };
}

/** Adds a figure as SVG and PNG, which may be `drawn` already, or a table as CSV and LaTeX. */
export function addExhibitFiles(files: FileSet, exhibit: Exhibit, drawn?: Pictures): void {
  const add = (extension: string, content: string | Uint8Array): void => {
    const name = `${slug(exhibit.id)}.${extension}`;
    if (files.has(name)) throw new InputError(`Two exhibits would both be saved as ${name}. Give one another title.`);
    files.set(name, content);
  };
  if (exhibit.kind === "table") {
    add("csv", tableToCsv(exhibit));
    add("tex", tableToLatex(exhibit));
  } else {
    const { svg, png } = drawn ?? drawFigure(exhibit);
    add("svg", svg);
    add("png", png);
  }
}

/** Saves figures as SVG and PNG, and tables, fits and panel summaries as CSV and LaTeX. Returns the file names. */
export async function saveExhibits(items: Displayable | readonly Displayable[], folder: string): Promise<string[]> {
  const files: FileSet = new Map();
  for (const item of [items].flat()) addExhibitFiles(files, exhibitOf(item));
  replaceFiles(folder, files);
  return [...files.keys()];
}
