// The grow loop: takes one unit through its calls, and decides when it stops and which steps stay.
import { roundDecimal } from "../../shared/decimal.js";
import type { EntryPoint } from "../../shared/types.js";
import { NumberList } from "../store/ranges.js";
import { WORK_BYTES } from "./buffers.js";
import type { Caller, Host } from "./caller.js";
import { Decoder } from "./codec/decode.js";
import { Encoder } from "./codec/encode.js";
import { OutputFault, type Layout } from "./codec/layout.js";
import { outputLines, type OutputLines, type ScaledLines } from "./codec/scaled-lines.js";
import { LedgerWriter } from "./ledger-writer.js";
import { MARKER, STOPS, type Batch, type Task } from "./protocol.js";
import { Remarks } from "./remarks.js";
import { Schedule, type StandRow } from "./schedule.js";
import { Shocks } from "./shocks.js";

const [DONE, REACHED, ALREADY, BEST, LIMIT, REFUSED, EMPTY] = STOPS.keys();
const { step: STEP, inSummary: IN_SUMMARY } = MARKER;

/** The output has outgrown the room that the batch was given. */
export class OutOfRoom extends Error {}

function requireOneLine(lines: number): void {
  if (lines === 1) return;
  const found = lines === 0 ? "nothing" : `${lines} lines`;
  throw new OutputFault(`returned ${found}, where the Stand view takes one line. The model must write exactly one.`);
}

/** An entry point that is called only to look at a stand, and the lines that it last gave. */
interface Aside {
  caller: Caller;
  lines: OutputLines;
  decoder: Decoder;
}

export class Projection {
  /** The offset of the blank line before each block of output. */
  readonly blockStarts = new NumberList();
  /** The return code of the last refusal. */
  code = 0;
  readonly ledger: LedgerWriter;
  readonly schedule?: Schedule;
  readonly remarks = new Remarks();
  private readonly task: Task;
  private readonly targets?: Float64Array;
  private readonly shocks?: Shocks;
  private readonly caller: Caller;
  /** Whether the data buffer holds the next call's input. */
  private loaded = false;
  private readonly encoder: Encoder;
  private readonly decoder: Decoder;
  private readonly summary?: Aside;
  private readonly refresh?: Aside;
  private readonly dating?: Aside;
  /** The Stand row of the refreshed input, for the triggers of the first step. */
  private firstStand?: StandRow;
  private readonly bestWork = new Uint8Array(WORK_BYTES);
  private readonly savedWork = new Uint8Array(WORK_BYTES);
  private readonly stepWork = new Uint8Array(WORK_BYTES);
  /** -1 where smaller is the aim, so that one comparison serves both directions. */
  private readonly sign: number;
  /** The blank lines before each call's output. */
  private readonly gap: number;

  constructor(
    private readonly host: Host,
    batch: Batch,
    private readonly out: OutputLines,
    /** The most lines that `out` may hold. */
    public room: number,
    private readonly marker: Int32Array,
  ) {
    const { task } = batch;
    const { summary } = task;
    const { kind } = task.goal;
    this.task = task;
    this.ledger = new LedgerWriter(task, out);
    this.targets = batch.particulars?.targets;
    if (batch.particulars?.shocks) this.shocks = new Shocks(batch.particulars.shocks, task);
    if (batch.regimes)
      this.schedule = new Schedule(
        batch,
        out,
        (lines, from, to) => (lines !== out && this.firstStand) || this.standOf(lines, from, to),
      );
    this.caller = host.caller(task.entryPoint);
    this.encoder = new Encoder(task.from);
    this.decoder = new Decoder(task.to, out);
    this.sign = kind === "downTo" || kind === "minimize" ? -1 : 1;
    this.gap = task.returnsBlock ? 1 : 0;
    const aside = (entryPoint: EntryPoint, layout: Layout): Aside => {
      const lines = outputLines(layout);
      return { caller: host.caller(entryPoint), lines, decoder: new Decoder(layout, lines) };
    };
    if (summary) this.summary = aside(summary.entryPoint, summary.layout);
    if (task.refresh) this.refresh = aside(task.refresh, task.from);
    if (task.dating) this.dating = aside(task.dating.entryPoint, task.from);
  }

