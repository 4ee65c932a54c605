// npm run bench [-- SUITE...]. Each suite runs in a process of its own, so that none inherits another's memory.
import { spawnSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { fileURLToPath } from "node:url";

const SUITES = [
  "serial",
  "parallel",
  "bundled",
  "memory",
  "scaling",
  "sweep",
  "inventory",
  "evidence",
  "kernel",
  "grid",
  "estate",
];

/** @typedef {import("./measure.mjs").Pair} Pair */

/**
 * @param {string} suite
 * @returns {Pair[]}
 */
function run(suite) {
  const heap = suite === "sweep" ? ["--max-old-space-size=1024"] : [];
  const command = [process.execPath, "--expose-gc", ...heap, fileURLToPath(import.meta.url), "--suite", suite];
  // These targets are for one core: our process, the relay thread and the model must share it.
  const pinned = suite === "bundled" && spawnSync("taskset", ["-c", "0", "true"]).status === 0;
  const [program, ...args] = pinned ? ["taskset", "-c", "0", ...command] : command;
  const { status, stdout } = spawnSync(program, args, { stdio: ["ignore", "pipe", "inherit"], encoding: "utf8" });
  if (status !== 0) throw new Error(`The ${suite} suite failed.`);
  return JSON.parse(stdout.trimEnd().split("\n").at(-1) ?? "");
}

/** @param {number} value */
const figure = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

/** @param {string[]} suites */
function report(suites) {
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(
    `${cpus()[0].model}, ${cpus().length} cores, ${memory} GiB, ${process.platform}, Node ${process.version}\n`,
  );
  console.log("| Work | Ours | Beside | Ratio | Target |\n|---|--:|---|--:|---|");
  for (const suite of suites) {
    for (const { work, beside, ours, theirs, unit, target } of run(suite)) {
      const missed = target !== undefined && ours / theirs > target;
      if (missed) process.exitCode = 1;
      const verdict = target === undefined ? "" : `${figure(target)}${missed ? " MISSED" : ""}`;
      const cells = [
        work,
        `${figure(ours)} ${unit}`,
        `${beside}: ${figure(theirs)} ${unit}`,
        figure(ours / theirs),
        verdict,
      ];
      console.log(`| ${cells.join(" | ")} |`);
    }
  }
}

const args = process.argv.slice(2);
const unknown = args.find((suite) => !SUITES.includes(suite));
if (args[0] === "--suite") {
  const { measure } = await import(`./${args[1]}.mjs`);
  console.log(JSON.stringify(await measure()));
} else if (unknown) {
  console.error(`There is no suite "${unknown}". The suites: ${SUITES.join(", ")}.`);
  process.exitCode = 2;
} else {
  report(args.length > 0 ? args : SUITES);
}
