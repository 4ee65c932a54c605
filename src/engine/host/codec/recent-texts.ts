// A stand keeps its name from step to step, so each text of a model's output is first compared with its column's last.
import type { Texts } from "../../store/texts.js";

/** The words of a text that the compiled reader compares. The byte that ends the field is among them. */
const WORDS = 4;

/** A column's slots hold its text's length (0 if it has none, or too long a one), its code, its words and their masks. */
const [LENGTH, CODE, FIRST_WORD, FIRST_MASK, SLOTS] = [0, 1, 2, 2 + WORDS, 2 + 2 * WORDS];

/** How far the readers may look past the start of a field. */
export const LOOK_AHEAD = 4 * WORDS;

export class RecentTexts {
  readonly slots: Int32Array;
  private pool?: Texts;

  constructor(width: number) {
    this.slots = new Int32Array(width * SLOTS);
  }

  static slotsOf(column: number): { length: number; code: number; words: number; masks: number } {
    const at = column * SLOTS;
    return { length: at + LENGTH, code: at + CODE, words: at + FIRST_WORD, masks: at + FIRST_MASK };
  }

  /** Codes belong to one pool, so those of another are forgotten. */
  serve(pool: Texts): void {
    if (pool === this.pool) return;
    this.slots.fill(0);
    this.pool = pool;
  }

  /** The code of the column's last text, or 0. */
  codeIn(column: number): number {
    return this.slots[column * SLOTS + CODE];
  }

  remember(column: number, data: DataView, start: number, end: number, code: number): void {
    const { slots } = this;
    const at = column * SLOTS;
    slots[at + CODE] = code;
    slots[at + LENGTH] = end - start < LOOK_AHEAD ? end - start : 0;
    for (let i = 0, left = end - start + 1; i < WORDS; i++, left -= 4) {
      slots[at + FIRST_WORD + i] = data.getInt32(start + 4 * i, true);
      slots[at + FIRST_MASK + i] = left >= 4 ? -1 : left > 0 ? (1 << (left << 3)) - 1 : 0;
    }
  }
}
