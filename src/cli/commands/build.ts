import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { parseArgs } from "node:util";
import { buildModel } from "../../authoring/compile.js";
import { UsageError } from "../usage.js";

export const usage = `gyst build DIR... [-o FILE] [--target SYSTEM]

Compiles the C and Fortran files in each model's folder into its library.
A model in ./models can be given by its name. CC and FC choose the compilers.

  -o, --output FILE  write the library here, not into the folder
  --target SYSTEM    build C for another system with zig: x86_64-windows-gnu, aarch64-macos, ...`;

export function run(args: string[]): void {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { output: { type: "string", short: "o" }, target: { type: "string" } },
  });
  if (positionals.length === 0) throw new UsageError("name the model's folder.");
  if (values.output && positionals.length > 1) throw new UsageError("-o goes with one folder.");
  for (const given of positionals) {
    const folder = [given, join("models", given)].find((path) => existsSync(path)) ?? given;
    const { library, warnings } = buildModel(folder, values);
    process.stderr.write(warnings);
    const near = relative(".", library);
    console.log(`Built ${near.startsWith("..") ? library : near}`);
  }
}
