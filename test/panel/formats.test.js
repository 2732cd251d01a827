import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { afterEach, describe, expect, test, vi } from "vitest";
import { readPanel } from "../../lib/index.js";
import { findFiles } from "../../lib/panel/read/files.js";
import { readSheets } from "../../lib/panel/read/formats.js";
import { isolated } from "../../lib/panel/read/isolated.js";
import { isDateFormat } from "../../lib/panel/read/workbooks/serial-dates.js";
import { sysrisk, tempFile, tempFolder } from "../helpers.js";
import { contents, zipOf } from "./files.js";
import { cellsIn, cellsOf, columnsIn, FORMATS, format, input, sheetsIn } from "./formats.js";

afterEach(() => vi.unstubAllEnvs());

const expected = contents(await readPanel(format("expected.csv")));
const { dates, Alder, Birch, Cedar } = expected;
const renamed = { dates, "Société & Cie": Alder, "O'Birch, plc": Birch, 中国银行: Cedar };
const panelOf = async (path, options) => contents(await readPanel(path, options));
const SIX_DAYS = ["02", "03", "04", "05", "08", "09"].map((day) => `2024-01-${day}`);

/** A zipped fixture with one of its parts edited. */
function edited(path, part, edit) {
  const parts = unzipSync(readFileSync(path));
  return zipOf({ ...parts, [part]: edit(strFromU8(parts[part])) });
}

describe("Stata", () => {
  test.each(readdirSync(FORMATS).filter((name) => /-1\d\d.*\.dta$/.test(name)))("%s equals the CSV", async (name) => {
    const panel = await readPanel(format(name));
    expect([contents(panel), panel.warnings]).toEqual([expected, []]);
  });

  test("an old file that is cut just before its value labels draws a warning", async () => {
    const [sheet] = await sheetsIn(readFileSync(format("haven-113.dta")).subarray(0, 1322));
    expect(sheet.warnings.join()).toMatch(/lacks the value labels of "firm"/);
  });

  test("each unit of time is dated, before 1960 too", async () => {
    expect(await columnsIn(format("units.dta"))).toEqual({
      tc: ["1959-12-30T23:00:00", "2020-02-29", "2023-01-01T23:00:00"],
      td: ["1959-12-30", "2020-02-29", "2023-01-01"],
      tw: ["1959-12-31", "2020-03-03", "2023-01-07"],
      tm: ["1959-12", "2020-02", "2023-01"],
      tq: ["1959-Q4", "2020-Q1", "2023-Q1"],
      th: ["1959-12", "2020-06", "2023-06"],
      ty: ["1959-12-31", "2020-12-31", "2023-12-31"],
    });
  });

  test("missing codes, leap seconds, a label on one value and long text", async () => {
    expect(await columnsIn(format("odd.dta"))).toEqual({
      code: [1.5, "", ""],
      leap: ["1960-01-01", "2016-12-31T23:59:59", "2023-01-02"],
      some: [1, "refused", 3],
      text: ["Société", "", "中".repeat(700)],
    });
  });

  test("days without a date format are not taken for Excel's, and a note says so", async () => {
    expect((await sheetsIn(format("foreign-110.dta")))[0].notes.join()).toMatch(/"date" has no date format/);
  });

  test("an old file's text is in the code page that is given", async () => {
    const bytes = readFileSync(format("haven-113.dta"));
    bytes.write("c1e0edea00", bytes.indexOf("Alder"), "hex");
    expect((await columnsIn(bytes, { encoding: "windows-1251" })).firm[0]).toBe("Банк");
    expect((await sheetsIn(bytes))[0].notes.join()).toMatch(/read as Windows-1252/);
  });
});

