/**
 * Jupyter's stop button sends SIGINT, which Node can act on in the middle of code only inside a `vm` script.
 * tslab runs a cell in one up to its first `await`. Here the cell becomes a generator, so that the rest does too.
 */
import { setImmediate } from "node:timers/promises";
import { Script } from "node:vm";
import type * as TypeScript from "typescript";
import { interruptTasks } from "../runtime/progress.js";

type Step = IteratorResult<unknown>;

/**
 * A signal that arrives just as such a script begins or ends kills the process. So after its first steps,
 * a cell that awaits in a quick loop enters one only so often, and lets the signal in before it does.
 */
const WATCHED = { firstSteps: 50, thenEveryMilliseconds: 20 };

const hooks: { run: typeof runCell; step?: () => Step } = { run: runCell };
Object.assign(globalThis, { __cell__: hooks });
const watchedStep = new Script("__cell__.step()");

let stops = 0;

/** The running cell does not go on after its present `await`. */
export function stopCell(): void {
  stops++;
}

function watched(step: () => Step): Step {
  hooks.step = step;
  try {
    return watchedStep.runInThisContext({ breakOnSigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    interruptTasks();
    throw new Error("Interrupted.");
  }
}

async function runCell(cell: Generator<unknown>): Promise<void> {
  const stopsBefore = stops;
  let [awaited, lastWatched]: [unknown, number] = [undefined, 0];
  for (let count = 0; ; count++) {
    const step = await Promise.resolve(awaited).then(
      (value) => () => cell.next(value),
      (error: unknown) => () => cell.throw(error),
    );
    const isDue = performance.now() - lastWatched > WATCHED.thenEveryMilliseconds;
    if (isDue) await setImmediate();
    if (stops > stopsBefore) return;
    if (isDue) lastWatched = performance.now();
    const { done, value } = isDue || count < WATCHED.firstSteps ? watched(step) : step();
    if (done) return;
    awaited = value;
  }
}

/** Turns each top-level `await` of a cell's compiled code into a `yield`. A cell with `for await` is left as it is. */
export function stoppable(ts: typeof TypeScript, code: string): string {
  const opening = "async function cell() {";
  const file = ts.createSourceFile("cell.js", `${opening}${code}\n}`, ts.ScriptTarget.Latest, true);
  const edits: [at: number, length: number, text: string][] = [];
  let canYield = true;
  const visit = (node: TypeScript.Node): void => {
    if (ts.isFunctionLike(node)) return;
    if (ts.isForOfStatement(node) && node.awaitModifier) canYield = false;
    if (ts.isAwaitExpression(node)) edits.push([node.getStart() - opening.length, "await".length, "(yield (0,"]);
    ts.forEachChild(node, visit);
    if (ts.isAwaitExpression(node)) edits.push([node.end - opening.length, 0, "))"]);
  };
  ts.forEachChild(file.statements[0], visit);
  if (!canYield) return code;
  const body = edits.reduceRight((text, [at, length, put]) => text.slice(0, at) + put + text.slice(at + length), code);
  return `await __cell__.run((function* () {${body}\n})());`;
}
