import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { checkModel } from "../../authoring/check/index.js";
import { count, quote } from "../../shared/text.js";
import { UsageError } from "../usage.js";

export const usage = `gyst check MODEL [--sample FILE] [--timeout SECONDS]

Lists a model's entry points and runs them on its sample, and on blank, short and wild rows.
Reports output that disagrees with the .dsc, codes missing from the .err, crashes, hidden
static state, and decimals so few that growth rounds away. Exits with 1 if there is a problem.

  MODEL              a name from "gyst models", or the path of a model's folder or library
  --sample FILE      rows to use instead of NAME.sample.csv
  --timeout SECONDS  how long one call may take (default 10)`;

export function run(args: string[]): number {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { sample: { type: "string" }, timeout: { type: "string" } },
  });
  if (positionals.length !== 1) throw new UsageError("name one model.");
  const seconds = values.timeout === undefined ? undefined : Number(values.timeout);
  if (seconds !== undefined && !(seconds > 0)) {
    throw new UsageError(`--timeout is ${quote(values.timeout)}. Give a number of seconds above 0.`);
  }
  const [given] = positionals;
  const isFolder = /^\.\.?$/.test(given) || existsSync(resolve(given, `${given}.dsc`));
  const { name, library, entryPoints, findings } = checkModel(isFolder ? resolve(given) : given, {
    sample: values.sample,
    seconds,
  });

  console.log(`${library}\n\nEntry points:${entryPoints.length === 0 ? " none" : ""}`);
  for (const { name, calls } of entryPoints) {
    console.log(
      `  ${name.padEnd(15)}${calls > 0 ? `${count(calls, "call")} on the sample` : "no rows from the sample"}`,
    );
  }
  const problems = findings.filter(({ level }) => level === "problem");
  for (const { text } of problems) console.log(`\nProblem: ${text}`);
  for (const { text } of findings.filter(({ level }) => level === "note")) console.log(`\nNote: ${text}`);
  console.log(`\n${name} ${problems.length === 0 ? "passed" : `has ${count(problems.length, "problem")}`}.`);
  return problems.length === 0 ? 0 : 1;
}
