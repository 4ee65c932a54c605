// Calls of the model on many stands that belong to no session.
import { ONE_CALL, planSideCalls, type Aim } from "../../engine/actions/plan.js";
import { runPlan } from "../../engine/actions/run.js";
import { NOTICE_LENGTH, STOPS, type BatchOutput } from "../../engine/host/protocol.js";
import { StandList } from "../../engine/session/stand-list.js";
import type { SessionState } from "../../engine/session/state.js";
import { copyRows } from "../../engine/store/copy.js";
import { LineBuffer } from "../../engine/store/lines.js";
import { firstAbove } from "../../engine/store/ranges.js";
import { filledPositions, segmentsOf, viewOf } from "../../engine/store/view.js";
import { rolesOf } from "../../shared/roles.js";

/** Rows or blocks by number. The lines of stand `i` run from `starts[i]` to `ends[i]`. */
export class Stands {
  readonly starts: Int32Array;
  readonly ends: Int32Array;

  constructor(
    readonly lines: LineBuffer,
    count: number,
  ) {
    [this.starts, this.ends] = [new Int32Array(count), new Int32Array(count)];
  }

  /** A plot's value: the first that any of its lines has. */
  value(stand: number, column: number): number {
    const { cells, width } = this.lines;
    let value = NaN;
    for (let line = this.starts[stand]; line < this.ends[stand] && column >= 0 && value !== value; line++)
      value = cells[line * width + column];
    return value;
  }

  set(stand: number, column: number, value: number): void {
    for (let line = this.starts[stand]; line < this.ends[stand]; line++)
      this.lines.cells[line * this.lines.width + column] = value;
  }

  /** The same stands, which stay as they are when these are replaced. */
  copy(): Stands {
    const copy = new Stands(this.lines, this.starts.length);
    copy.starts.set(this.starts);
    copy.ends.set(this.ends);
    return copy;
  }
}

export interface Call {
  readonly action: "ini" | "grow";
  /** The stands to call the model on. */
  readonly which: readonly number[];
  /** Grow each until a column reaches its own value. `before` is given the step before one that went beyond it. */
  readonly until?: { column: number; values: Float64Array; before: Stands };
}

const MOST_STEPS = 2000;

/** Calls the model, and keeps what it refuses and remarks. */
export class Calls {
  /** Why each stand that failed did so. */
  readonly causes = new Map<number, string>();
  /** The model's warnings by their code, each with the values that it was about. */
  readonly remarks = new Map<number, Set<string>>();

  constructor(
    private state: SessionState,
    readonly stands: Stands,
    /** The number by which a message names a stand's row. */
    private readonly rowOf: (stand: number) => number,
  ) {}

  /** Replaces each stand with what the model makes of it. */
  run({ action, which, until }: Call): void {
    if (which.length === 0) return;
    const { state, stands } = this;
    const view = state.active;
    const input = new LineBuffer(stands.lines.columns);
    input.texts = stands.lines.texts;
    const firstLines = which.map((stand) => {
      if (view !== "stand") input.add([]);
      const first = input.length;
      input.addLines(stands.lines, stands.starts[stand], stands.ends[stand]);
      return first;
    });
    const rows = viewOf(segmentsOf([input.toChunk()], 0, false));
    const rowNumber = (position: number): number => this.rowOf(which[firstAbove(firstLines, position) - 1]);
    const units = new StandList(rows, rolesOf(state.model, view), filledPositions(rows), { rowNumber });
    const aim: Aim = until
      ? { goal: { kind: "to", steps: MOST_STEPS, every: 1, column: until.column, value: 0 }, text: "" }
      : ONE_CALL;
    const plan = planSideCalls(state, action, units, aim);
    const particulars =
      until && ((first: number, count: number) => ({ targets: until.values.slice(first, first + count) }));
    const { work } = runPlan(
      state,
      { ...plan, particulars },
      (output, first) => this.take(output, first, which, until),
      false,
    );
    this.state = { ...state, work };
  }

  private take(output: BatchOutput, first: number, which: readonly number[], until: Call["until"]): void {
    const { stands, state } = this;
    const { outputEnds, blockStarts, notices, stops, remarks } = output;
    for (const { code, value, times } of remarks) {
      if (times > 0) this.remarks.set(code, (this.remarks.get(code) ?? new Set<string>()).add(value));
    }
    for (let i = 0; i < notices.length; i += NOTICE_LENGTH) {
      const [stand, stop, code] = [which[first + notices[i]], STOPS[stops[notices[i]]], notices[i + 2] | 0];
      if (stop === "refused") this.causes.set(stand, `The model refused it (code ${code}): ${this.textOf(code)}`);
      if (stop === "empty") this.causes.set(stand, "The model returned no rows for it.");
      if (stop === "limit") this.causes.set(stand, `The model did not reach the later visit in ${MOST_STEPS} steps.`);
    }
    const rows = viewOf(segmentsOf([output.chunk], 0, true));
    const gap = state.active === "stand" ? 0 : 1;
    /** Gives a stand the step that ends at a line, and returns where that step starts. */
    const keep = (into: Stands, stand: number, end: number): number => {
      const start = gap === 0 ? end - 1 : blockStarts[firstAbove(blockStarts, end - 1) - 1];
      into.starts[stand] = stands.lines.length;
      copyRows(rows, start + gap, end, stands.lines);
      into.ends[stand] = stands.lines.length;
      return start;
    };
    outputEnds.forEach((end, unit) => {
      const [stand, top] = [which[first + unit], unit === 0 ? 0 : outputEnds[unit - 1]];
      if (end === top || this.causes.has(stand)) return;
      if (until) [until.before.starts[stand], until.before.ends[stand]] = [stands.starts[stand], stands.ends[stand]];
      const start = keep(stands, stand, end);
      if (until && start > top && stands.value(stand, until.column) > until.values[first + unit])
        keep(until.before, stand, start);
    });
  }

  textOf(code: number): string {
    const { errors, name } = this.state.model;
    return errors.get(code) ?? `${name}.err has no message for it.`;
  }
}
