import type { Description } from "../../shared/description.js";
import { GystError } from "../errors.js";
import { eachRow } from "../session/rows.js";
import { chosenPositions, ROW_RANGE, selectPositions, type RowChoice, type RowTest } from "../session/selection.js";
import type { SessionState } from "../session/state.js";
import { RangesBuilder } from "../store/ranges.js";
import { filledPositions } from "../store/view.js";

export const SELECT: Description = {
  parameters: "(...rows)",
  about: "Chooses the rows for the next action: by the grid's row numbers, by { from, to }, or by a test.",
  example: "planted.select(3)\nplanted.select((row) => row.height > 30)",
  takes: [{ options: ROW_RANGE }],
  gives: "session",
};

export function selectRows(state: SessionState, choices: readonly (RowChoice | RowTest)[]): SessionState {
  const [test] = choices;
  if (choices.length === 0) {
    throw new GystError("select was given nothing. Write it like select(3, 4), or select({ from: 1 }) for every row.");
  }
  if (typeof test !== "function" || choices.length > 1) {
    return selectPositions(state, chosenPositions(state, choices as RowChoice[], "select"));
  }
  const passed = new RangesBuilder();
  eachRow(state, state.active, filledPositions(state.views[state.active]), (row, position) => {
    if (test(row, position + 1)) passed.add(position);
  });
  return selectPositions(state, passed.finish());
}
