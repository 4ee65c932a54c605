import { parseArgs } from "node:util";
import { packageVersion } from "../../engine/session/provenance.js";
import { count } from "../../shared/text.js";
import { CHECKS } from "../diagnose.js";

export const usage = `gyst doctor

Checks Node, the models, Jupyter, the compilers and Wine, and says how to fix what is missing. It changes nothing.
The exit code is 1 if there is a problem. A note is about something that only some people need.`;

export function run(args: string[]): number {
  parseArgs({ args });
  console.log(`gyst-kernel ${packageVersion()} on ${process.platform}-${process.arch}\n`);
  let problems = 0;
  for (const check of CHECKS) {
    for (const { level, subject, text } of [check()].flat()) {
      console.log(`${level.padEnd(8)} ${subject.padEnd(17)} ${text}`);
      if (level === "problem") problems++;
    }
  }
  console.log(`\n${problems > 0 ? count(problems, "problem") : "No problems"} found.`);
  return problems > 0 ? 1 : 0;
}
