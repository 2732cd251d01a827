import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** Node collects garbage only as its own thread allocates. While that waits for workers, the garbage would stay. */
export function freeMemory(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
}
