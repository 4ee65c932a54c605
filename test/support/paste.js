import { clipOf, readPaste } from "../../dist/src/io/paste.js";
import { asCode } from "../../dist/src/io/table/options.js";

/** Text as it is pasted at a column of a grid that shows all of the model's columns, in their own order. */
export function pasteAt(state, text, first) {
  const targets = [...state.model.views[state.active].keys()].slice(first);
  return readPaste(state, clipOf(state, text, first), targets, asCode);
}
