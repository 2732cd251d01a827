/** The fits in sample: the margins, Tables 3 and 8, Figure 8 and the drawings of the structures. */

import { normalCdf } from "../../../distributions/normal.js";
import { structureChart } from "../../../exhibits/charts/structure-chart.js";
import type { Figure, NumberCell, Table } from "../../../exhibits/exhibit.js";
import { marginsSummary } from "../../../exhibits/tables/margins.js";
import { estimated, fixed, STARS_NOTE, starred, table } from "../../../exhibits/tables/table.js";
import type { MarginFit, Margins } from "../../../margins/fit-margins.js";
import { type Provenance, provenanceOf } from "../../../runtime/provenance.js";
import { type Heading, inParts } from "../../parts.js";
import { bestOf, FULL_SAMPLE, fitOf, type InSample, type ModelFit, undecidedOf } from "../in-sample.js";
import { ALL, MODEL_LABELS, type ModelName, modelsFor } from "../models.js";
import { STRUCTURES } from "../settings.js";
import type { AnyAnalysis } from "../steps.js";
import { basisOf, inheritedBy, raisedByMargins, raisedInSample, SHORT_SEARCH_NOTE } from "./common.js";

type Fitted = Pick<AnyAnalysis, "margins" | "inSample">;

function basis({ margins, inSample }: Fitted, fits: readonly ModelFit[] = inSample.fits): Provenance[] {
  return [basisOf(inheritedBy(margins), raisedByMargins(margins), raisedInSample({ fits }))];
}

function imputedTests(margins: Margins<MarginFit>): Table {
  const title = "Tests of the margins with repeated quotes imputed, as p-values";
  const note =
    "A quote that repeats the day before's is taken as missing, and days without any new quote are left out.";
  return marginsSummary(margins, "margin-tests-imputed", { title, notes: [note] });
}

export function marginsTables({ margins, further }: Pick<AnyAnalysis, "margins" | "further">): Table[] {
  const { names, fits } = margins;
  const keys = [...new Set(names.flatMap((name) => Object.keys(fits[name].parameters)))].filter(
    (key) => !["mu", "omega"].includes(key),
  );
  const cell = (name: string, key: string): NumberCell => {
    const [value, error] = [fits[name].parameters[key] ?? NaN, fits[name].standardErrors[key] ?? NaN];
    return starred(
      estimated(fixed(value, key === "nu" ? 2 : 3), error),
      key === "nu" ? NaN : 2 * normalCdf(-Math.abs(value / error) || 0),
    );
  };
  const skewness = names.map((name) => ("xi" in fits[name] ? (fits[name].xi as number) : NaN));
  const isSkewed = keys.includes("lambda") && skewness.some(Number.isFinite);
  const isGjr = keys.includes("gamma") && fits[names[0]].description.includes("GJR");
  const estimates = table({
    id: "margins",
    title: `Estimates of the margins: ${fits[names[0]].description}`,
    columns: ["Bank", ...keys, ...(isSkewed ? ["xi"] : [])],
    rows: names.map((name, j) => [
      name,
      ...keys.map((key) => cell(name, key)),
      ...(isSkewed ? [fixed(skewness[j], 3)] : []),
    ]),
    notes: [
      [
        ...(isGjr ? ["gamma is the extra response of the variance to a fall."] : []),
        ...(isSkewed ? ["lambda and xi are the skewness as Hansen and as Fernández and Steel write it."] : []),
        STARS_NOTE,
      ].join(" "),
    ],
    basis: [basisOf(inheritedBy(margins), raisedByMargins(margins))],
  });
  const imputed = further?.imputedMargins ? [imputedTests(further.imputedMargins)] : [];
  return [estimates, marginsSummary(margins, "margin-tests"), ...imputed];
}

function bicCell(inSample: InSample, model: ModelName, region: string, period: string): NumberCell {
  const fit = fitOf(inSample, model, region, period);
  return fixed(fit?.bic ?? NaN, 1, fit && fit === bestOf(inSample, region, period) ? "bold" : undefined);
}

const BIC_NOTE =
  "Lower is better, and the best is in bold. The likelihood is the copula's with the factors integrated out. Copulas of several factors have several maxima, and a search may miss the highest.";

/** Where the starts of a search leave the order of two models open. `leading` chooses those that concern the best. */
function undecided(inSample: InSample, leading: boolean): string[] {
  return inSample.regions.flatMap((region) =>
    inSample.periods.flatMap((period) =>
      undecidedOf(inSample, region.name, period.name)
        .filter(({ leads }) => leads === leading)
        .map(({ text }) => `${region.name}, ${period.name.toLowerCase()}: ${text}`),
    ),
  );
}

