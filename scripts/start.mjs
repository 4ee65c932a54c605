// npm start [-- JupyterLab's options]
import { existsSync } from "node:fs";
import { join } from "node:path";
import { built, main, ROOT } from "./steps/project.mjs";
import { setup } from "./steps/setup.mjs";

await main(async () => {
  const { python, data } = await setup();
  /** @type {typeof import("../src/cli/jupyter/launch.js")} */
  const { launchLab } = await built("cli/jupyter/launch.js");
  const first = join(ROOT, "examples", "notebooks", "01-first-projection.ipynb");
  const opening = existsSync(first) ? [`--ServerApp.root_dir=${join(ROOT, "examples")}`, first] : [];
  return launchLab([python, "-m", "jupyterlab"], data, [...opening, ...process.argv.slice(2)]);
});
