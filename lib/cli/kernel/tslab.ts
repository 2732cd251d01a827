/** The parts of tslab that compile and run cells. They are not its public interface, so its version is pinned. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as TypeScript from "typescript";
import type { OutputWriter } from "../../exhibits/notebook.js";
import { typeResolver } from "./imports.js";
import type { Content } from "./messages.js";

export interface Diagnostic {
  readonly start: { readonly offset: number; readonly line: number; readonly character: number };
  readonly end: { readonly offset: number };
  readonly messageText: string;
  /** Of a module that the cell imports. */
  readonly fileName?: string;
}

export interface Converted {
  readonly output?: string;
  /** The declarations of all cells, this one included. */
  readonly declOutput?: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly hasToplevelAwait?: boolean;
}

export interface Converter {
  convert(declarations: string, source: string): Converted;
  inspect(declarations: string, source: string, cursor: number): unknown;
  complete(declarations: string, source: string, cursor: number): { start: number; end: number; candidates: string[] };
  addModule(...details: unknown[]): readonly Diagnostic[];
}

export interface Executor {
  /** The variables of all cells. */
  readonly locals: Record<string, unknown>;
  execute(source: string): Promise<boolean>;
  interrupt(): void;
}

/** The cell that the converter last saw. Its file begins with a line of tslab's, which is `offset` characters long. */
export interface CompiledCell {
  readonly ts: typeof TypeScript;
  readonly program: TypeScript.Program;
  readonly checker: TypeScript.TypeChecker;
  readonly file: TypeScript.SourceFile;
  readonly offset: number;
}

export interface Tslab {
  readonly ts: typeof TypeScript;
  readonly converter: Converter;
  compiledCell(): CompiledCell;
  /** `log` gets a cell's last value, and `error` what it throws. */
  createExecutor(converter: Converter, output: Pick<Console, "log" | "error">): Executor;
  isComplete(code: string): Content;
  describe(info: unknown): string;
  /** Sets where `display`, ours and tslab's, writes. */
  setWriter(write: OutputWriter): void;
}

/** `home` is a folder from which tslab can be imported. */
export function requireOfTslab(home: string): NodeJS.Require {
  return createRequire(createRequire(join(home, "package.json")).resolve("tslab"));
}

type WatchHost = TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>;

export function loadTslab(home: string): Tslab {
  const require = requireOfTslab(home);
  const compiler = require.resolve("@tslab/typescript-for-tslab");
  const ts: typeof TypeScript = require(compiler);
  const nodeTypes = dirname(createRequire(join(home, "package.json")).resolve("@types/node/package.json"));

  // tslab takes no compiler options and hides its program, so it is given a compiler that sees to both.
  let watch: TypeScript.Watch<TypeScript.BuilderProgram>;
  const createWatchProgram = (host: WatchHost): typeof watch => {
    Object.assign(host.options, { types: ["node"], typeRoots: [dirname(nodeTypes).replaceAll("\\", "/")] });
    host.resolveModuleNames = typeResolver(ts, { ...host.options }, host, home);
    // The resolver keeps Node's rules. Under these, a variable may have a type from a package in another folder.
    host.options.moduleResolution = ts.ModuleResolutionKind.Classic;
    host.hasInvalidatedResolutions = () => false;
    watch = ts.createWatchProgram(host);
    return watch;
  };
  Object.assign(require.cache[compiler] ?? {}, { exports: { ...ts, createWatchProgram } });

  const folder = process.cwd();
  const converter: Converter = require("./converter.js").createConverter({ isJS: false, isBrowser: false });
  const jupyter = require("./jupyter.js");
  return {
    ts,
    converter,
    compiledCell() {
      const program = watch.getProgram().getProgram();
      const file = program.getSourceFile(join(folder, "__tslab__.ts")) as TypeScript.SourceFile;
      return { ts, program, checker: program.getTypeChecker(), file, offset: file.getPositionOfLineAndCharacter(1, 0) };
    },
    createExecutor: (node, output) => require("./executor.js").createExecutor(folder, { node, browser: node }, output),
    isComplete: (code) => jupyter.JupyterHandlerImpl.prototype.handleIsComplete({ code }),
    describe: require("./inspect.js").printQuickInfo,
    setWriter(write) {
      jupyter.lastWriteDisplayData = write;
    },
  };
}
