import { heatMap } from "../../../exhibits/charts/heat-map.js";
import { networkChart } from "../../../exhibits/charts/network-chart.js";
import type { Figure, Table } from "../../../exhibits/exhibit.js";
import { fixed, table } from "../../../exhibits/tables/table.js";
import { type Agreement, adjacencyAgreement } from "../../../measures/networks/agreement.js";
import { type LinkRanking, linkRanking } from "../../../measures/networks/auc.js";
import { sum } from "../../../numerics/vectors.js";
import { entryOf } from "../../../runtime/by-name.js";
import { counted, percent } from "../../../runtime/text.js";
import type { NamedMatrix } from "../../../statistics/named-matrix.js";
import { mean } from "../../../statistics/summaries.js";
import { inParts } from "../../parts.js";
import { type StudyData, sifis } from "../data.js";
import { logSizes } from "../sizes.js";
import { type Analysis, banksOf, type Network, type Year } from "../steps.js";
import { basisOf, boundSentences, legibleColumns, withoutBound, yearTables } from "./common.js";

type Tails = Pick<Analysis, "years" | "tail">;

/** Without its warnings, which `basisOf` condenses. */
const bare = ({ names, values }: NamedMatrix): NamedMatrix => ({ names, values });

const boundNotes = (networks: readonly Network[]): string[] => boundSentences(networks, "year");

export function table1(years: readonly Year[], data: StudyData): Table {
  const names = banksOf(years);
  const heading = { id: "table-1", title: "Table 1. The banks", basis: [basisOf({ years })] };
  if (!data.isReplication) {
    const rows = names.map((name) => {
      const own = years.filter(({ returns }) => returns.names.includes(name)).map(({ year }) => String(year));
      return [name, entryOf(data.countries, name) ?? "–", own[0], own[own.length - 1]];
    });
    return table({ ...heading, columns: ["Bank", "Group", "First year", "Last year"], rows });
  }
  const { sizes } = data;
  return table({
    ...heading,
    basis: [...heading.basis, ...(sizes ? [sizes.assets] : [])],
    columns: ["Symbol", "Bank", "Country", "Size", "Size (paper)", "Debt ratio (paper)", "Bucket (paper)"],
    rows: sifis()
      .filter(({ name }) => names.includes(name))
      .map((bank) => [
        bank.name,
        bank.fullName,
        bank.country,
        fixed(sizes ? mean(logSizes(sizes, bank.name)) : NaN, 3),
        fixed(bank.size, 3),
        fixed(bank.debtRatio, 3),
        fixed(bank.bucket, 0),
      ]),
    notes: [
      "The last three columns are the paper's, and enter no computation. Size is the log of total assets in thousands of dollars, as a mean over 2007 to 2014. A higher bucket means a larger capital surcharge.",
    ],
  });
}

function worstDaysNote(tail: readonly Network[]): string {
  const counts = new Set(tail.flatMap(({ dependence }) => dependence.thresholds?.flat() ?? []).filter((k) => k > 0));
  return counts.size === 1
    ? `Each bank's ${counted([...counts][0], "worst day")} count.`
    : "Each pair's number of worst days is chosen where the estimate levels off.";
}

export function figure1({ years, tail }: Tails): Figure[] {
  return inParts(
    [...years.keys()],
    9,
    { id: "figure-1", title: "Figure 1. Empirical lower tail dependence of daily returns" },
    (part, heading) =>
      heatMap({
        ...heading,
        panes: part.map((y) => ({ title: String(years[y].year), matrix: bare(tail[y].dependence) })),
        columns: legibleColumns(years),
        unit: "Tail dependence",
        range: [0, 1],
        notes: [
          `A cell is the share of one bank's worst days that are also among another's, so a bright block is a group of banks that fall together. ${worstDaysNote(tail)}`,
        ],
        basis: [basisOf({ years, tail }, { years: part, stage: "dependence" })],
      }),
  );
}

export function figure2({ years, tail }: Tails): Figure[] {
  return inParts(
    [...years.keys()],
    9,
    { id: "figure-2", title: "Figure 2. Which banks are linked in the lower tail" },
    (part, heading) =>
      heatMap({
        ...heading,
        panes: part.map((y) => ({
          title: `${years[y].year} (${percent(tail[y].adjacency.density)} linked)`,
          matrix: bare(tail[y].adjacency),
        })),
        columns: legibleColumns(years),
        scale: "binary",
        notes: [
          "A black cell is a pair of banks with strong tail dependence, which counts as a link. A row with many white cells is a bank that stands apart.",
          ...boundNotes(tail),
        ],
        basis: [withoutBound(basisOf({ years, tail }, { years: part, stage: "adjacency" }))],
      }),
  );
}

/** More lines than this for each bank would cover each other. */
const LINES_PER_BANK = 3;
/** Up to so many banks, every link can be drawn. */
const FEW_BANKS = 12;

/** The network's strongest links, and each bank's own two strongest, so that no linked bank seems to have none. */
function strongestLinks({ dependence, adjacency: { names, values } }: Network): NamedMatrix {
  if (names.length <= FEW_BANKS) return { names, values };
  const strengths = values.map((row, i) => row.map((link, j) => link * dependence.values[i][j]));
  const sorted = strengths.flatMap((row, i) => row.slice(0, i)).sort((a, b) => b - a);
  const least = sorted[LINES_PER_BANK * names.length - 1] ?? 0;
  const floors = strengths.map((row) => Math.min(least, row.toSorted((a, b) => b - a)[1]));
  const isDrawn = (i: number, j: number): boolean => strengths[i][j] >= Math.min(floors[i], floors[j]);
  return { names, values: values.map((row, i) => row.map((link, j) => (isDrawn(i, j) ? link : 0))) };
}

