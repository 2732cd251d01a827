/** JupyterLab for the checkout, or for any folder of a user who has installed the package. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  accessSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import {
  installJupyter,
  installPackages,
  JUPYTER_ENVIRONMENT,
  ROOT,
  stop,
  whenChanged,
  writeJson,
} from "./environment.mjs";

/** The kernel and danfojs, which are large, and of no use to those who only import the library. @param {string} home */
function installKernel(home) {
  const { devDependencies, overrides } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const dependencies = Object.fromEntries(["tslab", "danfojs-node"].map((name) => [name, devDependencies[name]]));
  writeJson(join(home, "package.json"), { private: true, dependencies, overrides });
  whenChanged(join(home, "node_modules", ".installed"), [join(home, "package.json")], () => {
    console.error(`Installing the kernel into ${home}…`);
    installPackages(["install", "--loglevel=error"], "The kernel could not be installed.", home);
  });
}

/** A notebook that is there already may hold the user's work, and is kept. @param {string} target */
function copyNotebooks(target) {
  mkdirSync(target, { recursive: true });
  const names = readdirSync(join(ROOT, "notebooks")).filter((name) => name.endsWith(".ipynb"));
  const absent = names.filter((name) => !existsSync(join(target, name)));
  for (const name of absent) copyFileSync(join(ROOT, "notebooks", name), join(target, name));
  if (absent.length > 0) console.error(`Copied ${absent.length} of ${names.length} notebooks into ${target}.`);
}

/** @param {string} folder */
function requireWritable(folder) {
  try {
    accessSync(folder, constants.W_OK);
  } catch {
    stop(`The notebooks and their kernel cannot be put into ${folder}. Start in a folder that you can write to.`);
  }
}

/** Puts all that runs notebooks into the folder's `.sysrisk`. Returns Jupyter's Python. @param {string} folder */
function installWorkspace(folder) {
  requireWritable(folder);
  const home = resolve(folder, ".sysrisk");
  const python = installJupyter(home);
  writeFileSync(join(home, ".gitignore"), "*\n");
  installKernel(home);
  return python;
}

/** The Python that runs notebooks for a command started in the folder. A checkout has its own. @param {string} folder */
export function jupyterFor(folder) {
  return existsSync(join(ROOT, "lib")) ? installJupyter() : installWorkspace(folder);
}

/** Returns when JupyterLab and its kernels have stopped. @param {string} folder @param {readonly string[]} args Passed on to JupyterLab. */
export async function openLab(folder, args) {
  requireWritable(folder);
  const python = jupyterFor(folder);
  copyNotebooks(resolve(folder, "notebooks"));
  const options = [
    "--LabApp.default_url=/lab/tree/notebooks",
    ...["node_modules", "__pycache__"].map((name) => `--ContentsManager.hide_globs=${name}`),
    // These three would each call an outside host.
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  const env = { ...process.env, ...JUPYTER_ENVIRONMENT, SYSRISK_LIVE_CHARTS: "1" };
  const script = join(ROOT, "scripts", "serve_lab.py");
  const lab = spawn(python, [script, ...options, ...args], { cwd: folder, stdio: ["pipe", "inherit", "inherit"], env });
  // It stops when its input ends, which also happens if this process is killed.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.removeAllListeners(signal).on(signal, () => lab.stdin.destroy());
  const [code] = await once(lab, "exit");
  process.exit(code ?? 0);
}
