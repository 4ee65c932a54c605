// What to say when a history may have lost a thinning.
import { GystError } from "../../engine/errors.js";
import type { Run } from "./runs.js";
import type { Trajectory } from "./trajectory.js";

/** "row 12 (Ridge)". */
export function runPhrase({ ends, name }: Run): string {
  return `row ${ends.at(-1)!.position + 1}${name === null ? "" : ` (${name})`}`;
}

/** Throws where a thinning is known to be lost, or steps cannot be checked for one. Warns of overwritten rows. */
export function requireWhole({ gaps }: Trajectory, run: Run, call: string, warnings: Set<string>): void {
  for (const { kind, age } of gaps) {
    const start = `${call} cannot account for the thinnings of ${runPhrase(run)}`;
    if (kind === "dropped") {
      throw new GystError(
        `${start}: steps before age ${age} were not kept, and the model could not repeat them from the rows that are ` +
          "left. Grow it again keeping every step, without every, intermediate: false or overwrite.",
      );
    }
    if (kind === "undated") {
      throw new GystError(
        `${start}: the row at age ${age} reports one, but the row that was thinned has been overwritten or removed, ` +
          "so the age of the cut is unknown. Grow it again without overwrite.",
      );
    }
    warnings.add(`Rows before age ${age} were overwritten or removed. A thinning or treatment there is not counted.`);
  }
}
