// Bands and validation should cost little more than the growing that they need.
import { built, inTurns, time } from "./measure.mjs";

const { bands, session, validate } = await built("index.js");

const COUNT = 10_000;

/** @param {number} i */
const plotOf = (i) => ({ stand: `P${i}`, siteIndex: 50 + (i % 31), age: 10, trees: 400 + (i % 401) });

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  const starts = Array.from({ length: COUNT }, (_, i) => plotOf(i));
  const planted = session("loblolly").enter(starts);
  const one = session("loblolly").enter([plotOf(15)]);
  const inputs = { siteIndex: { sd: 4 }, trees: { logSd: 0.1 } };
  const [drawing, growing] = inTurns(
    7,
    () => time(() => bands(one, { grow: { for: 30 }, inputs, draws: COUNT }).rows),
    () => time(() => planted.grow({ for: 30 })),
  );

  const later = starts.map(({ stand, trees }, i) => ({
    stand,
    age: 15,
    trees: trees - (i % 50),
    height: 40 + (i % 17),
    basalArea: 100 + (i % 43),
  }));
  const measured = starts.flatMap((start, i) => [start, later[i]]);
  const [validating, projecting] = inTurns(
    7,
    () => time(() => validate("loblolly", measured).rows),
    () => time(() => session("loblolly").enter(starts).grow({ for: 5 })),
  );
  return [
    {
      work: "bands, 10,000 draws of 30 years",
      beside: "growing 10,000 stands",
      ours: drawing,
      theirs: growing,
      unit: "ms",
      target: 1.5,
    },
    {
      work: "validate, 10,000 pairs of 5 years",
      beside: "entering and growing them",
      ours: validating,
      theirs: projecting,
      unit: "ms",
      target: 3,
    },
  ];
}
