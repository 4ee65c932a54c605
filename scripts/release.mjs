// npm run release, which "npm pack" runs first: builds all that the package holds, for every system.
import { buildBridge } from "./steps/bridge.mjs";
import { buildCode, buildExtension } from "./steps/build.mjs";
import { prebuildModels, TARGETS, THIS_SYSTEM } from "./steps/prebuild.mjs";
import { main } from "./steps/project.mjs";

await main(async () => {
  buildCode();
  buildExtension();
  for (const system of new Set([...Object.keys(TARGETS), THIS_SYSTEM])) {
    await prebuildModels(system, { portable: system in TARGETS });
  }
  await buildBridge();
});
