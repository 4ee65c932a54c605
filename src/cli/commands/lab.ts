import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { GystError } from "../../engine/errors.js";
import { findLab, labHome, privateEnvironment } from "../jupyter/find.js";
import { addFiles, filesIn } from "../jupyter/folders.js";
import { EXAMPLES, launchLab, openingFirstNotebook, trustExamples } from "../jupyter/launch.js";
import { isFromPip, PIP } from "../jupyter/pip.js";
import type { Program } from "../jupyter/programs.js";
import { ensureEnvironment } from "../jupyter/python.js";
import { register } from "../jupyter/register.js";
import { JUPYTERLAB, OLDEST_JUPYTERLAB, tooOld } from "../jupyter/version.js";

export const usage = `gyst lab [NOTEBOOK | FOLDER] [--examples] [JupyterLab's options]

Opens JupyterLab with the GYST kernel and grids. It uses the JupyterLab that it finds, and changes nothing in it.
If there is none of version ${OLDEST_JUPYTERLAB} or later, it installs a private one, which needs Python and, once, the network.

  --examples  copy the examples into ./gyst-examples and open the first; files that are there already are kept

Other options go to JupyterLab, such as --no-browser or --port=8890.`;

function copyExamples(lab: Program): string {
  const folder = resolve("gyst-examples");
  if (!existsSync(folder)) trustExamples(lab);
  addFiles(folder, filesIn(EXAMPLES));
  console.log(`The examples are in ${folder}`);
  return folder;
}

function chooseLab(): Program {
  const { usable, old } = findLab();
  if (old) console.error(`${tooOld(old.version)}\nUntil then, gyst lab uses ${usable?.version ?? "one of its own"}.`);
  if (usable) return usable.program;
  try {
    return [ensureEnvironment(privateEnvironment(), [JUPYTERLAB]), "-m", "jupyterlab"];
  } catch (error) {
    if (!old || !(error instanceof GystError)) throw error;
    console.error(
      `${error.message}\nOpening JupyterLab ${old.version} instead. Cells run there, but grids cannot be edited.`,
    );
    return old.program;
  }
}

/** A data folder with this copy's kernel and extension. */
function dataFor([program]: Program): string {
  // pip's kernel starts only from pip's Python. Using it leaves nothing behind for an uninstall to miss.
  if (PIP?.python === program && isFromPip(PIP.data)) return PIP.data;
  // Written on each start, so that it follows an upgrade of Node or of this package.
  const data = join(labHome(), "jupyter");
  register(data);
  return data;
}

export function run(args: string[]): Promise<number> {
  const forLab = args.filter((arg) => arg !== "--examples");
  const program = chooseLab();
  const examples = args.includes("--examples") ? copyExamples(program) : undefined;
  return launchLab(program, dataFor(program), examples ? openingFirstNotebook(examples, forLab) : forLab);
}
