import { GystError } from "../../src/engine/errors.js";
import { activate, columnIndex, columnsOf, type SessionState } from "../../src/engine/session/state.js";
import { byPosition, clipOf, readPaste, widthOf, type Clip } from "../../src/io/paste.js";
import { asSetting } from "../../src/io/preview.js";
import type { Spelling } from "../../src/io/table/options.js";
import { filledCount, textOf, type RawRow } from "../../src/io/table/source.js";
import type { GridRequests } from "../../src/shared/comm.js";
import { inQuotes } from "../../src/shared/delimited.js";
import { provenMark } from "../../src/shared/numbers.js";
import { requireShown } from "./registry.js";
import { PIPES, tableLines } from "./source/table.js";
import { requireInRange } from "./values.js";

type Paste = GridRequests["paste"];

/** Pasted text as the table of an `enter` call. Every cell keeps its text, so that the reader makes the same of it. */
export function pastedTable(state: SessionState, text: string): string[] {
  const clip = clipOf(state, text, 0);
  const cellsOf = (row: RawRow): string[] =>
    Array.from({ length: Math.max(2, widthOf(clip)) }, (_, at) => {
      const cell = textOf(row.cells[at]).replace(/\s*\n\s*/g, " ");
      return row.isQuoted(at) || /^"|\|/.test(cell) ? inQuotes(cell) : cell;
    });
  const isFilled = ({ cells }: RawRow): boolean => filledCount(cells) > 0;
  const rows = clip.rows.slice(clip.rows.findIndex(isFilled), clip.rows.findLastIndex(isFilled) + 1);
  return tableLines(rows.map(cellsOf), PIPES);
}

/** A table with bars between its cells has points for decimal marks, unless it is told otherwise. */
function markOf({ rows }: Clip): { decimal?: "," } {
  const hasComma = rows.some(({ cells }) => cells.some((cell) => provenMark(textOf(cell)) === ","));
  return hasComma ? { decimal: "," } : {};
}

export function pastedCells({ key, view, column, columns: shown, text }: Paste["request"]): Paste["reply"] {
  const state = activate(requireShown(key).state, view);
  const first = columnIndex(state, column);
  const targets = shown?.map((name) => columnIndex(state, name)) ?? [...columnsOf(state).keys()].slice(first);
  const clip = clipOf(state, text, first);
  // A message that offers a setting marks a doubt that the Import dialog can settle.
  const offered = new Set<string>();
  const spell: Spelling = (name, value) => {
    const words = asSetting(name, value);
    offered.add(words);
    return `${words} in the Import dialog`;
  };
  const isInDoubt = (message: string): boolean =>
    widthOf(clip) > 1 && clip.rows.length > 1 && [...offered].some((words) => message.includes(words));
  const options = { ...(clip.hasHeader ? { header: true } : byPosition(state, clip, targets)), ...markOf(clip) };
  try {
    const { columns: indexes, rows, warnings } = readPaste(state, clip, targets, spell);
    const columns = indexes.map((index) => columnsOf(state)[index]);
    rows.forEach((cells, row) => {
      cells.forEach((cell, i) => requireInRange(cell, columns[i], `The pasted text, data row ${row + 1}`));
    });
    const doubt = warnings.some(isInDoubt) && { doubt: { options } };
    return { columns: columns.map((each) => each.key), rows, warnings, ...doubt };
  } catch (error) {
    // A value out of range under a header may be in other units, or in the wrong column.
    const isTable = clip.hasHeader && widthOf(clip) > 1;
    if (!(error instanceof GystError) || !shown || !(isTable || isInDoubt(error.message))) throw error;
    return { columns: [], rows: [], warnings: [], doubt: { options, refusal: error.message } };
  }
}
