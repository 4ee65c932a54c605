// What the benchmark's suites share.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * One line of the report: medians of our work and of what it is set beside. `target` is the highest ratio allowed.
 * @typedef {{ work: string, beside: string, ours: number, theirs: number, unit: string, target?: number }} Pair
 */

/**
 * A built module. It is loaded by a computed name, so that the type checker does not need a build.
 * @param {string} path
 */
export const built = (path) => import(new URL(`../dist/src/${path}`, import.meta.url).href);

export const SCRATCH = mkdtempSync(join(tmpdir(), "gyst-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function collectGarbage() {
  // The second collection frees the buffers that the first found dead.
  for (let i = 0; i < 2; i++) globalThis.gc?.();
}

/**
 * The milliseconds that `work` takes.
 * @param {() => unknown} work
 */
export function time(work) {
  collectGarbage();
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Short work is repeated for this long, since a busy spell of a shared machine can outlast a few rounds of it. */
const LEAST_MILLISECONDS = 25_000;
const MOST_ROUNDS = 25;

/**
 * The median of each measurement, over at least `rounds`. They take turns, so that a change in the machine's speed falls
 * on all alike.
 * @param {number} rounds
 * @param {(() => number)[]} measurements
 */
export function inTurns(rounds, ...measurements) {
  const end = performance.now() + LEAST_MILLISECONDS;
  /** @type {number[][]} */
  const results = [];
  while (results.length < rounds || (results.length < MOST_ROUNDS && performance.now() < end)) {
    results.push(measurements.map((measure) => measure()));
  }
  return measurements.map((_, i) => median(results.map((round) => round[i])));
}
