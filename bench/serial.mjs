// Projection in one model process, beside bare loops over the same library.
import { built, inTurns, time } from "./measure.mjs";
import { bareLoop, ctypesLoop, inputsOf, plainSession, plainStands, plots, stands } from "./workloads.mjs";

const { session } = await built("index.js");

/**
 * @param {import("./workloads.mjs").Session} start
 * @param {number} steps
 */
const growing = (start, steps) => () =>
  time(() => {
    const { warnings } = start.grow({ for: steps });
    if (warnings.length > 0) throw new Error(`The work was cut short: ${warnings[0]}`);
  });

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  process.env.GYST_WORKERS = "1";
  /** @type {import("./measure.mjs").Pair[]} */
  const pairs = [];
  /** @type {(work: string, start: import("./workloads.mjs").Session, lines: number, steps: number, target?: number) => void} */
  const besideC = (work, start, lines, steps, target) => {
    const loop = bareLoop(inputsOf(start, lines), lines > 1 ? "tree_grow" : "stand_grow", steps);
    const [ours, theirs] = inTurns(7, growing(start, steps), loop);
    pairs.push({ work, beside: "C loop", ours, theirs, unit: "ms", target });
  };

  const plain = plainSession().enter(plainStands(40_000));
  besideC("40,000 stands x 25, plain library", plain, 1, 25, 1.5);
  const inputs = inputsOf(plain, 1);
  const [ours, any, fixed] = inTurns(
    3,
    growing(plain, 25),
    ctypesLoop(inputs, 25, "any"),
    ctypesLoop(inputs, 25, "fixed"),
  );
  pairs.push({ work: "the same", beside: "Python ctypes loop", ours, theirs: any, unit: "ms", target: 1 / 6 });
  pairs.push({ work: "the same", beside: "ctypes loop for these six columns only", ours, theirs: fixed, unit: "ms" });
  besideC("the same, rounding every output", plainSession({ rounded: true }).enter(plainStands(40_000)), 1, 25);
  besideC("40,000 stands x 25, loblolly", session("loblolly").enter(stands(40_000)).initialize(), 1, 25, 2);
  const inventory = session("southern").tree.enter(plots(1000, 50), { by: "plot" }).initialize();
  besideC("1,000 plots x 50 trees x 10, southern", inventory, 50, 10, 2);
  return pairs;
}
