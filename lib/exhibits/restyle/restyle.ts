import { InputError } from "../../runtime/errors.js";
import { type Caption, type Exhibit, type Figure, slug, type Table } from "../exhibit.js";
import { localDates } from "../locale.js";
import { type Displayable, exhibitOf } from "../shown.js";
import {
  type Changes,
  checkChanges,
  checkDistinct,
  checkMatches,
  type RestyleOptions,
  renamedText,
} from "./changes.js";
import { namesInFigure, restyledFigure } from "./figures.js";
import { namesInTable, restyledTable } from "./tables.js";

/** An exhibit whose files were named after its title takes the new title's name. */
function idOf({ id, title }: Exhibit, changes: Changes): string {
  if (changes.id !== undefined) return slug(changes.id);
  return changes.title !== undefined && id === slug(title) && /[a-z\d]/i.test(changes.title) ? slug(changes.title) : id;
}

function captionAfter(exhibit: Exhibit, changes: Changes): Caption {
  const { title, notes, sources, warnings, basisNotes } = exhibit;
  const renamed = (text: string): string => renamedText(text, changes.names);
  return {
    id: idOf(exhibit, changes),
    title: changes.title ?? localDates(renamed(title), changes.locale),
    notes: changes.notes ?? notes.map(renamed),
    sources,
    warnings: warnings.map(renamed),
    basisNotes: basisNotes?.map(renamed),
  };
}

function checkNames(exhibits: readonly Exhibit[], { names, colours }: Changes): void {
  const found = exhibits.map((exhibit) => ({
    ...{ items: [], coloured: [] },
    ...(exhibit.kind === "table" ? namesInTable(exhibit) : namesInFigure(exhibit)),
  }));
  const items = new Set(found.flatMap((own) => own.items));
  const unlisted = [...names.keys()].filter((name) => !items.has(name));
  checkMatches("names", unlisted, [...new Set(found.flatMap((own) => own.names))]);
  for (const own of found) checkDistinct(own.names, names);
  const coloured = found.flatMap((own) => own.coloured).flatMap((name) => [name, names.get(name) ?? name]);
  checkMatches("colours", colours.keys(), [...new Set(coloured)]);
}

/**
 * Returns a copy of a figure or table with another title, other names or colours, another size, numbers and dates as
 * your country writes them, or its notes beside the picture. Whatever you do not name stays as it is, and the original
 * does not change. Warnings, sources and the mark of simulated data stay in the picture under every option.
 *
 * @example
 * const figure = lineChart(toyBanks().prices.select(["A", "B"]));
 * const french = restyle(figure, { title: "Cours des actions", colours: ["navy", "gold"], locale: "fr" });
 * display(french); // → Cours des actions
 */
export function restyle(exhibit: Figure, options?: RestyleOptions): Figure;
/**
 * Given a table, it returns a table.
 *
 * @example
 * const table = createTable([{ Bank: "Northern", Loss: 12 }]);
 * display(restyle(table, { names: { Loss: "Verlust" } })); // → Bank Verlust … Northern 12
 */
export function restyle(exhibit: Table, options?: RestyleOptions): Table;
/**
 * Given a list of exhibits, it applies one style to all. Each new name must then apply to at least one of them.
 *
 * @example
 * const { prices, returns } = toyBanks();
 * const figures = restyle([lineChart(prices), lineChart(returns)], { width: 600 });
 * console.log(figures.map(({ layout }) => layout.width)); // → 600, 600
 */
export function restyle<E extends Exhibit>(exhibits: readonly E[], options?: RestyleOptions): E[];
/**
 * Given a result such as a fit, it restyles the exhibit that `display` would show.
 *
 * @example
 * const fit = fitGaussianCopula(toyBanks().uniforms);
 * display(restyle(fit, { title: "Correlations" })); // → Correlations Parameter Estimate
 */
export function restyle(exhibit: Displayable, options?: RestyleOptions): Exhibit;
export function restyle(
  given: Displayable | readonly Displayable[],
  options: RestyleOptions = {},
): Exhibit | Exhibit[] {
  const exhibits = [given].flat().map(exhibitOf);
  const changes = checkChanges(options);
  if (exhibits.length > 1 && changes.id !== undefined)
    throw new InputError("Several exhibits cannot share one id. Restyle them one at a time.");
  checkNames(exhibits, changes);
  const restyled = exhibits.map((exhibit) => {
    const caption = captionAfter(exhibit, exhibits.length > 1 ? { ...changes, id: exhibit.id } : changes);
    return exhibit.kind === "table"
      ? restyledTable(exhibit, caption, changes)
      : restyledFigure(exhibit, caption, changes);
  });
  return Array.isArray(given) ? restyled : restyled[0];
}
