// npm run release, which "npm pack" runs first: builds all that the package holds, for every system.
import { TARGETS, THIS_SYSTEM } from "./steps/prebuild.mjs";
import { main } from "./steps/project.mjs";
import { buildRelease } from "./steps/release.mjs";

await main(() => buildRelease(new Set([...Object.keys(TARGETS), THIS_SYSTEM])));
