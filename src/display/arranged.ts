// A view's rows as its format sorts and filters them.
import { hasNamedRuns, runNameOf } from "../engine/session/run-names.js";
import type { SessionState } from "../engine/session/state.js";
import { cellAt, idAt, isBlank, type View } from "../engine/store/view.js";
import { rolesOf } from "../shared/roles.js";
import { shownRows, type ViewRows } from "../shared/shown-rows.js";
import type { Arrangement, ViewName } from "../shared/types.js";

/** The HTML, the text and the grid each ask for the same order. */
const known = new WeakMap<View, { arrangement: string; rows: readonly number[] }>();

export function arrangedRows(state: SessionState, name: ViewName, arrangement: Arrangement): readonly number[] {
  const view = state.views[name];
  const last = known.get(view);
  if (last?.arrangement === JSON.stringify([name, arrangement])) return last.rows;
  const named = hasNamedRuns(state);
  const source: ViewRows = {
    length: view.length,
    isBlank: (row) => view.blankCount > 0 && isBlank(view, row - 1),
    cell: (row, column) => cellAt(view, row - 1, column),
    scenario: (row) => (named && runNameOf(state, idAt(view, row - 1))) || undefined,
  };
  const rows = shownRows(source, rolesOf(state.model, name), arrangement);
  known.set(view, { arrangement: JSON.stringify([name, arrangement]), rows });
  return rows;
}
