/** Seeded properties of the readers: any panel comes back from any layout and locale, and damage is never silent. */
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { InputError, inspectPanel, readPanel } from "../../lib/index.js";
import { splitDelimited } from "../../lib/panel/read/delimited.js";
import { tempFile, tempFolder, weekdays } from "../helpers.js";
import { contents, workbook, zipOf } from "./files.js";

const LOCALES = "en-US en-GB en-IN de de-CH fr es it pt-BR nl sv da fi pl cs hu ro el tr ru ja zh ko".split(" ");
const folder = tempFolder();
const outcomeOf = (content, name = "a.csv") => readPanel(tempFile(name, content, folder)).catch((error) => error);

const cents = fc.integer({ min: -1e9, max: 1e9 }).map((value) => value / 100);
const panels = fc
  .record({
    names: fc.uniqueArray(
      fc.constantFrom("Société G.", "A&B_50%", "<b>x</b>", "=1+1", 'The "Bank"', "X, Y; Z", "三菱", "7203.T"),
      { minLength: 2 },
    ),
    dates: fc.tuple(
      fc.integer({ min: 1975, max: 2024 }),
      fc.integer({ min: 10, max: 12 }),
      fc.integer({ min: 12, max: 60 }),
    ),
    cells: fc.infiniteStream(fc.option(cents, { nil: NaN })),
  })
  .map(({ names, dates: [year, month, rows], cells }) => {
    const dates = weekdays(rows, `${year}-${month}-10`);
    return {
      dates,
      ...Object.fromEntries(names.map((name) => [name, dates.map((_, t) => (t ? cells.next().value : 0.25))])),
    };
  });

/** From the dates and each firm's name and cells, all as text. */
const LAYOUTS = {
  wide: (dates, firms) => [
    ["Date", ...firms.map(([name]) => name)],
    ...dates.map((date, t) => [date, ...firms.map(([, x]) => x[t])]),
  ],
  newestFirst: (dates, firms) =>
    LAYOUTS.wide(
      dates.toReversed(),
      firms.map(([name, x]) => [name, x.toReversed()]),
    ),
  twoHeaders: (dates, firms) =>
    LAYOUTS.wide(dates, firms).toSpliced(
      0,
      1,
      ["", ...firms.map(([name]) => name)],
      ["Dates", ...firms.map(() => "PX_LAST")],
    ),
  byFirm: (dates, firms) => [
    ["Name", "Date", "Price"],
    ...firms.flatMap(([name, x]) => dates.map((date, t) => [name, date, x[t]])),
  ],
  byDate: (dates, firms) => [
    ["Date", "Ticker", "Close"],
    ...dates.flatMap((date, t) => firms.map(([name, x]) => [date, name, x[t]])),
  ],
  turned: (dates, firms) => [["Name", ...dates], ...firms.map(([name, x]) => [name, ...x])],
  sideBySide: (dates, firms) => [
    firms.flatMap(([name]) => ["Date", name]),
    ...dates.map((date, t) => firms.flatMap(([, x]) => [date, x[t]])),
  ],
};

const styles = fc.record({
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  locale: fc.constantFrom(...LOCALES),
  month: fc.constantFrom("numeric", "2-digit", "short", "long"),
  separator: fc.constantFrom(",", ";", "\t", "|"),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  missing: fc.constantFrom("", "NA", "#N/A N/A", "#NV", "null", "."),
  quoteAll: fc.boolean(),
});

