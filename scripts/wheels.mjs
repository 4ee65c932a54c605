// npm run wheels -- --out DIR [SYSTEM...]: the files that pip installs, one for each system.
import { copyFileSync, mkdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { TARGETS } from "./steps/prebuild.mjs";
import { main, SetupError } from "./steps/project.mjs";
import { buildWheels } from "./wheels/build.mjs";

const SYSTEMS = Object.keys(TARGETS);
const USAGE = `Usage: npm run wheels -- --out DIR [SYSTEM...]\nThe systems are ${SYSTEMS.join(", ")}. The default is all.`;

function readArguments() {
  try {
    const { values, positionals } = parseArgs({ allowPositionals: true, options: { out: { type: "string" } } });
    if (!values.out) throw new Error("Name a folder for the wheels.");
    const unknown = positionals.find((name) => !SYSTEMS.includes(name));
    if (unknown) throw new Error(`There is no system "${unknown}".`);
    // npm runs a script in the project's folder, wherever the command was typed.
    const out = resolve(process.env.INIT_CWD ?? ".", values.out);
    mkdirSync(out, { recursive: true });
    return { out, systems: positionals.length > 0 ? positionals : SYSTEMS };
  } catch (error) {
    throw new SetupError(`${/** @type {Error} */ (error).message}\n${USAGE}`);
  }
}

await main(async () => {
  const { out, systems } = readArguments();
  for (const wheel of await buildWheels(systems)) {
    const copy = join(out, basename(wheel));
    copyFileSync(wheel, copy);
    console.log(`${copy} (${(statSync(copy).size / 1e6).toFixed(1)} MB)`);
  }
});
