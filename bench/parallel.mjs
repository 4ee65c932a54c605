// The plain library on a pool of two processes, beside one bare loop.
import { besideC } from "./beside.mjs";
import { plainSession, plainStands } from "./workloads.mjs";

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  process.env.GYST_WORKERS = "2";
  const start = plainSession({ independentRows: true }).enter(plainStands(40_000));
  const first = besideC("the same, while the second process starts (one run)", start, { steps: 25, rounds: 1 });
  return [besideC("40,000 stands x 25, independentRows, two cores", start, { steps: 25, target: 0.9 }), first];
}
