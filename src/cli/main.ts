#!/usr/bin/env node
import { GystError } from "../engine/errors.js";
import { packageVersion } from "../engine/session/provenance.js";
import { didYouMean } from "../shared/names.js";
import { messageOf } from "../shared/text.js";
import { UsageError, type Command } from "./usage.js";

const COMMANDS: Record<string, string> = {
  lab: "open JupyterLab with the GYST kernel and grids",
  install: "add the kernel and the grids to a Jupyter, or remove them",
  doctor: "say what is missing and how to fix it",
  models: "list the model library",
  run: "project the rows of a file, without a notebook",
  validate: "score a model against remeasured plots",
  new: "start a model of your own",
  build: "compile a model",
  check: "test a model against the library contract",
};

const HELP = `Usage: gyst COMMAND [options]

${Object.entries(COMMANDS)
  .map(([name, summary]) => `  ${name.padEnd(10)}${summary}`)
  .join("\n")}

"gyst COMMAND --help" describes one command.`;

function isUsageFault(error: unknown): boolean {
  return error instanceof UsageError || String((error as NodeJS.ErrnoException).code).startsWith("ERR_PARSE_ARGS");
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === "--version" || name === "-v") {
    console.log(packageVersion());
    return 0;
  }
  if (name === "--help" || name === "-h" || name === "help") {
    console.log(HELP);
    return 0;
  }
  if (name === undefined || !Object.hasOwn(COMMANDS, name)) {
    if (name) console.error(`gyst: there is no command "${name}".${didYouMean(name, Object.keys(COMMANDS))}\n`);
    console.error(HELP);
    return 2;
  }
  // Loaded by name, so that one command does not pay for the others' imports.
  const command = (await import(`./commands/${name}.js`)) as Command;
  if (args.includes("--help") || args.includes("-h")) {
    console.log(`Usage: ${command.usage}`);
    return 0;
  }
  try {
    return (await command.run(args)) ?? 0;
  } catch (error) {
    const wrongUsage = isUsageFault(error);
    const fromSystem = error instanceof Error && "syscall" in error;
    if (!wrongUsage && !fromSystem && !(error instanceof GystError)) throw error;
    console.error(`gyst ${name}: ${messageOf(error)}`);
    if (wrongUsage) console.error(`\nUsage: ${command.usage.split("\n")[0]}\n"gyst ${name} --help" says more.`);
    return wrongUsage ? 2 : 1;
  }
}

process.exitCode = await main(process.argv.slice(2));
