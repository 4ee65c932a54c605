// From an action to calls of the model.
import { GystError } from "../errors.js";
import { runFunctions } from "../host/functions.js";
import type { Job } from "../host/job.js";
import { runInProcesses } from "../host/pool.js";
import type { BatchOutput, Task } from "../host/protocol.js";
import { rowLimit, tooManyRows } from "../limits.js";
import { ACTION_OPTIONS, actionOptions, knownOptions } from "../options.js";
import { columnsOf, requireSelection, viewPhrase, type SessionState } from "../state.js";
import { LineBuffer } from "../store/chunk.js";
import { RangesBuilder, type Ranges } from "../store/ranges.js";
import { entryPointFor, VIEW_TITLES, type ActionOptions, type GrowOptions, type ViewName } from "../types.js";
import { aimOf, GROW_OPTIONS, ONE_CALL, type Aim } from "./goal.js";
import { Reports } from "./reports.js";
import { Units } from "./units.js";

export type Action = (
  | { kind: "initialize"; options?: ActionOptions }
  | { kind: "grow"; options: GrowOptions }
  | { kind: "convert"; to: ViewName; options?: ActionOptions }
) & {
  /** The number by which messages name the row at a position, where that is not the grid's: its row in a file. */
  rowNumber?: (position: number) => number;
};

/** An action that has been checked against the session. */
export interface Plan {
  readonly task: Task;
  readonly aim: Aim;
  readonly units: Units;
  readonly to: ViewName;
  readonly overwrite: boolean;
}

export function planOf(state: SessionState, action: Action): Plan {
  const { model, active } = state;
  if (model.code.kind === "missing") throw new GystError(model.code.reason);
  const to = action.kind === "convert" ? action.to : active;
  const call = action.kind === "convert" ? `to${VIEW_TITLES[to]}` : action.kind;
  const entryPoint = entryPointFor(active, action.kind === "convert" ? to : action.kind === "grow" ? "grow" : "ini");
  if (!entryPoint) {
    throw new GystError(`${call} converts from another view, and ${viewPhrase(state)} is already the active one.`);
  }
  if (!model.entryPoints.includes(entryPoint)) {
    const offered = model.entryPoints.join(", ") || "none";
    throw new GystError(
      `${call} cannot be used in ${viewPhrase(state)}: the model has no ${entryPoint}. Its entry points: ${offered}.`,
    );
  }

  const given =
    action.kind === "grow"
      ? knownOptions(action.options, [...GROW_OPTIONS, ...ACTION_OPTIONS], "grow({ to: { age: 25 } })")
      : knownOptions(action.options, ACTION_OPTIONS, `${call}({ overwrite: true })`);
  // Asking for an interval in this call outranks the session's wish to see only last steps.
  const { overwrite, intermediate, onError } = actionOptions(state, {
    ...("every" in given && { intermediate: true }),
    ...given,
  });
  const aim = action.kind === "grow" ? aimOf(state, given, intermediate) : ONE_CALL;
  const layoutOf = (view: ViewName): Task["from"] =>
    columnsOf(state, view).map(({ label, type, decimals }) => ({ label, type, decimals }));
  const task = {
    entryPoint,
    from: layoutOf(active),
    to: layoutOf(to),
    returnsBlock: to !== "stand",
    goal: aim.goal,
    skip: onError === "skip",
  };
  return {
    task,
    aim,
    units: new Units(state.views[active], active, requireSelection(state), action.rowNumber),
    to,
    overwrite,
  };
}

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
