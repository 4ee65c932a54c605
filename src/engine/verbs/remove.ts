import type { Description } from "../../shared/description.js";
import { count } from "../../shared/text.js";
import { GystError } from "../errors.js";
import { chosenPositions, ROW_RANGE, type RowChoice } from "../session/selection.js";
import { afterStep, type SessionState } from "../session/state.js";
import { eachRange, sizeOf, subtract } from "../store/ranges.js";
import { idsOf, splice, type Segment } from "../store/view.js";

export const REMOVE: Description = {
  parameters: "(...rows)",
  about: "Deletes rows, by number or by { from, to }.",
  example: "planted.remove(1, 2)",
  takes: [{ options: ROW_RANGE }],
  gives: "session",
  step: "remove",
};

export function removeRows(state: SessionState, choices: readonly RowChoice[]): SessionState {
  if (choices.length === 0) throw new GystError("remove was given nothing. Write it like remove(3, 4).");
  const view = state.active;
  const before = state.views[view];
  const positions = chosenPositions(state, choices, "remove");
  const cuts: { from: number; to: number; by: Segment[] }[] = [];
  eachRange(positions, (from, to) => void cuts.push({ from, to, by: [] }));
  const selection = subtract(state.selection[view], idsOf(before, positions));
  const text = `remove ${count(sizeOf(positions), "row")}`;
  return afterStep(state, { action: "remove", view, text, count: 0 }, { rows: splice(before, cuts), selection });
}
