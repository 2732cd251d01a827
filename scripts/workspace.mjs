/** JupyterLab for the checkout, or for any folder of a user who has installed the package. */
import { spawn } from "node:child_process";
import {
  accessSync,
  constants,
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { installJupyter, JUPYTER_ENVIRONMENT, ROOT, run, stop, whenChanged, writeJson } from "./environment.mjs";

/** A junction needs no privileges on Windows. A real folder is left as it is. @param {string} target @param {string} path */
function link(target, path) {
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (existing?.isSymbolicLink()) unlinkSync(path);
  else if (existing) return;
  symlinkSync(target, path, "junction");
}

/** The kernel and danfojs, which are large, and of no use to those who only import the library. @param {string} home */
function installKernel(home) {
  const { devDependencies, overrides } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const dependencies = Object.fromEntries(["tslab", "danfojs-node"].map((name) => [name, devDependencies[name]]));
  writeJson(join(home, "package.json"), { private: true, dependencies, overrides });
  whenChanged(join(home, "node_modules", ".installed"), [join(home, "package.json")], () => {
    console.error(`Installing the kernel into ${home}…`);
    const args = ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
    run("npm", args, "The kernel could not be installed.", home);
  });
  link(ROOT, join(home, "node_modules", "systemic-risk"));
}

/** A notebook that is there already may hold the user's work, and is kept. @param {string} target */
function copyNotebooks(target) {
  mkdirSync(target, { recursive: true });
  const names = readdirSync(join(ROOT, "notebooks")).filter((name) => name.endsWith(".ipynb"));
  const absent = names.filter((name) => !existsSync(join(target, name)));
  for (const name of absent) copyFileSync(join(ROOT, "notebooks", name), join(target, name));
  if (absent.length > 0) console.error(`Copied ${absent.length} of ${names.length} notebooks into ${target}.`);
}

/** Puts the notebooks in `notebooks`, and all that runs them in `.sysrisk`. Returns Jupyter's Python. @param {string} folder */
function prepareWorkspace(folder) {
  try {
    accessSync(folder, constants.W_OK);
  } catch {
    stop(`The notebooks cannot be copied into ${folder}. Start in a folder that you can write to.`);
  }
  const home = join(folder, ".sysrisk");
  const python = installJupyter(home);
  writeFileSync(join(home, ".gitignore"), "*\n");
  installKernel(home);
  copyNotebooks(join(folder, "notebooks"));
  link(join(home, "node_modules"), join(folder, "notebooks", "node_modules"));
  return python;
}

/** @param {string} folder @param {readonly string[]} args Passed on to JupyterLab. */
export function openLab(folder, args) {
  const python = resolve(folder) === resolve(ROOT) ? installJupyter() : prepareWorkspace(resolve(folder));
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
  const lab = spawn(python, ["-m", "jupyterlab", ...options, ...args], { cwd: folder, stdio: "inherit", env });
  // Ctrl-C reaches JupyterLab itself, which asks before it stops.
  process.removeAllListeners("SIGINT").on("SIGINT", () => {});
  process.on("SIGTERM", () => lab.kill());
  lab.on("exit", (code) => process.exit(code ?? 0));
}
