// npm runs this when the package is installed from a git URL or a folder: it builds for this machine alone.
import { realpathSync } from "node:fs";
import { bridgeIsOfUse, buildBridge } from "./steps/bridge.mjs";
import { buildCode, buildExtension } from "./steps/build.mjs";
import { prebuildModels, THIS_SYSTEM } from "./steps/prebuild.mjs";
import { main, ROOT } from "./steps/project.mjs";

// It also runs it after "npm install" in a clone, which should only install, and for "npm pack", after the release.
const { INIT_CWD, npm_command: command, npm_config_global: global } = process.env;
const inClone = INIT_CWD !== undefined && realpathSync(INIT_CWD) === realpathSync(ROOT);
const needless = inClone && global !== "true" && command !== "link" && command !== "run";

await main(async () => {
  if (needless) return;
  buildCode();
  buildExtension();
  await prebuildModels(THIS_SYSTEM, { portable: false });
  if (bridgeIsOfUse()) await buildBridge();
});
