// What `gyst doctor` looks at. Nothing here changes anything.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { findCompiler, MissingCompilerError, type Language } from "../authoring/compilers.js";
import { bridgeCommand } from "../engine/host/bridge/launcher.js";
import { listModels } from "../engine/model/load.js";
import { findJupyter, findLab } from "./jupyter/find.js";
import { filesIn, holds } from "./jupyter/folders.js";
import { ask } from "./jupyter/programs.js";
import { findPython, pythonRemedy } from "./jupyter/python.js";
import { EXTENSION, extensionIn, KERNEL_SCRIPT, kernelIn } from "./jupyter/register.js";

export interface Finding {
  /** A problem stops something that should work. A note is about something that only some people need. */
  level: "ok" | "note" | "problem";
  subject: string;
  /** What was found and, unless all is well, what to do. */
  text: string;
}

const finder =
  (level: Finding["level"]) =>
  (subject: string, text: string): Finding => ({ level, subject, text });
const [ok, note, problem] = [finder("ok"), finder("note"), finder("problem")];

const REINSTALL = 'In a clone, run "npm run setup"; otherwise install gyst-kernel again.';

function node(): Finding {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return ok("Node", `${process.versions.node}, ${process.execPath}`);
  return problem("Node", `${process.versions.node} is too old. Install 20.19 or later from https://nodejs.org.`);
}

/** In another process, since a binary for the wrong system can crash the one that loads it. */
function addon(name: string, purpose: string): Finding {
  const load = "require('node:module').createRequire(process.argv[1])(process.argv[2])";
  if (ask([process.execPath], ["-e", load, import.meta.url, name]) !== undefined) return ok(name, purpose);
  const runTime =
    process.platform === "win32" ? ' If it still fails, run "winget install Microsoft.VCRedist.2015+.x64".' : "";
  const remedy = `Install gyst-kernel again on this machine, without --omit=optional.${runTime}`;
  return problem(name, `This package, which ${purpose}, does not load. ${remedy}`);
}

function builtPart(subject: string, file: string): Finding {
  return existsSync(file) ? ok(subject, "built") : problem(subject, `${file} is missing. ${REINSTALL}`);
}

function models(): Finding[] {
  const lost = (process.env.GYST_MODELS ?? "").split(delimiter).filter((folder) => folder && !existsSync(folder));
  const all = listModels();
  const usable = all.filter(({ unavailable }) => !unavailable).map(({ name }) => name);
  return [
    usable.length > 0 ? ok("Models", usable.join(", ")) : problem("Models", "None can be used."),
    ...all.flatMap(({ name, unavailable }) => (unavailable ? problem(name, unavailable) : [])),
    ...lost.map((folder) => problem("GYST_MODELS", `There is no folder ${folder}. Correct the variable.`)),
  ];
}

function lab(): Finding {
  const found = findLab();
  if (found) return ok("JupyterLab", `${found.version}, ${found.program.join(" ")}`);
  const python = findPython();
  if (python) return note("JupyterLab", `No version 4 yet. "gyst lab" will install one with Python ${python.version}.`);
  return problem("JupyterLab", `Notebooks need it, and "gyst lab" needs Python to install it. ${pythonRemedy()}`);
}

/** What is wrong with the kernel and extension in one of Jupyter's data folders. */
function faultIn(data: string): string | undefined {
  let paths: string[];
  try {
    const { argv } = JSON.parse(readFileSync(join(kernelIn(data), "kernel.json"), "utf8")) as { argv: string[] };
    paths = argv.filter((word) => /[\\/]/.test(word));
  } catch {
    return "has a damaged kernel.json";
  }
  const gone = paths.find((path) => !existsSync(path));
  if (gone) return `starts ${gone}, which is no longer there`;
  if (!paths.includes(KERNEL_SCRIPT)) return "belongs to another copy of gyst-kernel";
  return holds(extensionIn(data), filesIn(EXTENSION)) ? undefined : "lacks this version of the grids";
}

function registration(): Finding[] {
  const jupyter = findJupyter();
  if (!jupyter) return [];
  const data = jupyter.dataFolders.find((folder) => existsSync(kernelIn(folder)));
  if (!data) return [note("Jupyter", `${jupyter.program} has no GYST kernel. Run "gyst install", or use "gyst lab".`)];
  const fault = faultIn(data);
  if (!fault) return [ok("Jupyter", `the kernel and grids are in ${data}`)];
  return [problem("Jupyter", `The GYST kernel in ${data} ${fault}. Run "gyst install" again.`)];
}

function compiler(language: Language): Finding {
  try {
    return ok(`${language} compiler`, findCompiler(language).join(" "));
  } catch (error) {
    if (!(error instanceof MissingCompilerError)) throw error;
    return note(`${language} compiler`, `Needed only to build models. ${error.message}`);
  }
}

function bridge(): Finding {
  const launch = bridgeCommand();
  if ("obstacle" in launch) return note("32-bit DLLs", `Needed only for the models of 2001. ${launch.obstacle}`);
  return ok("32-bit DLLs", launch.command.join(" "));
}

export const CHECKS: (() => Finding | Finding[])[] = [
  node,
  () => addon("koffi", "calls models"),
  () => addon("zeromq", "talks to Jupyter"),
  () => builtPart("Kernel", KERNEL_SCRIPT),
  () => builtPart("Grids", join(EXTENSION, "package.json")),
  models,
  lab,
  registration,
  () => compiler("C"),
  () => compiler("Fortran"),
  bridge,
];
