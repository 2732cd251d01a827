/** Parses the workbook that it is given, on a thread of its own. */
import { parentPort, workerData } from "node:worker_threads";
import readSheets from "read-excel-file/node";

const bytes: Uint8Array = workerData;
void readSheets(Buffer.from(bytes)).then((sheets) => parentPort?.postMessage(sheets));
