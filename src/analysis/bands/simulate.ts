// Grows one run once for each draw, and keeps only the Stand columns that are wanted.
import { canCall, planSideCalls, type Plan } from "../../engine/actions/plan.js";
import { runPlan } from "../../engine/actions/run.js";
import { NOTICE_LENGTH, STOPS, type BatchOutput, type Particulars } from "../../engine/host/protocol.js";
import { StandList } from "../../engine/session/stand-list.js";
import type { SessionState } from "../../engine/session/state.js";
import { SCALED_BLANK, type Chunk } from "../../engine/store/chunk.js";
import { LineBuffer } from "../../engine/store/lines.js";
import { sizeOf } from "../../engine/store/ranges.js";
import { filledPositions, segmentsOf, viewOf } from "../../engine/store/view.js";
import { rolesOf } from "../../shared/roles.js";
import { DrawnStands, type DrawnParameters, type Input } from "./draws.js";
import type { Errors } from "./residuals.js";

/** One unit of a plan to grow, with what is drawn for it. */
export interface Subject {
  readonly state: SessionState;
  readonly plan: Plan;
  readonly unit: number;
  readonly inputs: readonly Input[];
  readonly parameters?: DrawnParameters;
  readonly shocks?: Errors["shocks"];
}

/** Takes Stand rows, with the draw that each belongs to, or -1. */
type Sink = (rows: Chunk, draws: Int32Array) => void;

/** Blocks wait to be summed in lots of about this many rows. */
const LOT_ROWS = 200_000;

/** A column of a chunk as plain numbers, with NaN for a blank. */
export function numbersIn({ columns, scales, length }: Chunk, column: number): Float64Array {
  const values = columns[column];
  if (values instanceof Float64Array) return values;
  const [numbers, scale] = [new Float64Array(length), scales![column]];
  for (let row = 0; row < length; row++) numbers[row] = values[row] === SCALED_BLANK ? NaN : values[row] / scale;
  return numbers;
}

/** The draw of each of a batch's rows. */
function drawsOf({ chunk, outputEnds }: BatchOutput, drawOf: (unit: number) => number): Int32Array {
  const draws = new Int32Array(chunk.length);
  outputEnds.forEach((end, unit) => draws.fill(drawOf(unit), unit === 0 ? 0 : outputEnds[unit - 1], end));
  return draws;
}

export class Simulation {
  /** The code with which the model refused each draw that it did. */
  readonly refusals = new Map<number, number>();
  /** For each of the model's warnings, how many of the drawn starting rows had it. */
  readonly remarks = new Map<number, number>();
  private blocks: { chunk: Chunk; draws: number[] }[] = [];

  constructor(
    private readonly subject: Subject,
    private readonly sink: Sink,
  ) {}

  /** `steps` is about how many each draw will take. */
  run(draws: number, steps: number, report: (done: number) => void): void {
    const { state, plan, unit } = this.subject;
    const rows = sizeOf(plan.units.rangesOf(unit)) * (steps + 1);
    const lot = state.active === "stand" ? draws : Math.ceil(LOT_ROWS / rows);
    for (let first = 0; first < draws; first += lot) {
      const count = Math.min(lot, draws - first);
      this.start(first, count);
      this.grow(first, count);
      this.sum();
      report((first + count) / draws);
    }
  }

  private parametersOf(drawOf: (unit: number) => number): (first: number, count: number) => Particulars {
    const entries = Object.entries(this.subject.parameters?.values ?? {});
    return (first, count) => ({
      parameters: Object.fromEntries(
        entries.map(([name, values]) => [name, new Float64Array(count).map((_, i) => values[drawOf(first + i)])]),
      ),
    });
  }

  /** The starting rows, with their results worked out anew for what was drawn, and before any treatment. */
  private start(first: number, count: number): void {
    const { state, plan, unit, inputs } = this.subject;
    const units = new DrawnStands(plan.units, unit, inputs, first, count, plan.units.roles.all("treatment"));
    if (canCall(state, state.active, "ini")) {
      const own = planSideCalls(state, "ini", units);
      runPlan(
        state,
        { ...own, particulars: this.parametersOf((i) => first + i) },
        (output, at) => {
          for (const { code, times } of output.remarks) this.remarks.set(code, (this.remarks.get(code) ?? 0) + times);
          this.take(output, first + at);
        },
        false,
      );
      return;
    }
    const lines = new LineBuffer(plan.task.from);
    const draws = Array.from({ length: count }, (_, i) => first + i);
    for (let i = 0; i < count; i++) {
      if (state.active !== "stand") lines.add([]);
      units.copyTo(lines, i);
    }
    if (state.active === "stand") this.sink(lines.toChunk(), Int32Array.from(draws));
    else this.blocks.push({ chunk: lines.toChunk(), draws });
  }

  private grow(first: number, count: number): void {
    const { state, plan, unit, inputs, shocks } = this.subject;
    const { task, regimes } = plan;
    const timing = task.timing ?? { clock: plan.units.roles.clock, step: -1, fromZero: false };
    const parameters = this.parametersOf((i) => first + i);
    const own: Plan = {
      ...plan,
      // With nothing to watch, no ledger is kept.
      task: { ...task, timing, skip: true, watch: undefined, goal: { ...task.goal, every: 1 } },
      units: new DrawnStands(plan.units, unit, inputs, first, count),
      regimes: regimes && [regimes[unit % regimes.length]],
      particulars: (at, units) => ({ ...parameters(at, units), shocks: shocks?.(first + at, units) }),
    };
    runPlan(state, own, (output, at) => this.take(output, first + at), false);
  }

  private take(output: BatchOutput, first: number): void {
    const { chunk, notices, stops, blockStarts } = output;
    for (let i = 0; i < notices.length; i += NOTICE_LENGTH) {
      if (["refused", "empty"].includes(STOPS[stops[notices[i]]]))
        this.refusals.set(first + notices[i], notices[i + 2] | 0);
    }
    const draws = drawsOf(output, (unit) => first + unit);
    if (this.subject.state.active === "stand") this.sink(chunk, draws);
    else this.blocks.push({ chunk, draws: Array.from(blockStarts, (start) => draws[start]) });
  }

  private sum(): void {
    const { state } = this.subject;
    const draws = this.blocks.flatMap((some) => some.draws);
    const rows = viewOf(
      segmentsOf(
        this.blocks.map(({ chunk }) => chunk),
        0,
        true,
      ),
    );
    this.blocks = [];
    if (draws.length === 0) return;
    const units = new StandList(rows, rolesOf(state.model, state.active), filledPositions(rows));
    const plan = {
      ...planSideCalls(state, "stand", units),
      particulars: this.parametersOf((unit) => draws[unit]),
    };
    runPlan(
      state,
      plan,
      (output, first) =>
        this.sink(
          output.chunk,
          drawsOf(output, (unit) => draws[first + unit]),
        ),
      false,
    );
  }
}
