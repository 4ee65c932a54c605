import { CELLS, type Description } from "../../shared/description.js";
import { count } from "../../shared/text.js";
import { requireRecord } from "../options.js";
import { CellChecker } from "../session/cells.js";
import { cellsText, changeCells, checkedCells } from "../session/changes.js";
import { afterStep, requireSelection, type SessionState } from "../session/state.js";
import { sizeOf } from "../store/ranges.js";

export const SET: Description = {
  parameters: "(cells)",
  about: "Sets cells in the selected rows. null clears one. A treatment is a cell, which the next action applies.",
  example: "planted.grow({ to: { age: 15 } }).set({ thinTo: 250 }).grow({ to: { age: 25 } })",
  takes: [CELLS],
  gives: "session",
  step: "set",
};

export function setCells(state: SessionState, given: unknown): SessionState {
  const view = state.active;
  const checker = new CellChecker();
  const cells = checkedCells(state, requireRecord(given, "set({ thinTo: 250 })"), checker, "set");
  const positions = requireSelection(state);
  const { rows, selection, ...step } = changeCells(state, state.views[view], positions, cells);
  const text = `set ${cellsText(state, cells)} in ${count(sizeOf(positions), "row")}`;
  return afterStep(state, { action: "set", view, text, ...step }, { rows, selection, warnings: checker.warnings() });
}