/** Dates and numbers are spelt by Node's own locale data, not by anything of ours. */
function textOf({ dates, ...columns }, { layout, locale, month, separator, newline, missing, quoteAll }) {
  const dateFormat = new Intl.DateTimeFormat(locale, { year: "numeric", month, day: "numeric", timeZone: "UTC" });
  const numberFormat = new Intl.NumberFormat(locale, { minimumFractionDigits: 2 });
  const firms = Object.entries(columns).map(([name, x]) => [
    name,
    x.map((v) => (Number.isNaN(v) ? missing : numberFormat.format(v))),
  ]);
  const quote = (cell) =>
    quoteAll || /["\t;|,]/.test(cell.replaceAll(separator === "," ? "" : ",", ""))
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  const rows = LAYOUTS[layout](
    dates.map((date) => dateFormat.format(new Date(date))),
    firms,
  );
  return rows.map((row) => row.map(quote).join(separator)).join(newline);
}

test("any panel comes back from any layout, locale and Unicode encoding", async () => {
  await fc.assert(
    fc.asyncProperty(
      panels,
      styles,
      fc.constantFrom("utf-8", "utf-16le", "utf-16be"),
      async (panel, style, encoding) => {
        const outcome = await outcomeOf(iconv.encode(textOf(panel, style), encoding, { addBOM: true }));
        expect(outcome.message ?? contents(outcome)).toEqual(panel);
      },
    ),
    { numRuns: 300 },
  );
});

test("one cell that is no number is refused, wherever it is", async () => {
  const noise = fc.constantFrom(
    "x",
    "1,2,3",
    "1.2.3",
    "--5",
    "1e999",
    "12 34",
    "2020-02-30",
    "#BAD",
    "0x10",
    "Infinity",
  );
  await fc.assert(
    fc.asyncProperty(
      panels,
      fc.constantFrom("wide", "byFirm", "sideBySide", "turned"),
      fc.nat(),
      fc.nat(),
      noise,
      async ({ dates, ...columns }, layout, j, t, cell) => {
        const firms = Object.values(columns).map((x, k) => [`F${k}`, x.map(String)]);
        firms[j % firms.length][1][1 + (t % (dates.length - 1))] = cell;
        const outcome = await outcomeOf(
          LAYOUTS[layout](dates, firms)
            .map((row) => row.join("\t"))
            .join("\n"),
        );
        expect(outcome).toBeInstanceOf(InputError);
      },
    ),
  );
});

test("damaged text gives a sound panel or an input error, and so does its inspection", async () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(40),
    fc.string({ unit: fc.constantFrom(...',;"\n\r#-/.09 x\t\0年'), maxLength: 4 }),
  );
  await fc.assert(
    fc.asyncProperty(panels, styles, fc.array(edit, { minLength: 1, maxLength: 3 }), async (panel, style, edits) => {
      // Half of the edits fall on the header, where the layout is decided.
      const text = edits.reduce(
        (whole, [place, cut, noise]) => {
          const at = place % (place % 2 ? 150 : whole.length + 1);
          return whole.slice(0, at) + noise + whole.slice(at + cut);
        },
        textOf(panel, style),
      );
      const outcome = await outcomeOf(text);
      if (outcome instanceof InputError) return;
      expect(outcome.stack).toBeUndefined();
      expect(outcome.dates).toEqual([...new Set(outcome.dates)].sort());
      expect(
        outcome.names.flatMap((name) => outcome.column(name)).filter((value) => Math.abs(value) === Infinity),
      ).toEqual([]);
      expect(inspectPanel(outcome).rows).toHaveLength(outcome.names.length);
    }),
    { numRuns: 300 },
  );
});

test("a changed byte in a workbook, an archive or a compressed file gives the same panel or an input error", async () => {
  const text = "Date,A\n2020-01-02,1.5\n2020-01-03,2.5\n";
  const book = readFileSync(
    await workbook({
      S: [
        ["Date", "A"],
        ["2020-01-02", 1.5],
        ["2020-01-03", 2.5],
      ],
    }),
  );
  const files = fc.constantFrom(["a.xlsx", book], ["a.zip", zipOf({ "a.csv": text })], ["a.gz", gzipSync(text)]);
  await fc.assert(
    fc.asyncProperty(files, fc.nat(), fc.nat(255), async ([name, bytes], at, byte) => {
      const outcome = await outcomeOf(Buffer.from(bytes).fill(byte, at % bytes.length, (at % bytes.length) + 1), name);
      if (!(outcome instanceof InputError))
        expect(outcome.stack ?? contents(outcome)).toEqual({ dates: ["2020-01-02", "2020-01-03"], A: [1.5, 2.5] });
    }),
    { numRuns: 400 },
  );
});

test("lines are split as csv-parse splits a whole file", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1 ,"\n'), maxLength: 5 });
  fc.assert(
    fc.property(fc.array(fc.array(fc.tuple(cell, fc.boolean()), { minLength: 2 }), { minLength: 1 }), (rows) => {
      const quote = ([text, always]) => (always || /[,"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
      const text = rows.map((row) => row.map(quote).join()).join("\n");
      expect(splitDelimited("a", Buffer.from(`sep=,\n${text}`)).rows.map(({ cells }) => cells)).toEqual(
        parse(text, { relax_column_count: true }).map((cells) => cells.map((one) => one.trim())),
      );
    }),
  );
});
