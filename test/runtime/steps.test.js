import { expect, test } from "vitest";
import { fitMarkovSwitching, fitRollingPairCopula } from "../../lib/index.js";
import { runJobs } from "../../lib/runtime/pool.js";
import { persistent } from "../helpers.js";
import { JOBS } from "./jobs.js";

const QUIET = { onProgress: () => {} };

test.each([1, 2])("on %i threads a job's steps move the bar, and it can be stopped among them", async (threads) => {
  const controller = new AbortController();
  const shares = [];
  const onProgress = ({ share }) => {
    shares.push(share);
    if (share > 0) controller.abort(new Error("Stopped."));
  };
  const call = runJobs(JOBS.halfWay, [1, 2], { threads, signal: controller.signal, onProgress });
  await expect(call).rejects.toThrow("Stopped.");
  expect([0.25, 0.5]).toContain(shares.at(-1));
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
