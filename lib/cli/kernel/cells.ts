/** Runs cells, and answers questions about them, on the main thread. */
import { format } from "node:util";
import { isPromise } from "node:util/types";
import { interruptTasks } from "../../runtime/progress.js";
import { compileFailure } from "./diagnostics.js";
import { failureOf, INTERRUPTED } from "./failures.js";
import { shielded } from "./halting.js";
import { helpAt } from "./help.js";
import type { Content, Failure, Question } from "./messages.js";
import { expandShorthands } from "./shorthand.js";
import { stopCells, stoppable } from "./stoppable.js";
import type { Converted, Executor, Tslab } from "./tslab.js";
import { recoverVariables, withoutUnreached } from "./variables.js";

interface Run {
  readonly source: string;
  /** The variables as they were. */
  readonly before: Record<string, unknown>;
  /** Those that hold if the cell reaches its end. */
  declarations?: string;
  lastValue?: unknown;
  failure?: Failure;
}

/** Jupyter counts a position in characters, and JavaScript in halves of some. */
const toUnits = (code: string, characters: number): number => [...code].slice(0, characters).join("").length;
const toCharacters = (code: string, units: number): number => [...code.slice(0, units)].length;

export class Cells {
  private readonly executor: Executor;
  private declarations = "";
  private run?: Run;

  constructor(
    private readonly tslab: Tslab,
    private readonly lock: Int32Array,
    private readonly show: (lastValue: unknown) => void,
  ) {
    const { converter } = tslab;
    this.executor = tslab.createExecutor(
      {
        ...converter,
        convert: (_, source) => shielded(lock, () => this.compile(source)),
        addModule: (...details) => shielded(lock, () => converter.addModule(...details)),
      },
      {
        log: (value: unknown) => Object.assign(this.run ?? {}, { lastValue: value }),
        error: (...parts: unknown[]) => {
          // With several parts it is a complaint of the compiler, which only a cell marked @module has not yet made.
          if (parts.length === 1 && this.run) this.run.failure = failureOf(parts[0]);
          else if (this.run && !this.run.failure) console.error(format(...parts));
        },
      },
    );
  }

  private compile(source: string): Converted {
    const { ts, converter, compiledCell } = this.tslab;
    const converted = converter.convert(this.declarations, source);
    const { output, diagnostics, declOutput } = converted;
    const failure = diagnostics.length > 0 ? compileFailure(compiledCell(), source, diagnostics) : undefined;
    Object.assign(this.run ?? {}, { failure, declarations: declOutput });
    return {
      ...converted,
      output: output && stoppable(ts, expandShorthands(ts, output, this.executor.locals)),
      // tslab takes `await (…)` for a call.
      hasToplevelAwait: converted.hasToplevelAwait || /\bawait\s*\(/.test(source),
    };
  }

  /** Resolves to the failure, if there is one. */
  async execute(source: string): Promise<Failure | undefined> {
    const run: Run = { source, before: { ...this.executor.locals } };
    this.run = run;
    try {
      const isWhole = await this.executor.execute(source);
      if (this.run !== run) return INTERRUPTED;
      if (isWhole && run.lastValue !== undefined) this.show(run.lastValue);
    } catch (error) {
      run.failure = failureOf(error);
    }
    this.namePromises(run);
    this.end(run);
    return run.failure;
  }

  /** Names the promises that a cell stored and did not await, and those that a failed cell used. */
  private namePromises({ source, before, failure }: Run): void {
    if (failure?.evalue.includes("await")) return;
    const words = new Set(source.match(/[\p{ID_Continue}$]+/gu));
    const awaited = new Set(
      source
        .match(/\bawait\s+(Promise\.\w+\([^)]*|[\p{ID_Continue}$]+)/gu)
        ?.join(" ")
        .split(/[^\p{ID_Continue}$]+/u),
    );
    for (const [name, value] of Object.entries(this.executor.locals))
      if (isPromise(value) && words.has(name) && !awaited.has(name) && (failure || value !== before[name]))
        console.error(`${name} is a promise. For its result, put await before the call that made it.`);
  }

  private end({ before, declarations = this.declarations, failure }: Run): void {
    const { locals } = this.executor;
    if (failure) {
      recoverVariables(locals, before);
      const hasSetAny = Object.keys(locals).some((name) => !Object.is(locals[name], before[name]));
      if (hasSetAny) this.declarations = withoutUnreached(this.tslab.ts, declarations, locals);
    } else this.declarations = declarations;
    this.run = undefined;
  }

  /** Ends the running cell, whether it waits or has been halted. */
  stop(): void {
    stopCells();
    interruptTasks();
    this.executor.interrupt();
    if (this.run) this.end({ ...this.run, failure: INTERRUPTED });
  }

  answer(question: Question, code: string, characters: number): Content {
    const { converter, compiledCell, isComplete, describe } = this.tslab;
    if (question === "is_complete_request") return isComplete(code);
    const cursor = toUnits(code, characters);
    return shielded(this.lock, () => {
      if (question === "complete_request") {
        const { start, end, candidates } = converter.complete(this.declarations, code, cursor);
        const [cursor_start, cursor_end] = [start, end].map((units) => toCharacters(code, units));
        return { matches: candidates, cursor_start, cursor_end, metadata: {} };
      }
      const info = converter.inspect(this.declarations, code, cursor);
      const text = helpAt(compiledCell(), cursor, this.executor.locals) ?? (info ? describe(info) : undefined);
      return { found: text !== undefined, data: text === undefined ? {} : { "text/plain": text }, metadata: {} };
    });
  }
}
