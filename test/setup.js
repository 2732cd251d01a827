import fc from "fast-check";
import { afterAll } from "vitest";
import { setNoticeListener } from "../lib/runtime/notices.js";
import { setProgressBar } from "../lib/runtime/progress.js";
import { removeTempFolders } from "./scratch.js";

fc.configureGlobal({ seed: 2022, numRuns: 200 });
setProgressBar(() => () => {});
setNoticeListener(() => {});
afterAll(removeTempFolders);
