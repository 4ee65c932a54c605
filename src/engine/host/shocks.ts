// Residual errors inside the grow loop. Each changes a cell at the end of a step, so that later steps carry it on.
import { roundDecimal } from "../../shared/decimal.js";
import type { ScaledLines } from "./codec/scaled-lines.js";
import type { Task } from "./protocol.js";

/** The numbers in each shock: the age, the column, what to multiply the cell by, and what to add then. */
export const SHOCK_LENGTH = 4;

export class Shocks {
  private at = 0;
  private end = 0;

  constructor(
    /** For each unit, how many shocks it has, and then those in order of age. */
    private readonly numbers: Float64Array,
    private readonly task: Task,
  ) {}

  /** Takes up the next unit's shocks. */
  begin(): void {
    this.at = this.end + 1;
    this.end = this.at + this.numbers[this.end] * SHOCK_LENGTH;
  }

  /** Changes the last line, a Stand row, by the shocks that are due, and returns whether there were any. */
  apply(lines: ScaledLines): boolean {
    const { numbers, task } = this;
    const line = lines.length - 1;
    const first = this.at;
    for (; this.at < this.end && numbers[this.at] <= lines.get(line, task.timing!.clock); this.at += SHOCK_LENGTH) {
      const column = numbers[this.at + 1];
      const value = lines.get(line, column) * numbers[this.at + 2] + numbers[this.at + 3];
      if (value === value) lines.set(line, column, roundDecimal(value, task.to[column].decimals));
    }
    return this.at > first;
  }
}
