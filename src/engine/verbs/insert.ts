import type { Description } from "../../shared/description.js";
import { count, quote } from "../../shared/text.js";
import { isRecord } from "../../shared/values.js";
import { GystError } from "../errors.js";
import { requireRecord } from "../options.js";
import { blankLines, MOST_ADDED_BLANKS } from "../session/changes.js";
import { MATCH, matchingPositions, type Match } from "../session/matching.js";
import { positionOfRow } from "../session/selection.js";
import { afterStep, viewPhrase, type SessionState } from "../session/state.js";
import { splice } from "../store/view.js";
import { editRows } from "./edit.js";

export const INSERT: Description = {
  parameters: "(place, rows?)",
  about:
    'Puts blank lines, or a list of new rows, before a row, at { after: a row } or at the "end". ' +
    "A row is given by its values or by its number.",
  example: 'planted.insert({ stand: "Creek" })\nplanted.insert("end", [{ stand: "Hill", age: 8 }])',
  takes: [
    { ...MATCH, options: { after: { about: "The row or block to go after, by its values." }, ...MATCH.options } },
  ],
  gives: "session",
  step: "insert",
};

export type InsertPlace = number | "end" | Match | { after: Match };

function positionOf(state: SessionState, place: unknown): number {
  const { length } = state.views[state.active];
  if (!isRecord(place)) return place === "end" ? length : positionOfRow(state, place, length + 1);
  const isAfter = isRecord(place.after) && Object.keys(place).length === 1;
  return isAfter ? matchingPositions(state, [place.after as Match]).at(-1)! : matchingPositions(state, [place])[0];
}

/** `content` is a number of blank lines, or rows as cells. Trees that are put in a selected block join the selection. */
export function insertRows(state: SessionState, place: unknown, content: unknown = 1): SessionState {
  const view = state.active;
  const from = positionOf(state, place);
  const lines = Array.isArray(content) ? content.length : content;
  if (typeof lines !== "number" || !Number.isInteger(lines) || lines < 1 || lines > MOST_ADDED_BLANKS) {
    throw new GystError(
      `insert cannot put ${quote(lines)} rows in ${viewPhrase(state)}. Give a whole number from 1 to ${MOST_ADDED_BLANKS}.`,
    );
  }
  const rows = splice(state.views[view], [{ from, to: from, by: blankLines(state, lines) }]);
  const text = `insert ${count(lines, "row")} before row ${from + 1}`;
  const inserted = afterStep(state, { action: "insert", view, text, count: lines }, { rows });
  if (!Array.isArray(content)) return inserted;
  const cells = content.map((row, i) => [from + i + 1, requireRecord(row, 'insert("end", [{ age: 8 }])')]);
  return { ...editRows(inserted, Object.fromEntries(cells)), steps: inserted.steps };
}