describe("Parquet", () => {
  test.each(
    `none snappy gzip brotli zstd lz4 float32 decimals unnamed-index shuffled groups int96 period long berlin offset
    polars fastparquet fastparquet-tokyo check-sums encodings duckdb`.split(/\s+/),
  )("%s equals the CSV", async (name) => {
    const panel = await readPanel(format(`${name}.parquet`));
    expect([contents(panel), panel.warnings]).toEqual([expected, []]);
  });

  test("two levels of headings give each firm's close", async () => {
    expect(await panelOf(format("levels.parquet"))).toEqual(renamed);
  });

  test("an instant in UTC keeps its time", async () => {
    expect((await columnsIn(format("utc.parquet"))).date.slice(4, 6)).toEqual([
      "2023-03-23T23:00:00Z",
      "2023-03-26T22:00:00Z",
    ]);
  });

  test("pandas' periods end when pandas says that they do", async () => {
    const ends = await columnsIn(format("periods.csv"));
    const periods = await columnsIn(format("periods.parquet"));
    expect(Object.keys(periods)).toEqual(Object.keys(ends));
    for (const [frequency, [first, second]] of Object.entries(periods)) {
      const panel = await readPanel(tempFile("a.csv", `date,x\n${first},1\n${second},2`));
      expect(panel.dates, frequency).toEqual(ends[frequency]);
    }
  });

  test("a data set that is partitioned by firm and year is one table", async () => {
    expect(await panelOf(format("partitioned"))).toEqual(expected);
  });

  test("a changed value fails its page's check sum or, without one, draws a warning if it is out of range", async () => {
    const changed = (name) => {
      const bytes = readFileSync(format(name));
      bytes.writeDoubleLE(1e9, bytes.indexOf(new Uint8Array(Float64Array.of(Birch[1]).buffer)));
      return bytes;
    };
    await expect(sheetsIn(changed("check-sums.parquet"))).rejects.toThrow(/"Birch" fails its check sum/);
    expect((await sheetsIn(changed("none.parquet")))[0].warnings.join()).toMatch(/"Birch" lie outside the range/);
  });

  test("parts with other columns are refused, and files that only lie in one folder stay apart", async () => {
    const [folder, plain] = [tempFolder(), tempFolder()];
    tempFile("part-0.parquet", readFileSync(format("none.parquet")), folder);
    tempFile("part-1.parquet", readFileSync(format("long.parquet")), folder);
    await expect(readPanel(folder)).rejects.toThrow(/part-1.parquet has the columns "firm", "date", "price"/);
    for (const name of ["none.parquet", "long.parquet"]) tempFile(name, readFileSync(format(name)), plain);
    expect(await panelOf(plain)).toEqual(expected);
  });

  test("places in a dictionary whose width is damaged to zero are refused", async () => {
    const bytes = readFileSync(format("none.parquet"));
    bytes[bytes.indexOf("04051032547698ba", 0, "hex")] = 0;
    await expect(sheetsIn(bytes)).rejects.toThrow(/a run has no width/);
  });

  test("a column of lists is passed over with a note", async () => {
    expect((await sheetsIn(format("decimals.parquet")))[0].notes.join()).toMatch(/passed over the column "tags"/);
  });

  test("a decoder that passes its deadline is stopped, and the next file is read", async () => {
    await isolated("parquet", "a", readFileSync(format("none.parquet")), 0).catch(() => {});
    await expect(isolated("xls", "a", readFileSync(format("book.xls")), 0)).rejects.toThrow(/did not end/);
    expect(await panelOf(format("none.parquet"))).toEqual(expected);
  });

  test("the command reads it, and ends", async () => {
    const { stdout, code } = await sysrisk(["inspect", format("zstd.parquet"), "--json"]);
    expect([code, JSON.parse(stdout).columns.Birch]).toEqual([0, Birch]);
  });
});

