import type { Description } from "../../shared/description.js";
import { withAncestors } from "../session/lineage.js";
import { selectPositions } from "../session/selection.js";
import type { SessionState } from "../session/state.js";
import { positionsOf } from "../store/view.js";

export const HISTORY: Description = {
  parameters: "()",
  about: "Selects every row that led to the selected ones, and those.",
  example: "planted.grow({ for: 5 }).history()",
  gives: "session",
};

export function selectHistory(state: SessionState): SessionState {
  const ids = withAncestors(state, state.selection[state.active]);
  return selectPositions(state, positionsOf(state.views[state.active], ids));
}
