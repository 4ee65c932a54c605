import { inTurns, time } from "./measure.mjs";
import { bareLoop, inputsOf } from "./workloads.mjs";

/** @typedef {import("./workloads.mjs").Session} Session */

/**
 * @param {Session} start
 * @param {number} steps
 * @returns {() => number} grows the selection, keeping every step, and gives the milliseconds
 */
export const growing = (start, steps) => () =>
  time(() => {
    const { warnings } = start.grow({ for: steps });
    if (warnings.length > 0) throw new Error(`The work was cut short: ${warnings[0]}`);
  });

/**
 * Growing the selection, beside a C loop over the same library. `lines` is the size of a block of trees.
 * @param {string} work
 * @param {Session} start
 * @param {{ steps: number, lines?: number, rounds?: number, target?: number }} options
 * @returns {import("./measure.mjs").Pair}
 */
export function besideC(work, start, { steps, lines = 1, rounds = 9, target }) {
  const loop = bareLoop(inputsOf(start, lines), lines > 1 ? "tree_grow" : "stand_grow", steps);
  const [ours, theirs] = inTurns(rounds, growing(start, steps), loop);
  return { work, beside: "C loop", ours, theirs, unit: "ms", target };
}
