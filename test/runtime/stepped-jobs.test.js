import { expect, test } from "vitest";
import { fitMarkovSwitching, fitRollingPairCopula } from "../../lib/index.js";
import { runSteppedJobs } from "../../lib/runtime/stepped-jobs.js";
import { persistent } from "../helpers.js";

const QUIET = { onProgress: () => {} };

test("on one thread a job is stopped between its steps", async () => {
  const controller = new AbortController();
  let steps = 0;
  function* endless() {
    for (;;) {
      if (++steps === 5) controller.abort(new Error("Stopped."));
      yield 0;
    }
  }
  const options = { shared: 0, threads: 1, signal: controller.signal, ...QUIET };
  await expect(runSteppedJobs("", endless, [1, 2], options)).rejects.toThrow("Stopped.");
  expect(steps).toBe(5);
});

test("rolling and switching fits are the same on one thread and on two", async () => {
  const [x, y] = [1, 2].map((seed) => persistent(3400, seed, 0.5));
  const fit = async (threads) => [
    await fitRollingPairCopula(x, y, { families: ["gaussian", "clayton"], step: 20, threads, ...QUIET }),
    (
      await fitMarkovSwitching(
        x.map((value, t) => value + 5 * ((t >> 7) & 1)),
        { lags: 0, threads, ...QUIET },
      )
    ).parameters,
  ];
  expect(await fit(2)).toEqual(await fit(1));
});
