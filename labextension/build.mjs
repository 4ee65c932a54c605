// Builds the prebuilt JupyterLab extension into labextension/dist, with Node alone.
import { spawnSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const HERE = dirname(fileURLToPath(import.meta.url));
const { resolve } = createRequire(import.meta.url);

// The builder has no command of its own, so package.json pins the version that has this script.
const builder = resolve("@jupyter/builder/lib/build-labextension.js");
const core = resolve("@jupyterlab/core-meta/core.package.json");
const { status, stdout, stderr } = spawnSync(process.execPath, [builder, "--core-package-file", core, HERE], {
  cwd: HERE,
  encoding: "utf8",
});
if (status !== 0) {
  console.error(stdout, stderr);
  process.exit(1);
}
// The grid is bundled, and its package has no licence file for the builder to find.
copyFileSync(join(HERE, "LUMINO-LICENSE.txt"), join(HERE, "dist", "LUMINO-LICENSE.txt"));
