import { writeSync } from "node:fs";

/** Writes to the Jupyter server's log. `process.stderr` leads to the notebook instead. */
export function log(text: string): void {
  try {
    writeSync(2, `[gyst kernel] ${text}\n`);
  } catch {
    // A kernel may be started with no terminal at all.
  }
}
