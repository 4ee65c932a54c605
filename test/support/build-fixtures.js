// Builds the engine's test libraries. As a command, `node build-fixtures.js DIR TARGET` cross-compiles the C ones.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildModel } from "../../dist/src/authoring/compile.js";

const SOURCES = fileURLToPath(new URL("../engine/models", import.meta.url));

export function buildFixture(name, folder, options) {
  cpSync(join(SOURCES, name), join(folder, name), { recursive: true });
  return buildModel(join(folder, name), { flags: ["-Werror"], ...options }).library;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, target] = process.argv.slice(2);
  for (const name of readdirSync(SOURCES)) {
    if (readdirSync(join(SOURCES, name)).includes(`${name}.c`)) buildFixture(name, folder, { target });
  }
}