function thinningNotes(networks: readonly Network[]): string[] {
  const drawn = sum(networks.flatMap((network) => strongestLinks(network).values.flat())) / 2;
  const links = sum(networks.map(({ adjacency }) => adjacency.links));
  const note = `Only ${percent(drawn / links)} of the links are drawn: the strongest of all, and each bank's own two strongest. Centrality counts every link.`;
  return drawn < links ? [note] : [];
}

/** Figure 5 has the first four years, and Figure 6 the rest. */
export function figures5And6({ years, tail }: Tails, { countries }: Pick<StudyData, "countries">): Figure[] {
  const all = [...years.keys()];
  const titleOf = (half: readonly number[]): string =>
    `Which banks fall together, ${[...new Set([half[0], half[half.length - 1]])].map((y) => years[y]?.year).join(" to ")}`;
  return [all.slice(0, 4), all.slice(4)].flatMap((half, h) =>
    inParts(half, 4, { id: `figure-${5 + h}`, title: `Figure ${5 + h}. ${titleOf(half)}` }, (part, heading) =>
      networkChart({
        ...heading,
        panes: part.map((y) => {
          const { names, scores, central } = tail[y].centrality;
          return {
            title: String(years[y].year),
            network: strongestLinks(tail[y]),
            centrality: { names, scores, central },
          };
        }),
        groups: Object.fromEntries(
          Object.entries(countries).filter(([name]) => part.some((y) => years[y].returns.names.includes(name))),
        ),
        notes: [
          [
            "A link is strong lower tail dependence of daily returns.",
            ...thinningNotes(part.map((y) => tail[y])),
            ...boundNotes(part.map((y) => tail[y])),
          ].join(" "),
        ],
        basis: [withoutBound(basisOf({ years, tail }, { years: part }))],
      }),
    ),
  );
}

/** Undefined where the authors have no matrix of the same banks. */
function agreementWithAuthors(
  { year }: Year,
  { adjacency }: Network,
  { authorsAdjacency }: StudyData,
): Agreement | undefined {
  const theirs: NamedMatrix | undefined = authorsAdjacency[year];
  return theirs?.names.length === adjacency.names.length ? adjacencyAgreement(adjacency, theirs) : undefined;
}

/** How our dependence ranks the authors' links. Undefined where they have none, or no gap, among our banks. */
export function rankingOfAuthors({ year }: Year, { dependence }: Network, data: StudyData): LinkRanking | undefined {
  const theirs: NamedMatrix | undefined = data.authorsAdjacency[year];
  const ranking = theirs && linkRanking(dependence, theirs);
  return ranking && Number.isNaN(ranking.auc) ? undefined : ranking;
}

/** The area that errors of two standard errors in each pair's dependence would leave. */
export function aucBound(ranking: LinkRanking, { returns }: Year): number {
  return ranking.aucWithError(2 / Math.sqrt(returns.dates.length));
}

/** With `tail`, it also shows how tail dependence ranks the authors' links. */
export function agreementTable(
  { years, spearman, tail }: Pick<Analysis, "years" | "spearman"> & Partial<Tails>,
  data: StudyData,
): Table[] {
  const found = years.map((year, y) => agreementWithAuthors(year, spearman[y], data));
  if (found.every((agreement) => agreement === undefined)) return [];
  const row = (name: string, pick: (agreement: Agreement) => number | null) =>
    [name, (y: number) => fixed((found[y] && pick(found[y])) ?? NaN, 2)] as const;
  const aucRows = (name: string, networks: readonly Network[]) => {
    const rankings = years.map((year, y) => rankingOfAuthors(year, networks[y], data));
    return [
      [name, (y: number) => fixed(rankings[y]?.auc ?? NaN, 2, "bold")],
      ["Least to expect", (y: number) => fixed((rankings[y] && aucBound(rankings[y], years[y])) ?? NaN, 2)],
    ] as const;
  };
  return yearTables(years, {
    id: "agreement",
    title: "Our networks beside the authors' own",
    corner: "Measure",
    rows: [
      ...aucRows("AUC of Spearman's ρ", spearman),
      ...(tail ? aucRows("AUC of tail dependence", tail) : []),
      row("Share of pairs linked here", ({ densities }) => densities[0]),
      row("Linked by the authors", ({ densities }) => densities[1]),
      row("Classed alike", ({ share }) => share),
      row("Alike by chance", ({ chance }) => chance),
      row("Cohen's kappa", ({ kappa }) => kappa),
    ],
    notes: [
      "The area under the receiver operating characteristic curve (AUC) is the chance that a pair which the authors link is stronger here than one which they do not. It is 0.5 by chance. The least to expect is what would remain if their links were our strongest pairs, and each of our values were off by two standard errors.",
      "The last five rows are of our Spearman networks. Dense networks agree on most pairs by chance. Kappa is 0 at chance, and 1 for equal networks.",
      ...boundNotes(spearman),
    ],
    basis: [
      withoutBound(basisOf({ years, spearman }, { stage: "adjacency" })),
      ...years.flatMap(({ year }) => data.authorsAdjacency[year] ?? []),
    ],
  });
}
