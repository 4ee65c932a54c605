import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { findLab, labHome, privateEnvironment } from "../jupyter/find.js";
import { addFiles, filesIn } from "../jupyter/folders.js";
import { EXAMPLES, launchLab, openingFirstNotebook, trustExamples } from "../jupyter/launch.js";
import type { Program } from "../jupyter/programs.js";
import { ensureEnvironment, JUPYTERLAB } from "../jupyter/python.js";
import { register } from "../jupyter/register.js";

export const usage = `gyst lab [NOTEBOOK | FOLDER] [--examples] [JupyterLab's options]

Opens JupyterLab with the GYST kernel and grids. It uses the JupyterLab 4 that it finds, and changes nothing in it.
If there is none, it installs a private one, which needs Python and, once, the network.

  --examples  copy the examples into ./gyst-examples and open the first; files that are there already are kept

Other options go to JupyterLab, such as --no-browser or --port=8890.`;

function copyExamples(lab: Program): string {
  const folder = resolve("gyst-examples");
  if (!existsSync(folder)) trustExamples(lab);
  addFiles(folder, filesIn(EXAMPLES));
  console.log(`The examples are in ${folder}`);
  return folder;
}

function privateLab(): Program {
  return [ensureEnvironment(privateEnvironment(), [JUPYTERLAB]), "-m", "jupyterlab"];
}

export function run(args: string[]): Promise<number> {
  const forLab = args.filter((arg) => arg !== "--examples");
  const program = findLab()?.program ?? privateLab();
  const examples = args.includes("--examples") ? copyExamples(program) : undefined;
  // Written on each start, so that it follows an upgrade of Node or of this package.
  const data = join(labHome(), "jupyter");
  register(data);
  return launchLab(program, data, examples ? openingFirstNotebook(examples, forLab) : forLab);
}
