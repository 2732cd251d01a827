import type { Command } from "commander";
import { catalogue, type Dataset, datasetNamed } from "../datasets/catalogue.js";
import { locateAll, type Store, stateOf, storeFromEnvironment } from "../datasets/store.js";
import { display } from "../exhibits/display.js";
import { fixed, table } from "../exhibits/tables/table.js";
import { sum } from "../numerics/vectors.js";
import { counted } from "../runtime/text.js";

/** "mirror", or "2 cache, 7 absent". */
function stateInWords({ files }: Dataset, store: Store): string {
  const states = files.map((file) => stateOf(file, store).state);
  const kinds = [...new Set(states)];
  return kinds.length === 1
    ? kinds[0]
    : kinds.map((kind) => `${states.filter((state) => state === kind).length} ${kind}`).join(", ");
}

function list(): void {
  const store = storeFromEnvironment();
  const rows = catalogue().map((dataset) => {
    const megabytes = sum(dataset.files.map((file) => file.bytes)) / 1e6;
    return [
      dataset.name,
      stateInWords(dataset, store),
      fixed(megabytes, 1),
      dataset.description,
      dataset.credit,
      dataset.licence,
    ];
  });
  const notes = [
    `Mirror (SYSRISK_DATA): ${store.mirror ?? "none"}. Cache: ${store.cache}. Downloads are ${store.offline ? "off" : "on"}.`,
  ];
  display(
    table({
      title: "Data sets",
      columns: ["Name", "State", "MB", "Contents", "Credit", "Licence"],
      rows,
      notes,
      basis: [],
    }),
  );
}

async function fetchDatasets(names: readonly string[], { offline }: { offline?: boolean }): Promise<void> {
  const store = storeFromEnvironment(offline);
  for (const dataset of names.length > 0 ? names.map(datasetNamed) : catalogue()) {
    await locateAll(dataset.files, store);
    console.log(`${dataset.name}: ${counted(dataset.files.length, "file")} checked (${stateInWords(dataset, store)}).`);
  }
}

export function addDataCommands(program: Command): void {
  const data = program.command("data").description("the public data sets that the replications use");
  data.command("list").description("show each data set and where it is").action(list);
  data
    .command("fetch")
    .description("download data sets into the cache, and check their hashes")
    .argument("[names...]", "by default all")
    .option("--offline", "only check the files that are here")
    .action(fetchDatasets);
}
