// An action that has been checked against its session, and is ready to run.
import type { ActionOptions } from "../../shared/action-options.js";
import { entryPointFor, type EntryPoint, type Label, type ViewName } from "../../shared/types.js";
import { GystError } from "../errors.js";
import type { Layout } from "../host/codec/layout.js";
import type { Goal, Particulars, Task } from "../host/protocol.js";
import type { Prescription } from "../host/schedule.js";
import { watchOf } from "../session/operations.js";
import { standsAt, type StandList } from "../session/stand-list.js";
import { columnsOf, requireSelection, viewPhrase, type SessionState } from "../session/state.js";

/** A goal, and the same in words: "to age 25". */
export interface Aim {
  goal: Goal;
  text: string;
  /** Warnings about the name of its column. */
  doubts?: readonly string[];
}

export const ONE_CALL: Aim = { goal: { kind: "for", steps: 1, every: 1, column: 0, value: 0 }, text: "" };

export interface Plan {
  readonly action: "initialize" | "grow" | "convert";
  readonly task: Task;
  readonly aim: Aim;
  readonly units: StandList;
  readonly to: ViewName;
  readonly overwrite: boolean;
  /** Unit `u` follows regime `u % regimes.length`. */
  readonly regimes?: readonly Regime[];
  /** What `count` units from `first` on have for themselves. */
  readonly particulars?: (first: number, count: number) => Particulars;
  /** The other rows are to be grown by later actions, so a treatment in them is not left waiting. */
  readonly partOfMore?: boolean;
  readonly warnings?: readonly string[];
}

/** One run of a sweep of regimes. */
export interface Regime {
  readonly label: Label;
  readonly treatments: readonly Prescription[];
}

/** Whether the model can do this with the rows of a view. */
export function canCall({ model }: SessionState, view: ViewName, action: "ini" | "grow" | ViewName): boolean {
  const entryPoint = entryPointFor(view, action);
  return model.code.kind !== "missing" && entryPoint !== undefined && model.entryPoints.includes(entryPoint);
}

/** The entry point for the active view. `call` is the name by which the user asked for it. */
export function requireEntryPoint(state: SessionState, call: string, action: "ini" | "grow" | ViewName): EntryPoint {
  const { model, active } = state;
  if (model.code.kind === "missing") throw new GystError(model.code.reason);
  const entryPoint = entryPointFor(active, action);
  if (!entryPoint) {
    throw new GystError(`${call} converts from another view, and ${viewPhrase(state)} is already the active one.`);
  }
  if (model.entryPoints.includes(entryPoint)) return entryPoint;
  const offered = model.entryPoints.join(", ") || "none";
  throw new GystError(
    `${call} cannot be used in ${viewPhrase(state)}: the model has no ${entryPoint}. Its entry points: ${offered}.`,
  );
}

function layoutOf(state: SessionState, view: ViewName): Layout {
  return columnsOf(state, view).map(({ label, type, decimals }) => ({ label, type, decimals }));
}

/** How the blocks of the active view are summed into Stand rows. */
export function summaryOf(state: SessionState): Task["summary"] {
  return { entryPoint: entryPointFor(state.active, "stand")!, layout: layoutOf(state, "stand") };
}

export interface CallRequest extends Pick<Plan, "action" | "to" | "aim"> {
  readonly entryPoint: EntryPoint;
  readonly options: ActionOptions;
  /** Whether to keep the calls that used a treatment or made a cut. A conversion makes none. */
  readonly keepsLedger?: boolean;
}

/** The plan for calling an entry point on the selection. */
export function planCalls(
  state: SessionState,
  request: CallRequest,
  units = standsAt(state, requireSelection(state)),
): Plan {
  const { action, entryPoint, to, aim, keepsLedger = action !== "convert" } = request;
  const { overwrite, onError } = { ...state.options, ...request.options };
  const watch = watchOf(state.model, state.active);
  const task = {
    entryPoint,
    from: layoutOf(state, state.active),
    to: layoutOf(state, to),
    returnsBlock: to !== "stand",
    goal: aim.goal,
    skip: onError === "skip",
    ...(aim.goal.summed && { summary: summaryOf(state) }),
    ...(watch.treatments.length + watch.removals.length > 0 && keepsLedger && { watch }),
  };
  return { action, task, aim, units, to, overwrite };
}

/** The plan for calls that an analysis makes for itself. They keep no ledger, and skip the stands that are refused. */
export function planSideCalls(
  state: SessionState,
  call: "ini" | "grow" | "stand",
  units: StandList,
  aim = ONE_CALL,
): Plan {
  const action = ({ ini: "initialize", grow: "grow", stand: "convert" } as const)[call];
  const [entryPoint, to] = [entryPointFor(state.active, call)!, call === "stand" ? call : state.active];
  return planCalls(state, { action, entryPoint, to, aim, options: { onError: "skip" }, keepsLedger: false }, units);
}
