import type { Description } from "../../shared/description.js";
import { GystError } from "../errors.js";
import { chosenPositions, ROW_RANGE, selectPositions, type RowChoice, type RowTest } from "../session/selection.js";
import type { SessionState } from "../session/state.js";

export const SELECT: Description = {
  parameters: "(...rows)",
  about: "Chooses the rows for the next action: by the grid's row numbers, by { from, to }, or by a test.",
  example: "planted.select(3)\nplanted.select((row) => row.height > 30)",
  takes: [{ options: ROW_RANGE }],
  gives: "session",
};

export function selectRows(state: SessionState, choices: readonly (RowChoice | RowTest)[]): SessionState {
  if (choices.length === 0) {
    throw new GystError("select was given nothing. Write it like select(3, 4), or select({ from: 1 }) for every row.");
  }
  return selectPositions(state, chosenPositions(state, choices, "select"));
}
