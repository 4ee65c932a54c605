// npm start [-- JupyterLab's options]
import { built, main } from "./steps/project.mjs";
import { setup } from "./steps/setup.mjs";

await main(async () => {
  const { python, data } = await setup();
  /** @type {typeof import("../src/cli/jupyter/launch.js")} */
  const { EXAMPLES, launchLab, openingFirstNotebook } = await built("cli/jupyter/launch.js");
  return launchLab([python, "-m", "jupyterlab"], data, openingFirstNotebook(EXAMPLES, process.argv.slice(2)));
});
