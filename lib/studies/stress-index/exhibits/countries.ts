import { timeChart } from "../../../exhibits/charts/time-chart.js";
import type { Exhibit } from "../../../exhibits/exhibit.js";
import { withStatedLimit } from "../../warnings.js";
import type { CountryIndex } from "../country-indices.js";
import { formulaNote, indexPane } from "./index-charts.js";
import { criteriaTable, tauFigure } from "./rolling-copulas.js";

/** Each country's table, its figure of τ and its figure of the index, as the paper numbers them. */
export const COUNTRY_NUMBERS = {
  Japan: { table: 7, tau: 7, index: 9 },
  Canada: { table: 8, tau: 8, index: 10 },
} as const;

/**
 * Tables 7 and 8, and Figures 7 to 10. Each says which inputs and dates are missing.
 *
 * @example display(stressStudy.countryExhibits(await stressStudy.countryIndices(data, settings)));
 */
export function countryExhibits(countries: readonly CountryIndex<string>[]): Exhibit[] {
  return countries.flatMap(({ country, built, events, missing }) => {
    if (!built) return [];
    const { table, tau, index } = COUNTRY_NUMBERS[country];
    const lacks = `Missing for ${country}: ${missing.join("; ")}.`;
    const isGap = (warning: string): boolean =>
      warning.startsWith(`"${country}'s `) && warning.includes(" is missing on ");
    const [dependence, stress] = [withStatedLimit(built.dependence, isGap), withStatedLimit(built.index, isGap)];
    return [
      ...criteriaTable(
        [dependence],
        { id: `table-${table}`, title: `Table ${table}. Average AIC of the time-varying copulas for ${country}` },
        [lacks],
      ),
      ...tauFigure(
        dependence,
        { id: `figure-${tau}`, title: `Figure ${tau}. Time-varying dependence between markets in ${country}` },
        [lacks],
        undefined,
      ),
      timeChart({
        id: `figure-${index}`,
        title: `Figure ${index}. The financial systemic stress index for ${country}`,
        panes: [indexPane(built.index)],
        events,
        notes: [`${formulaNote(built.index)} ${lacks}`],
        basis: [stress],
      }),
    ];
  });
}
