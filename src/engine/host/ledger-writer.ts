// Keeps the input and the output of each call that used a treatment or made a cut, whatever becomes of its step.
import type { Lines } from "../store/chunk.js";
import { LineBuffer } from "../store/lines.js";
import { NumberList } from "../store/ranges.js";
import type { BatchOutput, Task } from "./protocol.js";

export class LedgerWriter {
  /** The offset in the batch's output of the first kept step from each call on. */
  readonly anchors = new NumberList();
  private readonly lineEnds = new NumberList();
  private readonly lines: LineBuffer;
  private readonly treatments: Int32Array;
  private readonly removals: Int32Array;
  /** The lines that have already left `out`. */
  drained = 0;

  constructor(
    { watch }: Task,
    private readonly out: LineBuffer,
  ) {
    this.lines = new LineBuffer(out.columns);
    this.lines.texts = out.texts;
    this.treatments = Int32Array.from(watch?.treatments ?? []);
    this.removals = Int32Array.from(watch?.removals ?? []);
  }

  /** After a call on lines `from` to `to` of `input`, whose output is the rest of `out` after `gap` lines from `start`. */
  note(input: Lines, from: number, to: number, start: number, gap: number): void {
    const { out, lines, treatments, removals } = this;
    const { width, cells } = out;
    let eventful = false;
    for (let at = (start + gap) * width, end = out.length * width; at < end; at += width) {
      for (let i = 0; i < removals.length; i++) if (cells[at + removals[i]] > 0) eventful = true;
    }
    for (let at = from * width, given = input.cells; at < to * width; at += width) {
      for (let i = 0; i < treatments.length; i++) {
        const cell = given[at + treatments[i]];
        if (cell === cell && cell !== 0 && !cells[(start + gap) * width + treatments[i]]) eventful = true;
      }
    }
    if (!eventful) return;
    this.anchors.push(this.drained + start);
    lines.addLines(input, from, to);
    this.lineEnds.push(lines.length);
    lines.addLines(out, start + gap, out.length);
    this.lineEnds.push(lines.length);
  }

  /** Follows lines `from` to `to` being taken out of `out`. Calls with no kept step after them are no part of the run. */
  dropped(from: number, to: number): void {
    const { anchors, lineEnds, drained } = this;
    const { items } = anchors;
    for (let i = anchors.length - 1; i >= 0 && items[i] >= drained + from; i--) {
      items[i] = Math.max(drained + from, items[i] - (to - from));
      if (items[i] < drained + this.out.length) continue;
      anchors.length--;
      lineEnds.length -= 2;
      this.lines.length = lineEnds.length > 0 ? lineEnds.items[lineEnds.length - 1] : 0;
    }
  }

  get length(): number {
    return this.lines.length;
  }

  finish(): BatchOutput["ledger"] {
    if (this.anchors.length === 0) return undefined;
    return { chunk: this.lines.toChunk(), anchors: this.anchors.finish(), lineEnds: this.lineEnds.finish() };
  }
}
