import { YES_OR_NO, type Description, type Options } from "../../shared/description.js";
import { checkOptions } from "../options.js";
import { legOf, sourcesOf, withAncestors } from "../session/lineage.js";
import { selectPositions } from "../session/selection.js";
import { standsAt } from "../session/stand-list.js";
import { selectedPositions, type SessionState } from "../session/state.js";
import { RangesBuilder, subtract, type Ranges } from "../store/ranges.js";
import { positionsOf } from "../store/view.js";

export interface HistoryOptions {
  originals?: boolean;
}

const HISTORY_OPTIONS: Options<HistoryOptions> = {
  originals: {
    about: "false leaves out the entered rows that were initialized or varied, so that each age comes once.",
    ...YES_OR_NO,
    default: true,
  },
};

export const HISTORY: Description = {
  parameters: "(options?)",
  about: "Selects every row that led to the selected ones, and those.",
  example: "planted.grow({ for: 5 }).history()",
  takes: [{ options: HISTORY_OPTIONS }],
  gives: "session",
};

/** The rows that no model made, and for which a copy at these positions stands. */
function originalsOf(state: SessionState, positions: Ranges): Ranges {
  const stands = standsAt(state, positions);
  const originals = new RangesBuilder();
  for (let each = 0; each < stands.count; each++) {
    const { step, unit, source } = legOf(state, stands.oldestId(each));
    if (source < 0 || (step.action !== "initialize" && step.action !== "vary")) continue;
    const before = legOf(state, source);
    if (before.unit < 0 || before.step.action === "vary") originals.addAll(sourcesOf(step.descent!, unit));
  }
  return originals.finish();
}

export function selectHistory(state: SessionState, given?: unknown): SessionState {
  const { originals = true } = checkOptions(given, HISTORY_OPTIONS, "history({ originals: false })");
  const view = state.views[state.active];
  const ids = withAncestors(state, state.selection[state.active]);
  const all = selectPositions(state, positionsOf(view, ids));
  if (originals) return all;
  return selectPositions(state, positionsOf(view, subtract(ids, originalsOf(state, selectedPositions(all)))));
}
