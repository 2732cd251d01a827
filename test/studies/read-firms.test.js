import { expect, test } from "vitest";
import { createPanel, monitor, readFirms } from "../../lib/index.js";
import { tempFile } from "../helpers.js";

const prices = createPanel({ dates: ["2024-01-05", "2024-01-12"], columns: { Alder: [1, 2], Birch: [3, 4] } });
const file = tempFile(
  "firms.csv",
  "name;country;sector;market cap (EUR bn);liabilities (EUR m)\nBIRCH;DE;Bank;8,5;190000\nalder;FR;Insurer;12,5;410000\n",
);

test("one file gives the groups and the weights, and joins the panel's sources", async () => {
  const { panel, groups, weights } = await readFirms(prices, { groups: file, weights: file, groupsColumn: "sector" });
  expect([groups, weights]).toEqual([
    { Alder: "Insurer", Birch: "Bank" },
    { Alder: 12.5, Birch: 8.5 },
  ]);
  expect(panel.sources.map(({ name }) => name)).toEqual(["firms.csv"]);
  await expect(
    readFirms(prices, { groups: tempFile("two.csv", "name,country,sector\nAlder,FR,Bank\nBirch,FR,Insurer\n") }),
  ).rejects.toThrow(/groupsColumn/);
  await expect(readFirms(prices, { groups: { Alder: "FR" } })).rejects.toThrow(/groups of readFirms must be text/);
});

test("the monitor's liabilities come in the unit of its capitalisations", async () => {
  const { liabilities, groups } = await monitor.readInputs(prices, { weights: file, liabilities: file });
  expect([liabilities.on("2024-01-12"), groups]).toEqual([{ Alder: 410, Birch: 190 }, undefined]);
});