describe("workbooks", () => {
  const BOOKS = ["xlsx", "xls", "ods"].flatMap((kind) => [`book.${kind}`, `book-1904.${kind}`]);

  test.each(BOOKS)("LibreOffice's %s gives its visible sheets, and a hidden one by name", async (name) => {
    const sheets = await sheetsIn(format(name));
    expect(sheets.map((sheet) => [sheet.name, sheet.warnings])).toEqual([
      ["Prices", []],
      ["Other", []],
    ]);
    expect(await panelOf(format(name), { sheet: 2 })).toEqual(renamed);
    expect(cellsOf(sheets[1])).toEqual(Array(2).fill(["2023-01-01T23:00:00", 7, 7, 7, "", "", 0.07]));
    expect(await panelOf(`${format(name)}#Old`)).toEqual({ dates: ["2001-01-02"], Alder: [1] });
  });

  test("pandas' ods equals the CSV", async () => {
    expect(await panelOf(format("pandas.ods"))).toEqual(expected);
  });

  test.each(["1904-true", "iso-dates", "chartsheet", "hidden-first-sheet"])(
    "%s.xlsx is read alike in every time zone",
    async (name) => {
      for (const zone of ["Europe/Berlin", "America/Los_Angeles", "Pacific/Auckland"]) {
        vi.stubEnv("TZ", zone);
        const panel = await readPanel(input(`${name}.xlsx`));
        expect([panel.dates, panel.column(panel.names[0])]).toEqual([SIX_DAYS, [10, 11, 12, 13, 14, 15]]);
      }
    },
  );

  test("formulas without results draw a warning, or a refusal where little else is left", async () => {
    const { warnings } = await readPanel(input("formulas-uncached.xlsx"));
    expect(warnings.join()).toMatch(/3 formulas without a stored value, the first in C5.*recalculate it and save it/);
    const [zeros] = await sheetsIn(format("zero-formulas.xlsx"));
    expect([cellsOf(zeros).map((row) => row[2]), zeros.warnings.length]).toEqual([["B", 2, "", ""], 1]);
    const [old] = await sheetsIn(format("empty-formulas.xls"));
    expect(old.warnings.join()).toMatch(/1 formula without a stored value, the first in C3/);
    const bare = edited(input("1904-true.xlsx"), "xl/worksheets/sheet1.xml", (xml) =>
      xml.replace(/<v>.*?<\/v>/g, "<f>1</f>"),
    );
    await expect(sheetsIn(bare)).rejects.toThrow(/18 formulas without a stored value/);
    const ods = edited(format("pandas.ods"), "content.xml", (xml) =>
      xml.replace(/<table:table-cell [^>]*"83.81".*?<\/table:table-cell>/, '<table:table-cell table:formula="of:=1"/>'),
    );
    expect((await sheetsIn(ods))[0].warnings.join()).toMatch(/1 formula without a stored value, the first in B2/);
  });

  test("prefixes, cells without addresses, runs of text and phonetic guides are read", async () => {
    const rows = `<x:row><x:c t="inlineStr"><x:is><x:r><x:t>三菱</x:t></x:r><x:r><x:t> &amp; &#x20BB7;_x0021_</x:t></x:r>
      <x:rPh><x:t>ミツビシ</x:t></x:rPh></x:is></x:c><x:c/><x:c t="str"><x:f>""</x:f><x:v></x:v></x:c></x:row>
      <x:row><x:c s='1'><x:v>0.5</x:v></x:c><x:c t="e"><x:v>#N/A</x:v></x:c><x:c><x:v>0</x:v></x:c></x:row>`;
    const xml = `<x:worksheet xmlns:x="x"><x:sheetData>${rows}</x:sheetData></x:worksheet>`;
    const [sheet] = await sheetsIn(edited(input("1904-true.xlsx"), "xl/worksheets/sheet1.xml", () => xml));
    expect(cellsOf(sheet)).toEqual([
      ["三菱 & 𠮷!", "", ""],
      ["12:00:00", "", 0],
    ]);
    expect(sheet.warnings).toEqual([]);
  });

  test("a broken quotation mark or record is refused, and does not hide the rows after it", async () => {
    const ods = edited(format("book.ods"), "content.xml", (xml) => xml.replace('"295.96"', '"295.962'));
    await expect(sheetsIn(ods)).rejects.toThrow(/not a readable ods workbook/);
    const xls = readFileSync(format("book.xls"));
    // The length of a number's record, made to cover the next one too.
    xls.writeUInt16LE(32, xls.indexOf("03020e00", 0, "hex") + 2);
    await expect(sheetsIn(xls)).rejects.toThrow(/not a readable xls workbook \(a record has the wrong size/);
  });

  test("the bare records that web sites export as xls are read, unless they are cut short", async () => {
    const record = (type, body) => Buffer.concat([Buffer.from(Uint16Array.of(type, body.length).buffer), body]);
    const cell = (type, row, column, ...rest) =>
      record(type, Buffer.concat([Buffer.of(row, 0, column, 0, 0, 0), ...rest]));
    const text = (row, column, words) => cell(0x204, row, column, Buffer.of(words.length, 0), Buffer.from(words));
    const bytes = Buffer.concat([
      record(0x809, Buffer.of(0, 0, 0x10, 0, 0, 0, 0, 0)),
      ...[text(0, 0, "date"), text(0, 1, "Alder"), text(1, 0, "2023-01-02")],
      ...[cell(0x203, 1, 1, Buffer.from(Float64Array.of(12.1).buffer)), record(0x0a, Buffer.of())],
    ]);
    expect(await columnsIn(bytes)).toEqual({ date: ["2023-01-02"], Alder: [12.1] });
    await expect(sheetsIn(bytes.subarray(0, -22))).rejects.toThrow(/a sheet has no end/);
  });

  test("a date's format is told from a number's", () => {
    const shown = ["m/d/yy", "DD.MM.YYYY", 'yyyy"年"m"月"', "[$-F800]dddd\\,\\ mmmm", "yyyymmdd", "h:mm:ss.000"];
    const others = ["General", "0.00E+00", '0.0 "days"', "#,##0\\m", "[Red]0;-0", "0.0 DM", "@", "[$USD] General"];
    expect([...shown, ...others].filter(isDateFormat)).toEqual(shown);
  });

  test("a far or much repeated cell is refused before it takes memory", async () => {
    const { stderr } = await sysrisk(["inspect", input("far-cell.xlsx")], { NODE_OPTIONS: "--max-old-space-size=128" });
    expect(stderr).toMatch(/1,048,576 rows by 16,384 columns is past the limit/);
    const vast = `<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float"
      office:value="1" table:number-columns-repeated="16000"/></table:table-row></table:table>`;
    const ods = edited(format("pandas.ods"), "content.xml", (xml) => xml.replace("</table:table>", vast));
    await expect(sheetsIn(ods)).rejects.toThrow(/16,000 columns is past the limit/);
  });
});

describe("R's time series", () => {
  test("xts with its class of time on the series, xts by month, and mts", async () => {
    const daily = await readPanel(input("xts-with-tclass.rds"));
    expect([daily.names.length, daily.dates[0], daily.dates.at(-1)]).toEqual([3, "2023-01-02", "2023-01-06"]);
    expect(daily.column("Alder")).toEqual([12.1, 12.3, 12.2, 12.6, 12.5]);
    const ends = ["01-31", "02-29", "03-31", "04-30", "05-31", "06-30"];
    expect((await readPanel(input("xts-yearmon.rds"))).dates).toEqual(ends.map((end) => `2024-${end}`));
    expect((await readPanel(input("mts.rds"))).dates).toEqual(ends.map((end) => `2020-${end}`));
  });

  test.each([
    ["quarters", "UTC", "2019-Q4", "2020-Q2"],
    ["yearqtr", "UTC", "2019-Q4", "2020-Q2"],
    ["years", "UTC", "2019-12-31", "2021-12-31"],
    ["utc", "Europe/Berlin", "2023-01-01T23:00:00Z", "2023-01-03T23:00:00Z"],
    ["newYork", "Asia/Tokyo", "2023-01-01T18:00:00-05:00", "2023-01-03T18:00:00-05:00"],
    ["zoneless", "Europe/Berlin", "2023-01-02", "2023-01-04"],
    ["zoneless", "America/Chicago", "2023-01-01T17:00:00-06:00", "2023-01-03T17:00:00-06:00"],
    ["zoneless", "UTC", "2023-01-01T23:00:00Z", "2023-01-03T23:00:00Z"],
  ])("%s, read in %s, runs from %s to %s", async (sheet, zone, first, last) => {
    vi.stubEnv("TZ", zone);
    const { date } = await columnsIn(format("series.rds"), { sheet });
    expect([date[0], date[2]]).toEqual([first, last]);
  });
});

describe("folders and archives", () => {
  test("they find every format, also when it is compressed", async () => {
    const files = ["book.xls", "pandas.ods", "zstd.parquet", "haven-113.dta"].map((name) => [
      name,
      readFileSync(format(name)),
    ]);
    files.push(["packed.dta.gz", gzipSync(files[3][1])]);
    const folder = tempFolder();
    const [path] = files.map(([name, bytes]) => tempFile(name, bytes, folder));
    const archive = tempFile("all.zip", zipOf(Object.fromEntries(files.map(([name, bytes]) => [`./${name}`, bytes]))));
    for (const place of [dirname(path), archive]) {
      const { files: found } = await findFiles([place]);
      const tops = await Promise.all(found.map(async (file) => (await readSheets(file))[0].top[1].cells));
      expect(tops.map((cells) => cells.includes(Alder[0]))).toEqual(Array(5).fill(true));
    }
  });

  test("bzip2 is unpacked", async () => {
    expect(await panelOf(format("bzip2.zip"))).toEqual(expected);
  });

  test("names in a code page are all kept, with a warning until the encoding is given", async () => {
    const guessed = await readPanel(input("cp866.zip"));
    expect([guessed.names.length, guessed.warnings.join()]).toEqual([4, expect.stringMatching(/--encoding/)]);
    const known = await readPanel(input("cp866.zip"), { encoding: "cp866" });
    expect([known.names, known.warnings]).toEqual([["ВТБ", "МКБ", "ПСБ", "СБЕР"], []]);
    await expect(findFiles([input("cp866.zip")], { encoding: "utf-8" })).rejects.toThrow(/several files named.*utf-8/);
    await expect(findFiles([input("cp866.zip")], { encoding: "dos" })).rejects.toThrow(/not a known encoding/);
  });

  test("two members of one name are refused, and so is a password", async () => {
    const pair = zipOf({ "a.csv": "Date,A\n2020-01-02,1", "b.csv": "Date,B\n2020-01-02,2" });
    const twice = Buffer.from(pair.toString("latin1").replaceAll("b.csv", "a.csv"), "latin1");
    await expect(readPanel(tempFile("p.zip", twice))).rejects.toThrow(/several files named "a.csv"/);
    pair[pair.indexOf("PK\x01\x02") + 8] |= 1;
    await expect(readPanel(tempFile("p.zip", pair))).rejects.toThrow(/has a password/);
  });
});

test.each([
  ["business.dta", /business calendar.*dofb/],
  ["twice.parquet", /two columns named "A"/],
  ["vast.parquet", /6,000,000 rows by 9 columns is past the limit/],
  ["lzma.zip", /compressed with LZMA.*Unpack it/],
  ["series.rds#days", /252 rows a year.*column of dates/],
])("%s is refused with its cause", async (name, message) => {
  await expect(readPanel(format(name))).rejects.toThrow(message);
});

test("a Stata file of another format is refused with the cure", async () => {
  await expect(cellsIn(readFileSync(format("foreign-108.dta")).fill(105, 0, 1))).rejects.toThrow(/format 105.*saveold/);
  const aliased = readFileSync(format("wide-118-little.dta"));
  aliased.write("120", aliased.indexOf("118"));
  await expect(cellsIn(aliased)).rejects.toThrow(/format 120.*frunalias/);
});

test("a Stata file with more cells than the limit is refused", async () => {
  const head = readFileSync(format("wide-114-little.dta")).subarray(0, -12 * 28);
  // Four variables of one byte each.
  head.fill(251, 109, 113).writeUInt32LE(13e6, 6);
  await expect(cellsIn(Buffer.concat([head, Buffer.alloc(52e6)]))).rejects.toThrow(/13,000,000 rows by 4 columns/);
});
