// The three verbs that call the model, as data, for callers that choose among them: the grid and the command.
import type { ActionOptions, GrowOptions } from "../../shared/action-options.js";
import type { ViewName } from "../../shared/types.js";
import type { Plan } from "../actions/plan.js";
import type { SessionState } from "../session/state.js";
import { planConvert } from "./convert.js";
import { planGrow } from "./grow.js";
import { planInitialize } from "./initialize.js";

export type Action =
  | { kind: "initialize"; options?: ActionOptions }
  | { kind: "grow"; options: GrowOptions }
  | { kind: "convert"; to: ViewName; options?: ActionOptions };

export function planOf(state: SessionState, action: Action): Plan {
  if (action.kind === "convert") return planConvert(state, action.to, action.options);
  return (action.kind === "grow" ? planGrow : planInitialize)(state, action.options);
}
