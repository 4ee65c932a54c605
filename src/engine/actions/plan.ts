// An action that has been checked against its session, and is ready to run.
import type { ActionOptions } from "../../shared/action-options.js";
import { entryPointFor, type EntryPoint, type ViewName } from "../../shared/types.js";
import { GystError } from "../errors.js";
import type { Goal, Task } from "../host/protocol.js";
import { StandList } from "../session/stand-list.js";
import { columnsOf, requireSelection, viewPhrase, type SessionState } from "../session/state.js";

/** A goal, and the same in words: "to age 25". */
export interface Aim {
  goal: Goal;
  text: string;
}

export const ONE_CALL: Aim = { goal: { kind: "for", steps: 1, every: 1, column: 0, value: 0 }, text: "" };

export interface Plan {
  readonly action: "initialize" | "grow" | "convert";
  readonly task: Task;
  readonly aim: Aim;
  readonly units: StandList;
  readonly to: ViewName;
  readonly overwrite: boolean;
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

/** The plan for calling an entry point on the selection. */
export function planCalls(
  state: SessionState,
  request: Pick<Plan, "action" | "to" | "aim"> & { entryPoint: EntryPoint; options: ActionOptions },
): Plan {
  const { action, entryPoint, to, aim } = request;
  const { overwrite, onError } = { ...state.options, ...request.options };
  const layoutOf = (view: ViewName): Task["from"] =>
    columnsOf(state, view).map(({ label, type, decimals }) => ({ label, type, decimals }));
  const task = {
    entryPoint,
    from: layoutOf(state.active),
    to: layoutOf(to),
    returnsBlock: to !== "stand",
    goal: aim.goal,
    skip: onError === "skip",
  };
  const units = new StandList(state.views[state.active], state.active, requireSelection(state));
  return { action, task, aim, units, to, overwrite };
}
