// Large sweeps: their analysis beside their growing, and regimes beside plain growing. It runs in a heap of 1 GB.
import { built, inTurns, time } from "./measure.mjs";
import { stands } from "./workloads.mjs";

const { compare, economics, session } = await built("index.js");

const TERMS = { prices: { pulpwood: 10, chipNSaw: 20, sawtimber: 30 }, costs: { 0: 300, annual: 8 }, rate: 0.05 };

/**
 * @param {number} length
 * @param {number} first
 * @param {number} step
 */
const levels = (length, first, step) => Array.from({ length }, (_, i) => first + i * step);

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  const one = session("loblolly")
    .enter([{ siteIndex: 70, age: 10, trees: 600 }])
    .initialize();
  const varied = one.vary({
    siteIndex: levels(100, 50, 0.3),
    trees: levels(100, 400, 4),
    thinTo: [null, ...levels(9, 200, 20)],
  });
  const grow = () => varied.grow({ to: { age: 40 } });
  const grown = grow();
  const [growing, valuing, comparing] = inTurns(
    3,
    () => time(grow),
    () => time(() => economics(grown, TERMS)),
    () => time(() => compare(grown)),
  );

  const regimes = [
    { age: levels(10, 11, 1), thinTo: levels(10, 300, 15) },
    { age: levels(10, 21, 1), thinTo: levels(10, 120, 12) },
  ];
  const many = session("loblolly")
    .enter(stands(10_000, { age: 10 }))
    .initialize();
  const to = { age: 35 };
  const [plain, treated] = inTurns(
    9,
    () => time(() => many.grow({ to })),
    () => time(() => one.grow({ to, regimes })),
  );
  const beside = { beside: "growing them", theirs: growing, unit: "ms", target: 1.5 };
  return [
    { work: "economics of 100,000 runs x 31 ages", ours: valuing, ...beside },
    { work: "compare of the same", ours: comparing, ...beside },
    {
      work: "10,000 regimes of two thinnings x 25",
      ours: treated,
      beside: "10,000 plain stands",
      theirs: plain,
      unit: "ms",
      target: 1.5,
    },
  ];
}
