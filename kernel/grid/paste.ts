import { activate, columnIndex, columnsOf } from "../../src/engine/session/state.js";
import { readPaste } from "../../src/io/paste.js";
import type { GridRequests } from "../../src/shared/comm.js";
import { requireShown } from "./registry.js";
import { requireInRange } from "./values.js";

export function pastedCells({
  key,
  view,
  column,
  text,
}: GridRequests["paste"]["request"]): GridRequests["paste"]["reply"] {
  const state = activate(requireShown(key).state, view);
  const { columns: indexes, rows, warnings } = readPaste(state, text, columnIndex(state, column));
  const columns = indexes.map((index) => columnsOf(state)[index]);
  rows.forEach((cells, row) => {
    cells.forEach((cell, i) => requireInRange(cell, columns[i], `The pasted text, data row ${row + 1}`));
  });
  return { columns: columns.map((each) => each.key), rows, warnings };
}
