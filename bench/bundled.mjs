// The bundled models on one core, beside bare loops over the same libraries.
import { besideC, growing } from "./beside.mjs";
import { built, inTurns } from "./measure.mjs";
import { bareLoop, inputsOf, plots, stands } from "./workloads.mjs";

const { session } = await built("index.js");
const { readSample } = await built("authoring/check/sample.js");
const { bundledModels } = await built("engine/model/catalogue.js");
const { loadModel } = await built("engine/model/load.js");
const { ENTRIES } = await built("shared/types.js");

const SAMPLE_ROWS = 40_000;

/**
 * What a call costs us hardly depends on the model, so no ratio can be asked of one that does next to nothing. A model
 * has no target if its bare call takes less than this part of the time of loblolly's in the same run.
 */
const LEAST_CALL = 0.4;

/**
 * Copies of a model's sample: of all its stands, or of its first block, since the C loop takes blocks of one size.
 * @param {string} name
 * @param {number} leastCall the milliseconds of a bare call below which there is no target
 * @returns {import("./measure.mjs").Pair}
 */
export function fromSample(name, leastCall = 0) {
  const model = loadModel(name);
  /** @type {{ view: string, table: string[][] }[]} */
  const units = readSample(model, model.sample);
  const [{ view, table: first }] = units;
  /** @type {{ key: string }[]} */
  const columns = model.views[view];
  const by = model.by ?? columns[0].key;
  const steps = view === "stand" ? 15 : 10;
  const copies = Math.round(SAMPLE_ROWS / first.length);
  const rows = Array.from({ length: copies }, (_, i) =>
    (view === "stand" ? units[i % units.length].table : first).map((cells) => ({
      ...Object.fromEntries(columns.flatMap(({ key }, at) => (cells[at] === "" ? [] : [[key, cells[at]]]))),
      [by]: `Copy ${i + 1}`,
    })),
  ).flat();
  const empty = session(name)[view];
  const start = empty.enter(rows, view === "stand" ? {} : { by }).initialize();

  /** @type {{ name: string, from: string }[]} */
  const entries = ENTRIES;
  const [grow] = entries.filter((entry) => entry.from === view && entry.name.endsWith("_grow"));
  const lines = empty.enter(rows.slice(0, first.length)).initialize().selected.length;
  // A Fortran 77 compiler ends the exported name with an underscore.
  const symbol = Buffer.from(model.code.bytes).includes(`${grow.name}\0`) ? grow.name : `${grow.name}_`;
  const loop = bareLoop(inputsOf(start, lines), symbol, steps);
  const [ours, theirs] = inTurns(5, growing(start, steps), loop);
  const what = `${copies.toLocaleString("en-US")} sample ${view === "stand" ? "stands" : "blocks"}`;
  return {
    work: `${what} x ${steps}, ${name}, one core`,
    beside: "C loop",
    ours,
    theirs,
    unit: "ms",
    ...(theirs / (copies * steps) >= leastCall && { target: 2 }),
  };
}

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  process.env.GYST_WORKERS = "1";
  const plantations = session("loblolly").enter(stands(40_000)).initialize();
  const first = besideC("40,000 stands x 25, loblolly, one core", plantations, { steps: 25, target: 2 });
  const inventory = session("southern").tree.enter(plots(1000, 50), { by: "plot" }).initialize();
  /** @type {{ name: string }[]} */
  const models = bundledModels();
  return [
    first,
    besideC("1,000 plots x 50 trees x 10, southern, one core", inventory, { steps: 10, lines: 50, target: 2 }),
    ...models.map(({ name }) => fromSample(name, (LEAST_CALL * first.theirs) / (40_000 * 25))),
  ];
}
