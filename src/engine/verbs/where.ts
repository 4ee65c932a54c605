import type { Description } from "../../shared/description.js";
import { requireRecord } from "../options.js";
import { MATCH, matchingPositions } from "../session/matching.js";
import { selectPositions } from "../session/selection.js";
import type { SessionState } from "../session/state.js";

export const WHERE: Description = {
  parameters: "(...matches)",
  about:
    "Chooses the rows for the next action by what they hold: a value, a list, or { from, to } for each column, " +
    "varied value or regime. Unlike a row's number, that stays true when the table above it changes.",
  example: 'planted.grow({ to: { age: 20 } }).where({ stand: "Creek", age: 15 }).set({ thinTo: 250 })',
  takes: [MATCH],
  gives: "session",
};

export function selectWhere(state: SessionState, matches: readonly unknown[]): SessionState {
  const checked = (matches.length > 0 ? matches : [undefined]).map((match) =>
    requireRecord(match, 'where({ stand: "Creek", age: 15 })'),
  );
  return selectPositions(state, matchingPositions(state, checked));
}
