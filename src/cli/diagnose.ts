// What `gyst doctor` looks at. Nothing here changes anything.
import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { findCompiler, MissingCompilerError, type Language } from "../authoring/compilers.js";
import { bridgeCommand } from "../engine/host/bridge/launcher.js";
import { userModelsFolder } from "../engine/model/catalogue.js";
import { listModels } from "../engine/model/load.js";
import { dataFoldersOf, findJupyter, findLab, jupyterOf, type Jupyter } from "./jupyter/find.js";
import { filesIn, holds } from "./jupyter/folders.js";
import { EXAMPLES } from "./jupyter/launch.js";
import { cameWithThisCopy, isFromPip, PIP, PIP_REINSTALL, type PipInstall } from "./jupyter/pip.js";
import { ask } from "./jupyter/programs.js";
import { findPython, pythonRemedy } from "./jupyter/python.js";
import { EXTENSION, extensionIn, KERNEL_SCRIPT, kernelCommandIn, kernelIn } from "./jupyter/register.js";
import { OLDEST_JUPYTERLAB, tooOld } from "./jupyter/version.js";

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

const REINSTALL = PIP ? PIP_REINSTALL : 'In a clone, run "npm run setup"; otherwise install gyst-kernel again.';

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
  const remedy = PIP ? PIP_REINSTALL : "Install gyst-kernel again on this machine, without --omit=optional.";
  return problem(name, `This package, which ${purpose}, does not load. ${remedy}${runTime}`);
}

function builtPart(subject: string, file: string): Finding {
  return existsSync(file) ? ok(subject, "built") : problem(subject, `${file} is missing. ${REINSTALL}`);
}

/** A wheel carries the source of a model that could not be built for its system. */
function unbuiltModels(listed: string[]): Finding[] {
  const folder = join(EXAMPLES, "unbuilt-models");
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => !listed.includes(name)) : [];
  return names.map((name) => {
    const [source, copy] = [join(folder, name), join(userModelsFolder(), name)];
    return note(
      name,
      `It is not built for this system. To use it, copy ${source} to ${copy}, and run: gyst build "${copy}"`,
    );
  });
}

function models(): Finding[] {
  const lost = (process.env.GYST_MODELS ?? "").split(delimiter).filter((folder) => folder && !existsSync(folder));
  const all = listModels();
  const usable = all.filter(({ unavailable }) => !unavailable).map(({ name }) => name);
  return [
    usable.length > 0 ? ok("Models", usable.join(", ")) : problem("Models", "None can be used."),
    ...all.flatMap(({ name, unavailable }) => (unavailable ? problem(name, unavailable) : [])),
    ...unbuiltModels(all.map(({ name }) => name)),
    ...lost.map((folder) => problem("GYST_MODELS", `There is no folder ${folder}. Correct the variable.`)),
  ];
}

const withKernel = (folders: string[] = []): string | undefined =>
  folders.find((folder) => existsSync(kernelIn(folder)));

function lab(jupyter: Jupyter | undefined): Finding[] {
  const { usable, old } = findLab();
  const found = usable ? [ok("JupyterLab", `${usable.version}, ${usable.program.join(" ")}`)] : [];
  if (old) {
    // An old one does no harm while "gyst lab" has another, and the kernel is not installed in it.
    const level = usable && !withKernel(jupyter?.dataFolders) ? note : problem;
    return [...found, level("JupyterLab", `${old.program.join(" ")}: ${tooOld(old.version)}`)];
  }
  if (usable) return found;
  const python = findPython();
  const none = `None of version ${OLDEST_JUPYTERLAB} or later yet.`;
  if (python) return [note("JupyterLab", `${none} "gyst lab" will install one with Python ${python.version}.`)];
  return [problem("JupyterLab", `Notebooks need it, and "gyst lab" needs Python to install it. ${pythonRemedy()}`)];
}

/** What is wrong with the kernel and extension in one of Jupyter's data folders. */
function faultIn(data: string): string | undefined {
  const paths = kernelCommandIn(data)?.filter((word) => /[\\/]/.test(word));
  if (!paths) return "has a damaged kernel.json";
  const gone = paths.find((path) => !existsSync(path));
  if (gone) return `starts ${gone}, which is no longer there`;
  if (!paths.includes(KERNEL_SCRIPT) && !cameWithThisCopy(data)) return "belongs to another copy of gyst-kernel";
  // pip writes over the files of an earlier "gyst install", and leaves the rest, which JupyterLab ignores.
  const found = holds(extensionIn(data), filesIn(EXTENSION), { orMore: isFromPip(data) });
  return found ? undefined : "lacks this version of the grids";
}

function kernelFinding(data: string, remedy: string): Finding {
  const fault = faultIn(data);
  if (!fault) return ok("Jupyter", `the kernel and grids are in ${data}`);
  return problem("Jupyter", `The GYST kernel in ${data} ${fault}. ${remedy}`);
}

/** The Jupyter that pip installed this copy into. It may look in the user's own folder before its environment's. */
function pipRegistration({ python, data }: PipInstall): Finding {
  const first = withKernel(dataFoldersOf(jupyterOf(python)));
  if (!first) return problem("Jupyter", `It does not find the GYST kernel that belongs in ${data}. ${PIP_REINSTALL}`);
  if (first === data || cameWithThisCopy(first)) return kernelFinding(first, PIP_REINSTALL);
  return kernelFinding(
    first,
    `It hides the one that pip installed. Delete ${kernelIn(first)} and ${extensionIn(first)}.`,
  );
}

function registration({ program, dataFolders }: Jupyter): Finding {
  const data = withKernel(dataFolders);
  if (!data) return note("Jupyter", `${program.join(" ")} has no GYST kernel. Run "gyst install", or use "gyst lab".`);
  const remedy = isFromPip(data) ? 'To replace it, run "pip uninstall gyst-kernel" there, and then' : "Run";
  return kernelFinding(data, `${remedy} "gyst install" again.`);
}

function notebooks(): Finding[] {
  const jupyter = findJupyter();
  const isPips = jupyter?.dataFolders.some((data) => data === PIP?.data || cameWithThisCopy(data));
  return [
    ...lab(jupyter),
    ...(PIP ? [pipRegistration(PIP)] : []),
    ...(jupyter && !isPips ? [registration(jupyter)] : []),
  ];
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
  notebooks,
  () => compiler("C"),
  () => compiler("Fortran"),
  bridge,
];
