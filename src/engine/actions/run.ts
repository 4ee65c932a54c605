// Running a plan: the calls of the model, in batches.
import type { GystError } from "../errors.js";
import type { Job } from "../host/job.js";
import { runInProcesses } from "../host/pool.js";
import type { BatchOutput } from "../host/protocol.js";
import { rowLimit, tooManyRows } from "../limits.js";
import { runFunctions } from "../model/functions.js";
import type { SessionState } from "../session/state.js";
import { LineBuffer } from "../store/lines.js";
import { RangesBuilder, type Ranges } from "../store/ranges.js";
import { Reports } from "./notices.js";
import type { Plan } from "./plan.js";

export interface Outcome {
  work: Uint8Array;
  warnings: string[];
  /** The units that were refused, or came back empty, on their first call. */
  dropped: Ranges;
}

/** Runs the model, and gives each batch's output to `sink`, in order. `stored` is false if the sink keeps nothing. */
export function runPlan(
  state: SessionState,
  { task, aim, units, to }: Plan,
  sink: (output: BatchOutput, firstUnit: number) => void,
  stored: boolean,
): Outcome {
  const { model } = state;
  const reports = new Reports(model, task.entryPoint, aim, units);
  const dropped = new RangesBuilder();
  const remedy =
    "Keep fewer steps (every: 5, or intermediate: false), select fewer rows, or write a file with gyst run.";
  const full = (): GystError => tooManyRows(task.entryPoint, task.to.length, remedy);
  let room = rowLimit(task.to.length) - (stored ? state.views[to].length : 0);
  const { kind, steps, every } = task.goal;
  const keptSteps = kind === "for" && every > 0 ? Math.ceil(steps / every) : 1;
  if ((stored ? units.count : 1) * keptSteps > room) throw full();

  let { work } = state;
  let next = 0;
  const input = new LineBuffer(task.from);
  const job: Job = {
    task,
    unitCount: units.count,
    take(count) {
      input.clear();
      const unitEnds = new Uint32Array(count);
      units.copyTo(input, next, count);
      for (let i = 0, lines = 0; i < count; i++, next++) unitEnds[i] = lines += units.end(next) - units.start(next);
      const cells = input.cells.subarray(0, input.length * input.width);
      return { input: { cells, texts: input.texts.finish() }, unitEnds };
    },
    batchOf: (taken) => ({ ...taken, task, work, room }),
    accept(output, firstUnit) {
      if (stored && (room -= output.chunk.length) < 0) throw full();
      if (!model.independentRows) work = output.work.slice();
      reports.note(output, firstUnit, (unit) => void dropped.add(unit));
      sink(output, firstUnit);
    },
    errorFor: (fault) => (fault.kind === "full" ? full() : reports.errorFor(fault)),
    interruptedAt: (position) => reports.interruptedAt(position),
  };

  const { code } = model;
  if (code.kind === "functions") runFunctions(job, model, code.functions);
  if (code.kind === "library") {
    runInProcesses(job, { path: code.path, bytes: code.bytes, hash: model.hashes.library }, model.independentRows);
  }
  return { work, warnings: reports.warnings(), dropped: dropped.finish() };
}
