import { isPanel } from "../panel/panel.js";
import { checkFinite } from "../panel/write/save-panel.js";
import { panelToCsv } from "../panel/write/series-csv.js";
import { InputError } from "../runtime/errors.js";
import { defineJob } from "../runtime/job.js";
import { type FileSet, replaceFiles } from "../runtime/replace-files.js";
import { announceMissingFonts, type Png, svgToPng } from "./charts/png.js";
import { figureToSvg } from "./charts/render.js";
import { type Displayable, exhibitOf } from "./display.js";
import { bannerOf, type Exhibit, type Figure, notesBeside, slug } from "./exhibit.js";
import { tableToCsv } from "./tables/csv.js";
import { tableToLatex } from "./tables/latex.js";

export interface Pictures extends Png {
  readonly svg: string;
}

function drawFigure(figure: Figure): Pictures {
  const svg = figureToSvg(figure);
  return { svg, ...svgToPng(svg, 2) };
}

export const drawingJob = defineJob(import.meta.url, drawFigure);

export function addFile(files: FileSet, name: string, content: string | Uint8Array): void {
  if (files.has(name)) throw new InputError(`Two exhibits would both be saved as ${name}. Give one another title.`);
  files.set(name, content);
}

/** Adds a figure as SVG and PNG, which may be `drawn` already, or a table as CSV and LaTeX, labelled with its `study`. */
export function addExhibitFiles(files: FileSet, exhibit: Exhibit, drawn?: Pictures, study?: string): void {
  const add = (extension: string, content: string | Uint8Array): void =>
    addFile(files, `${slug(exhibit.id)}.${extension}`, content);
  if (exhibit.kind === "table") {
    add("csv", tableToCsv(exhibit));
    add("tex", tableToLatex(exhibit, { study }));
  } else {
    const { svg, png } = drawn ?? drawFigure(exhibit);
    add("svg", svg);
    add("png", png);
    const notes = notesBeside(exhibit);
    if (notes.length > 0) add("txt", `${[bannerOf(exhibit) ?? [], exhibit.title, notes].flat().join("\n")}\n`);
  }
}

/**
 * Saves one result, or a list of them, into a folder, and returns the names of the files. A figure is saved as SVG and
 * PNG, and a table, fit or measure as CSV and LaTeX, under a name that is made from its title. Earlier files of those
 * names are replaced.
 *
 * A panel's values go into `panel.csv`, and a second panel's into `panel-2.csv`. For a name of your own, use
 * `savePanel`.
 *
 * @example
 * const table = createTable({ Northern: 12.3, Southern: 4.5 }, { title: "Capital shortfall" });
 * console.log(await saveExhibits(table, "toy-exhibits")); // → capital-shortfall.csv, capital-shortfall.tex
 */
export async function saveExhibits(items: Displayable | readonly Displayable[], folder: string): Promise<string[]> {
  const files: FileSet = new Map();
  const all = [items].flat();
  const exhibits = all.filter((item) => !isPanel(item)).map(exhibitOf);
  const drawn = exhibits.map((exhibit) => (exhibit.kind === "table" ? undefined : drawFigure(exhibit)));
  for (const [k, exhibit] of exhibits.entries()) addExhibitFiles(files, exhibit, drawn[k]);
  for (const [k, panel] of all.filter(isPanel).entries()) {
    checkFinite(panel);
    addFile(files, k === 0 ? "panel.csv" : `panel-${k + 1}.csv`, panelToCsv(panel));
  }
  replaceFiles(folder, files);
  announceMissingFonts(drawn.flatMap((pictures) => pictures ?? []));
  return [...files.keys()];
}
