// A million loblolly stands over 30 years, on every core.
import { built, time } from "./measure.mjs";
import { bareLoop, inputsOf, stands } from "./workloads.mjs";

const { session } = await built("index.js");

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  const estate = session("loblolly")
    .enter(stands(1_000_000, { age: 5 }))
    .initialize();
  const ours = time(() => estate.grow({ for: 30, every: 5 }));
  const theirs = bareLoop(inputsOf(estate, 1), "stand_grow", 30)();
  return [
    { work: "a million stands x 30, every fifth year kept (one run)", beside: "C loop", ours, theirs, unit: "ms" },
  ];
}