  /** Projects a unit's lines, adds the kept steps to the output, and returns why it stopped. */
  run(input: ScaledLines): number {
    let from = 0;
    let to = input.length;
    const { out, marker, gap, schedule, shocks } = this;
    const { goal, watch } = this.task;
    const { kind, steps, every } = goal;
    const { work } = this.host.buffers;
    const toValue = kind === "to" || kind === "downTo";
    const toBest = kind === "maximize" || kind === "minimize";
    const target = (this.targets?.[marker[MARKER.unit]] ?? goal.value) * this.sign;
    shocks?.begin();
    marker[STEP] = marker[IN_SUMMARY] = this.code = 0;

    let best = toValue || toBest ? this.measure(input, from, to) : NaN;
    if (this.code !== 0) return REFUSED;
    this.firstStand = undefined;
    if (this.refresh && (best === best || schedule)) {
      const { lines } = this.refresh;
      if (this.look(this.refresh, input, from, to)) {
        if (best === best) best = this.measure(lines, 0, lines.length);
        const stand = schedule && this.standOf(lines, 0, lines.length);
        const cells = stand && (this.summary?.lines ?? lines).layout.map((_, column) => stand(column));
        this.firstStand = cells && ((column) => cells[column]);
      }
      this.code = marker[IN_SUMMARY] = 0;
    }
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
    let lines = input;
    this.loaded = false;
    for (let step = 0; step < steps;) {
      if (schedule?.treat(lines, from, to)) {
        this.loaded = false;
        // The row that was treated is worth seeing, as it would be if the treatment had been typed into it.
        if (every > 0) lastStays = true;
        if (every > 0 && bestStart === start) bestStays = true;
      }
      const previous = start;
      start = out.length;
      const isWhole = this.code === 0 && (schedule ? this.scheduledCall(lines, from, to) : this.call(lines, from, to));
      if (out.length === start) {
        stop = this.code === 0 ? EMPTY : REFUSED;
        break;
      }
      if (shocks?.apply(out)) this.loaded = false;
      if (watch && this.ledger.note(lines, from, to, start, gap) && lines === input) this.date(input, start + gap);
      if (!lastStays) {
        this.drop(previous, start);
        start = previous;
      }
      if (isWhole) step++;
      marker[STEP] = step || 1;
      lastStays = isWhole && --untilKept === 0;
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
      lines = out;
      from = start + gap;
      to = out.length;
    }
    if (toBest && best === best) {
      this.drop(bestEnd, out.length);
      work.set(this.bestWork);
    }
    return stop;
  }

  /** Calls the model, and adds its output, if it gives any. */
  private call(lines: ScaledLines, from: number, to: number): true {
    const { caller, out, gap } = this;
    if (!this.loaded) caller.load(this.encoder, lines, from, to);
    this.code = caller.call();
    const said = this.host.library.remarks?.();
    if (said) this.remarks.note(said, this.marker[MARKER.unit], this.code, lines !== out);
    if (this.code !== 0) return true;
    const start = out.length;
    if (gap > 0) out.open();
    this.loaded = caller.collect(this.decoder);
    if (gap === 0) requireOneLine(out.length - start);
    else if (out.length === start + gap) out.cut(start, out.length);
    else this.blockStarts.push(start);
    if (out.length + this.ledger.length > this.room) throw new OutOfRoom();
    return true;
  }

  /**
   * A call that does not pass the age of a treatment. Only the model knows how long its step is, so one that went too
   * far is made again, shorter. Returns false if the step is not over yet.
   */
  private scheduledCall(lines: ScaledLines, from: number, to: number): boolean {
    const now = this.schedule!.ageOf(lines, from, to);
    const stopAt = this.schedule!.nextStop(now);
    return stopAt === Infinity ? this.call(lines, from, to) : this.callUpTo(stopAt, now, lines, from, to);
  }

