import { ACTION_OPTIONS } from "../../shared/action-options.js";
import type { Description } from "../../shared/description.js";
import { checkOptions } from "../options.js";
import type { SessionState } from "../session/state.js";

export const OPTIONS: Description = {
  parameters: "(options)",
  about: "Sets defaults for later actions.",
  example: "planted.options({ intermediate: false }).grow({ for: 10 })",
  takes: [{ options: ACTION_OPTIONS }],
  gives: "session",
};

export function withOptions(state: SessionState, given: unknown): SessionState {
  const options = checkOptions(given, ACTION_OPTIONS, "options({ overwrite: true })");
  return { ...state, options: { ...state.options, ...options } };
}
