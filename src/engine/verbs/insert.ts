import type { Description } from "../../shared/description.js";
import { count, quote } from "../../shared/text.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import { blankLines, MOST_ADDED_BLANKS } from "../session/changes.js";
import { MATCH, matchingPositions } from "../session/matching.js";
import { positionOfRow } from "../session/selection.js";
import { afterStep, viewPhrase, type SessionState } from "../session/state.js";
import { splice } from "../store/view.js";

export const INSERT: Description = {
  parameters: "(row, count?)",
  about: "Puts blank lines before a row, given by its number or by its values.",
  example: "planted.insert(3)",
  takes: [MATCH],
  gives: "session",
  step: "insert",
};

/** Puts blank lines before a row; one past the last row adds them at the end. */
export function insertRows(state: SessionState, row: unknown, lines: unknown = 1): SessionState {
  const view = state.active;
  const from = isRecord(row)
    ? matchingPositions(state, [row])[0]
    : positionOfRow(state, row, state.views[view].length + 1);
  if (typeof lines !== "number" || !Number.isInteger(lines) || lines < 1 || lines > MOST_ADDED_BLANKS) {
    throw new GystError(
      `insert cannot put ${quote(lines)} rows in ${viewPhrase(state)}. Give a whole number from 1 to ${MOST_ADDED_BLANKS}.`,
    );
  }
  const rows = splice(state.views[view], [{ from, to: from, by: blankLines(state, lines) }]);
  const text = `insert ${count(lines, "row")} before row ${from + 1}`;
  return afterStep(state, { action: "insert", view, text, count: lines }, { rows });
}