export function table3(analysis: Fitted): Table {
  const { inSample } = analysis;
  const { regions, periods, models, keepsFamilies } = inSample;
  const subsamples = keepsFamilies
    ? "a subsample's factor copulas keep the full sample's families and trees, with new strengths"
    : "a subsample's search starts only from the full sample's fit";
  return table({
    id: "table-3",
    title: "Table 3. Bayesian information criteria in sample",
    columns: [
      "Banks",
      "Model",
      ...periods.map(({ name, from, to }) => ({ group: name, heading: `${from.slice(0, 7)} to ${to.slice(0, 7)}` })),
    ],
    rows: regions.flatMap((region) =>
      modelsFor(region, models).map((model) => [
        region.name,
        MODEL_LABELS[model],
        ...periods.map(({ name }) => bicCell(inSample, model, region.name, name)),
      ]),
    ),
    notes: [
      `${BIC_NOTE} The truncated vine has two trees, and the factor-vine one after its factor. The margins are those of the full sample, and ${subsamples}.${periods.length === 2 ? " Only the last subsample is fitted." : ""}`,
      ...(regions[0].isAbridged ? [SHORT_SEARCH_NOTE] : []),
      ...undecided(inSample, false),
    ],
    basis: [...basis(analysis), provenanceOf({ warnings: undecided(inSample, true) })],
  });
}

export function table8({ appendix }: Pick<AnyAnalysis, "appendix">): Table[] {
  if (!appendix) return [];
  const { inSample } = appendix;
  const [{ from, to }] = inSample.periods;
  return [
    table({
      id: "table-8",
      title: "Table 8. Bayesian information criteria in higher dimensions",
      columns: ["Banks", "Number", ...STRUCTURES.map((model) => MODEL_LABELS[model])],
      rows: inSample.regions.map(({ name, banks }) => [
        name,
        fixed(banks.length, 0),
        ...STRUCTURES.map((model) => bicCell(inSample, model, name, FULL_SAMPLE)),
      ]),
      notes: [
        `${from} to ${to}. ${BIC_NOTE}`,
        ...(inSample.regions[0].isAbridged
          ? ["Each copula had a short search, in which the families were chosen again only once."]
          : []),
        ...undecided(inSample, false),
      ],
      basis: [...basis(appendix), provenanceOf({ warnings: undecided(inSample, true) })],
    }),
  ];
}

const drawable = ({ banks, links }: ModelFit) => ({ copula: { names: banks }, links });
const SPREAD_NOTE = "Each τ is the mean or the mode of its posterior.";

export function structuresFigure(analysis: Fitted): Figure {
  const fits = STRUCTURES.flatMap((model) => fitOf(analysis.inSample, model) ?? []).filter(
    ({ links }) => links.length > 0,
  );
  const groups = new Set(Object.values(analysis.inSample.regions.at(-1)?.groups ?? {}));
  return structureChart({
    id: "structures",
    title: "Figures 2 to 4. The structures, fitted to all banks over the full sample",
    panes: fits.map((fit) => ({
      title: `${MODEL_LABELS[fit.model]} (BIC ${fixed(fit.bic, 0).text})`,
      fit: drawable(fit),
    })),
    notes: [
      `A lower Bayesian information criterion (BIC) is better. ${SPREAD_NOTE}${groups.size === 2 ? " With two regions, the data show only the joint effect of the nested copula's two top links." : ""}`,
    ],
    basis: basis(analysis, fits),
  });
}

function treesFigure(analysis: Fitted, title: Heading, notes: readonly string[]): Figure[] {
  const { regions, periods, keepsFamilies } = analysis.inSample;
  const shown = regions.filter(({ name }) => name !== ALL || regions.length === 1);
  const panes = periods.slice(keepsFamilies ? -1 : -2).flatMap(({ name: period, from, to }) =>
    shown.flatMap(({ name }) => {
      const fit = fitOf(analysis.inSample, "factor-vine", name, period);
      const span = `${from.slice(0, 7)} to ${to.slice(0, 7)}`;
      return fit?.links.length
        ? [{ title: name === ALL ? span : `${name}, ${span}`, fit: drawable(fit), own: fit }]
        : [];
    }),
  );
  return inParts(panes, 6, title, (part, heading) =>
    structureChart({
      ...heading,
      draw: "vine",
      panes: part,
      notes: [[...notes, SPREAD_NOTE].join(" ")],
      basis: basis(
        analysis,
        part.map(({ own }) => own),
      ),
    }),
  );
}

export function figure8(analysis: Fitted & Pick<AnyAnalysis, "further">): Figure[] {
  const european = analysis.further?.european;
  const second = { id: "figure-8b", title: "Figure 8b. The factor-vine's tree between six European banks" };
  const note = "The paper's tree also has Credit Suisse and UBS, and runs to May 2023.";
  return [
    ...treesFigure(analysis, { id: "figure-8", title: "Figure 8. The factor-vine's tree between banks" }, []),
    ...(european ? treesFigure(european, second, [note]) : []),
  ];
}
