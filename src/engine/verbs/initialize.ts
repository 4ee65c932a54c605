import { ACTION_OPTIONS } from "../../shared/action-options.js";
import type { Description } from "../../shared/description.js";
import { ONE_CALL, planCalls, requireEntryPoint, type Plan } from "../actions/plan.js";
import { checkOptions } from "../options.js";
import { partWarnings } from "../session/stand-list.js";
import type { SessionState } from "../session/state.js";

export const INITIALIZE: Description = {
  parameters: "(options?)",
  about: "Has the model fill in what it can predict for the selected rows.",
  example: "planted.set({ thinTo: 300 }).initialize()",
  takes: [{ options: ACTION_OPTIONS }],
  gives: "session",
  step: "initialize",
};

export function planInitialize(state: SessionState, given?: unknown): Plan {
  const entryPoint = requireEntryPoint(state, "initialize", "ini");
  const options = checkOptions(given, ACTION_OPTIONS, "initialize({ overwrite: true })");
  const plan = planCalls(state, { action: "initialize", entryPoint, to: state.active, aim: ONE_CALL, options });
  return { ...plan, warnings: partWarnings(plan.units, "initialized") };
}
