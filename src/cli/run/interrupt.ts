// Ctrl+C during work that never lets the event loop turn, where a signal handler would not run.
import { runInThisContext } from "node:vm";
import { GystError } from "../../engine/errors.js";
import { interruptModels } from "../../engine/host/client.js";
import { abandonWrites } from "../../io/output.js";

/** The exit code that shells give a program which Ctrl+C has ended. */
export const INTERRUPTED_CODE = 130;

export class Interrupted extends GystError {}

/** Does the work. Ctrl+C stops its models, removes its half-written files, and throws an error that says where it was. */
export function untilInterrupted(work: () => void): void {
  const global = globalThis as Record<symbol, unknown>;
  global[Symbol.for("gyst.work")] = work;
  try {
    runInThisContext('globalThis[Symbol.for("gyst.work")]()', { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    abandonWrites();
    throw new Interrupted(interruptModels() ?? "The run was interrupted.");
  }
}
