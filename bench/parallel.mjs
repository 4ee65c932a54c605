// Projection on a pool of two processes, beside one bare loop.
import { inTurns, time } from "./measure.mjs";
import { bareLoop, inputsOf, plainSession, plainStands } from "./workloads.mjs";

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  process.env.GYST_WORKERS = "2";
  const start = plainSession({ independentRows: true }).enter(plainStands(40_000));
  const loop = bareLoop(inputsOf(start, 1), "stand_grow", 25);
  const grow = () => time(() => start.grow({ for: 25 }));
  const [first, firstLoop] = inTurns(1, grow, loop);
  const [ours, theirs] = inTurns(7, grow, loop);
  return [
    { work: "40,000 stands x 25, independentRows, two cores", beside: "C loop", ours, theirs, unit: "ms", target: 0.9 },
    { work: "the same, the first time (one run)", beside: "C loop", ours: first, theirs: firstLoop, unit: "ms" },
  ];
}
