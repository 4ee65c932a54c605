import { bridgeIsOfUse, buildBridge } from "./bridge.mjs";
import { buildBundled, buildCode, buildExtension, bundledModels, pythonWith } from "./build.mjs";
import { built, VENV } from "./project.mjs";

/** The other clients that the tests and the benchmark run the kernel with, or compare it to. */
export const TEST_PACKAGES = [
  "notebook>=7,<8",
  "nbclient",
  "nbconvert",
  "jupyter_kernel_test>=0.7",
  "ipykernel",
  "papermill",
  "openpyxl",
];

/**
 * Builds everything, and registers the kernel and the extension in .venv alone.
 * @param {readonly string[]} [extraPackages] Python packages to install beside JupyterLab.
 */
export async function setup(extraPackages = []) {
  buildCode();
  /** @type {typeof import("../../src/cli/jupyter/version.js")} */
  const { JUPYTERLAB } = await built("cli/jupyter/version.js");
  const python = await pythonWith([JUPYTERLAB, ...extraPackages]);
  for (const name of bundledModels()) await buildBundled(name, { ifChanged: true });
  if (bridgeIsOfUse()) await buildBridge();
  buildExtension();
  /** @type {typeof import("../../src/cli/jupyter/register.js")} */
  const { dataFolderOf, register } = await built("cli/jupyter/register.js");
  const data = dataFolderOf(VENV);
  register(data);
  return { python, data };
}
