// The bundled models on one core, beside bare loops over the same libraries.
import { besideC } from "./beside.mjs";
import { built } from "./measure.mjs";
import { plots, stands } from "./workloads.mjs";

const { session } = await built("index.js");

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  process.env.GYST_WORKERS = "1";
  const plantations = session("loblolly").enter(stands(40_000)).initialize();
  const first = besideC("40,000 stands x 25, loblolly, one core", plantations, { steps: 25, target: 2 });
  const inventory = session("southern").tree.enter(plots(1000, 50), { by: "plot" }).initialize();
  return [
    first,
    besideC("1,000 plots x 50 trees x 10, southern, one core", inventory, { steps: 10, lines: 50, target: 2 }),
  ];
}
