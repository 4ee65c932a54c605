// Running a plan: the calls of the model, in batches.
import type { GystError } from "../errors.js";
import type { Job } from "../host/job.js";
import { runInProcesses } from "../host/pool.js";
import type { BatchOutput } from "../host/protocol.js";
import { encodeRegime } from "../host/schedule.js";
import { rowLimit, tooManyRows } from "../limits.js";
import { runFunctions } from "../model/functions.js";
import { parameterValues } from "../model/parameters.js";
import type { SessionState } from "../session/state.js";
import { LineBuffer } from "../store/lines.js";
import { RangesBuilder, type Ranges } from "../store/ranges.js";
import { Notices } from "./notices.js";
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
  plan: Plan,
  sink: (output: BatchOutput, firstUnit: number) => void,
  stored: boolean,
): Outcome {
  const { model } = state;
  const { units, to, regimes } = plan;
  const task = { ...plan.task, parameters: parameterValues(model), unrounded: model.unrounded };
  const notices = new Notices(model, plan);
  const dropped = new RangesBuilder();
  const remedy =
    "Keep fewer steps (every: 5, or intermediate: false), select fewer rows, or write a file with gyst run.";
  const full = (): GystError => tooManyRows(task.entryPoint, task.to.length, remedy);
  let room = rowLimit(task.to.length) - (stored ? state.views[to].length : 0);
  const roomAtFirst = room;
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
      const unitEnds = units.copyTo(input, next, count);
      const numbers: number[] = [];
      for (let i = 0; regimes && i < count; i++)
        encodeRegime(regimes[(next + i) % regimes.length].treatments, input.texts, numbers);
      const particulars = plan.particulars?.(next, count);
      next += count;
      const cells = input.cells.subarray(0, input.length * input.width);
      return {
        input: { cells, texts: input.texts.finish() },
        unitEnds,
        particulars,
        ...(regimes && { regimes: Float64Array.from(numbers) }),
      };
    },
    batchOf: (taken) => ({ ...taken, task, work, room }),
    accept(output, firstUnit) {
      if (stored && (room -= output.chunk.length + (output.ledger?.chunk.length ?? 0)) < 0) throw full();
      // Where the first stands show that the rest will not fit, there is no need to wait until memory is full.
      const done = firstUnit + output.stops.length;
      if (stored && done > 1000 && (((roomAtFirst - room) / done) * (units.count - done)) / 2 > room) throw full();
      if (!model.independentRows) work = output.work.slice();
      notices.note(output, firstUnit, (unit) => void dropped.add(unit));
      sink(output, firstUnit);
    },
    errorFor: (fault) => (fault.kind === "full" ? full() : notices.errorFor(fault)),
    interruptedAt: (position) => notices.interruptedAt(position),
  };

  const { code } = model;
  if (code.kind === "functions") runFunctions(job, model, code.functions);
  if (code.kind === "library") {
    runInProcesses(job, { path: code.path, bytes: code.bytes, hash: model.hashes.library }, model.independentRows);
  }
  return { work, warnings: [...(plan.warnings ?? []), ...notices.warnings()], dropped: dropped.finish() };
}
