// Keeps the input and the output of each call that used a treatment or made a cut, whatever becomes of its step.
import { LineBuffer } from "../store/lines.js";
import { NumberList } from "../store/ranges.js";
import { columnSet, type ColumnSet, type OutputLines, type ScaledLines } from "./codec/scaled-lines.js";
import type { BatchOutput, Task } from "./protocol.js";

export class LedgerWriter {
  /** The offset in the batch's output of the first kept step from each call on. */
  readonly anchors = new NumberList();
  private readonly lineEnds = new NumberList();
  private readonly lines: LineBuffer;
  private readonly treatments: readonly number[];
  private readonly removals: readonly number[];
  private readonly treatmentSet: ColumnSet;
  private readonly removalSet: ColumnSet;
  /** The lines that have already left `out`. */
  drained = 0;

  constructor(
    { watch }: Task,
    private readonly out: OutputLines,
  ) {
    this.lines = new LineBuffer(out.layout);
    this.lines.texts = out.texts;
    this.treatments = watch?.treatments ?? [];
    this.removals = watch?.removals ?? [];
    this.treatmentSet = columnSet(out.width, this.treatments);
    this.removalSet = columnSet(out.width, this.removals);
  }

  /**
   * After a call on lines `from` to `to` of `input`, whose output is the rest of `out` after `gap` lines from `start`.
   * Returns whether it was kept.
   */
  note(input: ScaledLines, from: number, to: number, start: number, gap: number): boolean {
    const { out } = this;
    const isEventful =
      (out.usesAny(this.removalSet) && this.reportsCut(start + gap)) ||
      (input.usesAny(this.treatmentSet) && this.usedTreatment(input, from, to, start + gap));
    if (!isEventful) return false;
    this.anchors.push(this.drained + start);
    this.keep(input, from, to);
    this.keep(out, start + gap, out.length);
    return true;
  }

  /** Corrects a cell in every line of the input that was last kept. */
  amendInput(column: number, value: number): void {
    const { items, length } = this.lineEnds;
    const { cells, width } = this.lines;
    for (let line = length > 2 ? items[length - 3] : 0; line < items[length - 2]; line++)
      cells[line * width + column] = value;
  }

  private reportsCut(first: number): boolean {
    const { out, removals } = this;
    for (let line = first; line < out.length; line++) {
      for (let i = 0; i < removals.length; i++) if (out.get(line, removals[i]) > 0) return true;
    }
    return false;
  }

  /** A model shows that it has used a treatment by clearing its cell. */
  private usedTreatment(input: ScaledLines, from: number, to: number, firstOutput: number): boolean {
    const { out, treatments } = this;
    for (let line = from; line < to; line++) {
      for (let i = 0; i < treatments.length; i++) {
        if (input.get(line, treatments[i]) && !out.get(firstOutput, treatments[i])) return true;
      }
    }
    return false;
  }

  private keep(source: ScaledLines, from: number, to: number): void {
    const { lines } = this;
    const { layout, texts, width } = source;
    let at = lines.open(to - from);
    for (let line = from; line < to; line++) {
      for (let column = 0; column < width; column++) {
        const cell = source.get(line, column);
        const isForeign = texts !== lines.texts && layout[column].type === "char";
        lines.cells[at++] = isForeign ? lines.texts.codeFrom(texts, cell) : cell;
      }
    }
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
