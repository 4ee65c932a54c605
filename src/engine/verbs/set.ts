import { CELLS, type Description } from "../../shared/description.js";
import { count } from "../../shared/text.js";
import { requireRecord } from "../options.js";
import { CellChecker } from "../session/cells.js";
import { checkedCells, rewrite, withoutBlanks } from "../session/changes.js";
import { afterStep, columnsOf, requireSelection, type SessionState } from "../session/state.js";
import { eachRange, overlaps, sizeOf } from "../store/ranges.js";
import { cellAt, viewOf, type Patch, type View } from "../store/view.js";

export const SET: Description = {
  parameters: "(cells)",
  about: "Sets cells in the selected rows. null clears one. A treatment is a cell, which the next action applies.",
  example: "planted.grow({ to: { age: 15 } }).set({ thinTo: 250 }).grow({ to: { age: 25 } })",
  takes: [CELLS],
  gives: "session",
  step: "set",
};

function withPatch(view: View, patch: Patch): View {
  const hides = (older: Patch): boolean =>
    older.ids === patch.ids && [...older.cells.keys()].every((column) => patch.cells.has(column));
  return viewOf(
    view.segments.map((segment) =>
      overlaps(patch.ids, segment.firstId, segment.firstId + segment.length)
        ? { ...segment, patches: [patch, ...segment.patches.filter((older) => !hides(older))] }
        : segment,
    ),
  );
}

export function setCells(state: SessionState, given: unknown): SessionState {
  const view = state.active;
  const columns = columnsOf(state);
  const checker = new CellChecker();
  const cells = checkedCells(state, requireRecord(given, "set({ thinTo: 250 })"), checker, "set");
  const positions = requireSelection(state);

  // Clearing can turn rows into blank lines, which a patch may not do.
  const emptied: number[] = [];
  if ([...cells.values()].every((cell) => cell === null)) {
    const stays = (position: number): boolean =>
      columns.some((_, column) => !cells.has(column) && cellAt(state.views[view], position, column) !== null);
    eachRange(positions, (from, to) => {
      for (let position = from; position < to; position++) if (!stays(position)) emptied.push(position);
    });
  }
  const cleared = rewrite(
    state,
    state.views[view],
    emptied.map((position) => [position, cells]),
  );
  const selection = withoutBlanks(state.selection[view], cleared, emptied);
  const settings = [...cells].map(([column, cell]) => `${columns[column].key} to ${cell ?? "blank"}`);
  const text = `set ${settings.join(", ")} in ${count(sizeOf(positions), "row")}`;
  const rows = withPatch(cleared, { ids: selection, cells });
  return afterStep(state, { action: "set", view, text, count: 0 }, { rows, selection, warnings: checker.warnings() });
}
