// The record of how a session came to be. It is kept apart from the rows, so it outlives rows that were overwritten.
import type { Description } from "../../shared/description.js";
import type { Label, ViewName } from "../../shared/types.js";

/**
 * Where a step's rows came from. A *unit* is one input row (Stand view) or block. Its output is consecutive: rows or
 * blocks that each came from the one before, the first from the unit itself. Offsets count from the step's `firstId`.
 */
export interface Descent {
  readonly from: ViewName;
  /** The ids of each unit's input rows, as `[start, end)` pairs. */
  readonly sources: Uint32Array;
  /** The index in `sources` after each unit's pairs. Absent when every unit has one pair. */
  readonly sourceEnds?: Uint32Array;
  /** The offset after each unit's output. A unit may have none. */
  readonly outputEnds: Uint32Array;
  /** For output in blocks, the offset of the blank line that comes before each block. */
  readonly blockStarts?: Uint32Array;
  /** For `grow`: each unit's index into `STOPS`. */
  readonly stops?: Uint8Array;
  /** For `vary`: unit `u` has label `u % labels.length`. */
  readonly labels?: readonly Label[];
}

export interface Step {
  readonly action: NonNullable<Description["step"]>;
  /** The view that it changed. */
  readonly view: ViewName;
  /** What was done, in words: "grow 2 rows to age 25". */
  readonly text: string;
  /** The ids that it gave out. */
  readonly firstId: number;
  readonly count: number;
  /** For `grow`, its aim in words: "to age 25", "to the highest mai", "for 10 steps". */
  readonly goal?: string;
  /** For `grow`: it kept only some of its steps. */
  readonly sparse?: true;
  /** For `enter` with text, that text. */
  readonly table?: string;
  /**
   * For `enter` with text, the line of `table` (from 0) behind each id, or -1 for a blank line added between blocks.
   */
  readonly tableLines?: Int32Array;
  readonly descent?: Descent;
}
