// The grow loop: takes one unit through its calls, and decides when it stops and which steps stay.
import type { Lines } from "../store/chunk.js";
import { LineBuffer } from "../store/lines.js";
import { NumberList } from "../store/ranges.js";
import { WORK_BYTES } from "./buffers.js";
import type { Caller, Host } from "./caller.js";
import { Decoder } from "./codec/decode.js";
import { Encoder } from "./codec/encode.js";
import { OutputFault } from "./codec/layout.js";
import { MARKER, STOPS, type Task } from "./protocol.js";

const [DONE, REACHED, ALREADY, BEST, LIMIT, REFUSED, EMPTY] = STOPS.keys();
const { step: STEP, inSummary: IN_SUMMARY } = MARKER;

/** The output has outgrown the room that the batch was given. */
export class OutOfRoom extends Error {}

function requireOneLine(lines: number): void {
  if (lines === 1) return;
  const found = lines === 0 ? "nothing" : `${lines} lines`;
  throw new OutputFault(`returned ${found}, where the Stand view takes one line. The model must write exactly one.`);
}

export class Projection {
  /** The offset of the blank line before each block of output. */
  readonly blockStarts = new NumberList();
  /** The return code of the last refusal. */
  code = 0;
  private readonly caller: Caller;
  private readonly encoder: Encoder;
  private readonly decoder: Decoder;
  private readonly summary?: { caller: Caller; line: LineBuffer; decoder: Decoder };
  private readonly bestWork = new Uint8Array(WORK_BYTES);
  private readonly savedWork = new Uint8Array(WORK_BYTES);
  /** -1 where smaller is the aim, so that one comparison serves both directions. */
  private readonly sign: number;
  /** The blank lines before each call's output. */
  private readonly gap: number;

  constructor(
    private readonly host: Host,
    private readonly task: Task,
    private readonly out: LineBuffer,
    /** The most lines that `out` may hold. */
    public room: number,
    private readonly marker: Int32Array,
  ) {
    const { summary, kind } = task.goal;
    this.caller = host.caller(task.entryPoint);
    this.encoder = new Encoder(task.from);
    this.decoder = new Decoder(task.to, out);
    this.sign = kind === "downTo" || kind === "minimize" ? -1 : 1;
    this.gap = task.returnsBlock ? 1 : 0;
    if (summary) {
      const line = new LineBuffer(summary.layout);
      this.summary = { caller: host.caller(summary.entryPoint), line, decoder: new Decoder(summary.layout, line) };
    }
  }

  /** Projects lines `from` to `to` of the input, adds the kept steps to the output, and returns why it stopped. */
  run(input: Lines, from: number, to: number): number {
    const { caller, encoder, out, marker, gap } = this;
    const { kind, steps, every } = this.task.goal;
    const { work } = this.host.buffers;
    const toValue = kind === "to" || kind === "downTo";
    const toBest = kind === "maximize" || kind === "minimize";
    const target = this.task.goal.value * this.sign;
    marker[STEP] = marker[IN_SUMMARY] = this.code = 0;

    let best = toValue || toBest ? this.measure(input, from, to) : NaN;
    if (this.code !== 0) return REFUSED;
    if (toValue && best >= target) return ALREADY;
    if (toBest) this.bestWork.set(work);
    // The best step's lines, and whether they stay even if a better one comes. To begin with it is the input.
    let bestStart = out.length;
    let bestEnd = out.length;
    let bestStays = true;

    let stop = kind === "for" ? DONE : LIMIT;
    let start = out.length;
    let lastStays = true;
    let untilKept = every;
    caller.load(encoder, input, from, to);
    for (let step = 1; step <= steps; step++) {
      if ((this.code = caller.call()) !== 0) {
        stop = REFUSED;
        break;
      }
      const previous = start;
      start = out.length;
      const ready = this.collect();
      if (out.length === start) {
        stop = EMPTY;
        break;
      }
      if (!lastStays) {
        this.drop(previous, start);
        start = previous;
      }
      marker[STEP] = step;
      lastStays = --untilKept === 0;
      if (lastStays) untilKept = every;

      if (toValue || toBest) {
        const value = this.measure(out, start + gap, out.length);
        if (this.code !== 0) stop = REFUSED;
        else if (toValue && value >= target) stop = REACHED;
        else if (toBest && value < best) stop = BEST;
        if (stop !== LIMIT) break;
        if (toBest && value === value && value !== best) {
          if (!bestStays) {
            this.drop(bestStart, bestEnd);
            start -= bestEnd - bestStart;
          }
          best = value;
          bestStart = start;
          bestEnd = out.length;
          bestStays = lastStays;
          lastStays = true;
          this.bestWork.set(work);
        }
      }
      if (step < steps && (!ready || this.summary)) caller.load(encoder, out, start + gap, out.length);
    }
    if (toBest && best === best) {
      this.drop(bestEnd, out.length);
      work.set(this.bestWork);
    }
    return stop;
  }

  /** Adds one call's output. Returns whether the data buffer can go straight into the next call. */
  private collect(): boolean {
    const { out, gap } = this;
    const start = out.length;
    if (gap > 0) out.add([]);
    const ready = this.caller.collect(this.decoder);
    if (gap === 0) requireOneLine(out.length - start);
    else if (out.length === start + gap) out.length = start;
    else this.blockStarts.push(start);
    if (out.length > this.room) throw new OutOfRoom();
    return ready;
  }

  /** Takes whole steps out of the output. */
  private drop(from: number, to: number): void {
    this.out.cut(from, to);
    const { blockStarts } = this;
    const { items, length } = blockStarts;
    let kept = length;
    while (kept > 0 && items[kept - 1] >= from) kept--;
    for (let i = kept; i < length; i++) if (items[i] >= to) items[kept++] = items[i] - (to - from);
    blockStarts.length = kept;
  }

  /** The goal's column over some lines, signed so that larger is nearer the aim; NaN if it is blank. */
  private measure(lines: Lines, from: number, to: number): number {
    if (this.summary) return this.summarize(lines, from, to);
    const { column } = this.task.goal;
    const { width } = this.out;
    let largest = NaN;
    for (let line = from; line < to; line++) {
      const value = lines.cells[line * width + column] * this.sign;
      if (value > largest || largest !== largest) largest = value;
    }
    return largest;
  }

  /** Looking at a block's summary is not one of the user's steps, so it leaves the work string as it was. */
  private summarize(lines: Lines, from: number, to: number): number {
    const { caller, line, decoder } = this.summary!;
    const { work } = this.host.buffers;
    this.marker[IN_SUMMARY] = 1;
    this.savedWork.set(work);
    caller.load(this.encoder, lines, from, to);
    this.code = caller.call();
    work.set(this.savedWork);
    if (this.code !== 0) return NaN;
    line.length = 0;
    caller.collect(decoder);
    requireOneLine(line.length);
    this.marker[IN_SUMMARY] = 0;
    return line.cells[this.task.goal.column] * this.sign;
  }
}
