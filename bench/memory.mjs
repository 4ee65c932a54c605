// The memory of a large result, and of sessions that share it.
import { setTimeout } from "node:timers/promises";
import { collectGarbage } from "./measure.mjs";
import { plainSession, plainStands } from "./workloads.mjs";

const MB = 1e6;

/** What is alive in this thread: the JavaScript heap and the buffers outside it. */
async function held() {
  await setTimeout(100);
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / MB;
}

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  const start = plainSession().enter(plainStands(40_000));
  start.select(1).grow({ for: 1 });
  const before = await held();
  const residentBefore = process.memoryUsage.rss() / MB;
  const grown = start.grow({ for: 25 });
  const peak = (process.resourceUsage().maxRSS * 1024) / MB - residentBefore;
  const one = (await held()) - before;
  const ideal = (40_000 * 25 * 5 * 8) / MB;

  const branches = Array.from({ length: 100 }, (_, i) => {
    const row = 10_000 * (i + 1);
    if (i % 4 === 0) return grown.edit({ [row]: { trees: 300 } });
    if (i % 4 === 1) return grown.set({ trees: 200 + i });
    return i % 4 === 2 ? grown.insert(row).remove(row + 5) : grown.select(row).grow({ for: 10 });
  });
  const all = (await held()) - before;
  const beside = "8 bytes a numeric cell";
  return [
    { work: "a million rows at rest", beside, ours: one, theirs: ideal, unit: "MB", target: 1.5 },
    { work: "the same at peak (resident)", beside, ours: peak, theirs: ideal, unit: "MB", target: 3 },
    {
      work: `${branches.length} branches and edits`,
      beside: "one session",
      ours: all,
      theirs: one,
      unit: "MB",
      target: 1.1,
    },
  ];
}
