import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { buildModel, MissingCompilerError } from "../../authoring/compile.js";
import { createModel, isModelName } from "../../authoring/scaffold.js";
import { quote } from "../../shared/text.js";
import { UsageError } from "../usage.js";

export const usage = `gyst new NAME [--fortran]

Makes a small working model in models/NAME, lists it in models/models.toc, and builds it.

  --fortran  write it in Fortran, not C`;

export function run(args: string[]): void {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { fortran: { type: "boolean" } },
  });
  if (positionals.length !== 1) throw new UsageError("give the model one name.");
  const [name] = positionals;
  if (!isModelName(name)) {
    throw new UsageError(`${quote(name)} cannot be a model's name. Start with a letter; use letters, digits, _ and -.`);
  }
  const source = createModel("models", name, values.fortran ? "Fortran" : "C");
  const folder = dirname(source);
  try {
    buildModel(folder);
    console.log(`Made and built ${folder}.`);
  } catch (error) {
    if (!(error instanceof MissingCompilerError)) throw error;
    console.log(`Made ${folder}, but could not build it. ${error.message}`);
  }
  console.log(`
Put your equations in ${source} and your columns in ${name}.dsc. Then:

  gyst build ${folder}
  gyst check ${name}

In a notebook in this folder, it is session("${name}").`);
}
