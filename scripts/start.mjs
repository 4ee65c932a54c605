// npm start [-- JupyterLab's options]
import { built, ifChanged, main } from "./steps/project.mjs";
import { setup } from "./steps/setup.mjs";

await main(async () => {
  const { python, data } = await setup();
  /** @type {typeof import("../src/cli/jupyter/launch.js")} */
  const { EXAMPLES, launchLab, openingFirstNotebook, trustExamples } = await built("cli/jupyter/launch.js");
  const lab = [python, "-m", "jupyterlab"];
  // Only the first time: later the folder may hold notebooks from other people.
  ifChanged(".venv/gyst-trusted", [], () => trustExamples(lab));
  return launchLab(lab, data, openingFirstNotebook(EXAMPLES, process.argv.slice(2)));
});
