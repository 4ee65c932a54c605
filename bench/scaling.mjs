// Ten times the rows should take ten times as long.
import { join } from "node:path";
import { built, inTurns, SCRATCH, time } from "./measure.mjs";
import { plainSession, plainStands } from "./workloads.mjs";

const { open } = await built("index.js");

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  const empty = plainSession();
  const sizes = [40_000, 4_000].map((count) => {
    const start = empty.enter(plainStands(count));
    return { start, grown: start.grow({ for: 24 }), file: join(SCRATCH, String(count)) };
  });
  /** @type {Record<string, (size: (typeof sizes)[number]) => unknown>} */
  const works = {
    grow: ({ start }) => start.grow({ for: 24 }),
    write: ({ grown, file }) => grown.write(`${file}.csv`),
    read: ({ file }) => empty.read(`${file}.csv`),
    save: ({ grown, file }) => grown.save(`${file}.gst`),
    open: ({ file }) => open(`${file}.gst`, { model: join(SCRATCH, "false-false", "plain") }),
    display: ({ grown }) => JSON.stringify(grown[Symbol.for("Jupyter.display")]()),
  };
  return Object.entries(works).map(([name, work]) => {
    const [ours, theirs] = inTurns(5, ...sizes.map((size) => () => time(() => work(size))));
    return { work: `${name} 1,000,000 rows`, beside: "100,000 rows", ours, theirs, unit: "ms", target: 12 };
  });
}