  private callUpTo(stopAt: number, now: number, lines: ScaledLines, from: number, to: number): boolean {
    const { out, gap } = this;
    const schedule = this.schedule!;
    const { work } = this.host.buffers;
    const column = this.task.timing!.step;
    const start = out.length;
    const setStep = (among: ScaledLines, first: number, end: number, length: (line: number) => number): void => {
      for (let line = first; line < end; line++) among.set(line, column, length(line - first));
      this.loaded = false;
    };
    const again = (): void => {
      this.drop(start, out.length);
      work.set(this.stepWork);
      this.call(lines, from, to);
    };
    this.stepWork.set(work);
    this.call(lines, from, to);
    const reached = schedule.ageOf(out, start + gap, out.length);
    const shorter = roundDecimal(stopAt - now, this.task.from[column].decimals);
    // A model with a last age refuses a whole step that a short one would fit in.
    if ((reached > stopAt || this.code !== 0) && shorter > 0) {
      const usual = Float64Array.from({ length: to - from }, (_, line) => lines.get(from + line, column));
      setStep(lines, from, to, () => shorter);
      again();
      setStep(lines, from, to, (line) => usual[line]);
      if (this.code !== 0) again();
      else {
        setStep(out, start + gap, out.length, () => usual.find((length) => length === length) ?? NaN);
        if (schedule.resumeAt === Infinity && reached > stopAt) schedule.resumeAt = reached;
      }
    }
    return !(schedule.ageOf(out, start + gap, out.length) < schedule.resumeAt && schedule.resumeAt < Infinity);
  }

  /** A model may start a stand later than its row says, and a treatment in that row is then made at the later age. */
  private date(input: ScaledLines, firstOutput: number): void {
    if (!this.dating) return;
    const { age } = this.task.dating!;
    const [stated, reached] = [input.get(0, age), this.out.get(firstOutput, age)];
    if (reached !== reached || reached - stated <= 1) return;
    const { lines } = this.dating;
    const started = this.look(this.dating, input, 0, input.length) && lines.length > 0 ? lines.get(0, age) : NaN;
    this.code = 0;
    if (started < reached && started !== stated) this.ledger.amendInput(age, started);
  }

  /** Takes whole steps out of the output. */
  private drop(from: number, to: number): void {
    this.out.cut(from, to);
    this.ledger.dropped(from, to);
    const { blockStarts } = this;
    const { items, length } = blockStarts;
    let kept = length;
    while (kept > 0 && items[kept - 1] >= from) kept--;
    for (let i = kept; i < length; i++) if (items[i] >= to) items[kept++] = items[i] - (to - from);
    blockStarts.length = kept;
  }

  /** The goal's column over some lines, signed so that larger is nearer the aim; NaN if it is blank. */
  private measure(lines: ScaledLines, from: number, to: number): number {
    const { column, summed } = this.task.goal;
    if (summed) return (this.standOf(lines, from, to)?.(column) ?? NaN) * this.sign;
    let largest = NaN;
    for (let line = from; line < to; line++) {
      const value = lines.get(line, column) * this.sign;
      if (value > largest || largest !== largest) largest = value;
    }
    return largest;
  }

  /** Some lines as a Stand row. */
  private standOf(lines: ScaledLines, from: number, to: number): StandRow | undefined {
    if (!this.summary) return (column) => lines.get(from, column);
    this.marker[IN_SUMMARY] = 1;
    if (!this.look(this.summary, lines, from, to)) return undefined;
    const summed = this.summary.lines;
    requireOneLine(summed.length);
    this.marker[IN_SUMMARY] = 0;
    return (column) => summed.get(0, column);
  }

  /** Looking at a stand is not one of the user's steps, so it leaves the work string as it was. False if refused. */
  private look({ caller, lines, decoder }: Aside, input: ScaledLines, from: number, to: number): boolean {
    const { work } = this.host.buffers;
    this.loaded = false;
    this.savedWork.set(work);
    caller.load(this.encoder, input, from, to);
    this.code = caller.call();
    work.set(this.savedWork);
    if (this.code !== 0) return false;
    lines.clear();
    caller.collect(decoder);
    return true;
  }
}
