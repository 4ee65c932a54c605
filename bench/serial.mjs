// The plain library in one model process, beside bare loops in C and Python.
import { besideC, growing } from "./beside.mjs";
import { inTurns } from "./measure.mjs";
import { ctypesLoop, inputsOf, plainSession, plainStands } from "./workloads.mjs";

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  const plain = plainSession().enter(plainStands(40_000));
  const first = besideC("40,000 stands x 25, plain library", plain, { steps: 25, target: 1.5 });
  const inputs = inputsOf(plain, 1);
  const [ours, any, fixed] = inTurns(
    3,
    growing(plain, 25),
    ctypesLoop(inputs, 25, "any"),
    ctypesLoop(inputs, 25, "fixed"),
  );
  const rounded = plainSession({ rounded: true }).enter(plainStands(40_000));
  return [
    first,
    { work: "the same", beside: "Python ctypes loop", ours, theirs: any, unit: "ms", target: 1 / 6 },
    { work: "the same", beside: "ctypes loop for these six columns only", ours, theirs: fixed, unit: "ms" },
    besideC("the same, when every output needs rounding", rounded, { steps: 25, rounds: 5 }),
  ];
}
