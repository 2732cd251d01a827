/** Installs and builds whatever is missing or out of date. Uses nothing that has to be installed first. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} message @returns {never} */
export function stop(message) {
  console.error(message);
  process.exit(1);
}

/** @param {string} command @param {string[]} args @param {string} failure @param {string} [cwd] */
export function run(command, args, failure, cwd = ROOT) {
  if (spawnSync(command, args, { cwd, stdio: "inherit" }).status !== 0) stop(failure);
}

/** @param {string} folder */
function allowsLinks(folder) {
  const path = join(folder, `.link-${process.pid}`);
  try {
    symlinkSync("package.json", path);
    rmSync(path);
    return true;
  } catch {
    return false;
  }
}

/**
 * Runs `npm ci` or `npm install`, also on a network drive. That may allow no links, and the shell of Windows cannot
 * start in a folder such as \\server\share, so Node runs npm's own script where that can be found.
 * @param {string[]} args @param {string} failure @param {string} folder
 */
export function installPackages(args, failure, folder) {
  const isWindows = process.platform === "win32";
  // On Windows, npm makes small scripts in place of links.
  const links = isWindows || allowsLinks(folder) ? [] : ["--no-bin-links"];
  const all = [...args, ...links, "--ignore-scripts", "--no-audit", "--no-fund"];
  const script = [process.env.npm_execpath, join(dirname(process.execPath), "node_modules/npm/bin/npm-cli.js")].find(
    (path) => path?.endsWith("npm-cli.js") && existsSync(path),
  );
  if (script) run(process.execPath, [script, ...all], failure, folder);
  else if (spawnSync("npm", all, { cwd: folder, stdio: "inherit", shell: isWindows }).status !== 0) stop(failure);
}

/**
 * Does the work unless the stamp shows that it was done for the same files in the same place.
 * @param {string} stamp @param {string[]} inputs @param {() => void} work
 */
export function whenChanged(stamp, inputs, work) {
  const hash = createHash("sha256").update(ROOT);
  for (const input of inputs) hash.update(input).update(readFileSync(resolve(ROOT, input)));
  const [path, digest] = [resolve(ROOT, stamp), hash.digest("hex")];
  if (existsSync(path) && readFileSync(path, "utf8") === digest) return;
  work();
  writeFileSync(path, digest);
}

export function installAndBuild() {
  if (!process.features.require_module)
    stop(`Node ${process.versions.node} is too old. Install 20.19, 22.12 or later.`);
  whenChanged("node_modules/.installed", ["package-lock.json"], () =>
    installPackages(["ci", "--include=dev"], "The packages could not be installed.", ROOT),
  );
  build();
}

export function build() {
  const sources = readdirSync(join(ROOT, "lib"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".ts"),
  );
  whenChanged(
    "dist/.built",
    ["package-lock.json", "tsconfig.json", "scripts/bundle.mjs", ...sources.sort().map((name) => join("lib", name))],
    () => {
      rmSync(join(ROOT, "dist"), { recursive: true, force: true });
      // By path, because tslab brings an older tsc of its own.
      run(process.execPath, ["node_modules/typescript/bin/tsc"], "The library did not compile.");
      run(process.execPath, ["scripts/bundle.mjs"], "The library could not be bundled.");
      try {
        chmodSync(join(ROOT, "dist/cli/main.js"), 0o755);
      } catch {
        // A network drive may refuse, and only npx needs it.
      }
    },
  );
}

const PYTHON_ADVICE = `This command needs Python 3.11 or later with its venv module, and none was found.
Install it from python.org, or with "apt install python3 python3-venv" or "brew install python",
or name its path in SYSRISK_PYTHON. "npm start" works without Python.`;

function systemPython() {
  const probe = "import sys, venv, ensurepip; sys.exit(sys.version_info < (3, 11))";
  const candidates = process.env.SYSRISK_PYTHON ? [process.env.SYSRISK_PYTHON] : ["python3", "python", "py"];
  return candidates.find((command) => spawnSync(command, ["-c", probe]).status === 0) ?? stop(PYTHON_ADVICE);
}

/** @param {string} folder From the checkout, or absolute. */
export function pythonIn(folder) {
  return resolve(ROOT, folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
}

/** Makes a virtual environment with the listed packages, and returns its Python. @param {string} folder @param {string} requirements */
function pythonEnvironment(folder, requirements) {
  if (!existsSync(pythonIn(folder))) rmSync(resolve(ROOT, folder, ".installed"), { force: true });
  whenChanged(`${folder}/.installed`, [requirements], () => {
    const python = systemPython();
    console.error(`Installing Python packages into ${folder}…`);
    run(python, ["-m", "venv", folder], PYTHON_ADVICE);
    run(
      pythonIn(folder),
      ["-m", "pip", "install", "--quiet", "--no-compile", "-r", requirements],
      `pip could not install ${requirements}.`,
    );
  });
  return pythonIn(folder);
}

/** The libraries that fixtures and benchmarks compare with. */
export function installPeers() {
  return pythonEnvironment(".venv-peers", "scripts/requirements-peers.txt");
}

/** @param {string} path @param {object} content */
export function writeJson(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(content));
}

/**
 * JupyterLab in .venv, with the kernel registered there and nowhere else.
 * @param {string} [home] The folder of .venv, and of the node_modules that has tslab. By default the checkout.
 */
export function installJupyter(home = ROOT) {
  const folder = home === ROOT ? ".venv" : join(home, ".venv");
  const python = pythonEnvironment(folder, "scripts/requirements-lab.txt");

  // Node would otherwise take the stop button's halting of a timer or a callback for a fault of its own, and exit.
  const node = [process.execPath, "--no-force-async-hooks-checks"];
  // A module of the user's that imports the library then gets the kernel's copy of it, and not the bundle.
  node.push("--conditions=sysrisk-kernel");
  const argv = [...node, join(ROOT, "dist/cli/kernel.js"), "{connection_file}", home];
  const kernel = { argv, display_name: "TypeScript", language: "typescript", interrupt_mode: "message" };
  const files = {
    "share/jupyter/kernels/tslab/kernel.json": kernel,
    "share/jupyter/lab/settings/overrides.json": {
      "@jupyterlab/apputils-extension:notification": { fetchNews: "false", checkForUpdates: false },
      // Charts outside the window are then drawn too, and so are saved with their pictures.
      // Long lines of code wrap, where they would be cut off at the window's edge.
      "@jupyterlab/notebook-extension:tracker": {
        windowingMode: "none",
        codeCellConfig: { lineNumbers: false, lineWrap: true },
      },
    },
    // JupyterLab's own scripts are CommonJS, and would otherwise take the project's module type.
    "package.json": { type: "commonjs" },
  };
  for (const [name, content] of Object.entries(files)) writeJson(resolve(ROOT, folder, name), content);
  return python;
}

/** Makes Jupyter prefer the project's kernel to any other of its name. */
export const JUPYTER_ENVIRONMENT = { JUPYTER_PREFER_ENV_PATH: "1" };
