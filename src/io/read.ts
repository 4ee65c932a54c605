import { GystError } from "../engine/errors.js";
import { appendRows } from "../engine/session/append.js";
import { columnsOf, type SessionState } from "../engine/session/state.js";
import { PATH, type Description } from "../shared/description.js";
import type { Column } from "../shared/types.js";
import { readHistory } from "./history/read.js";
import { importTable, treeView } from "./import.js";
import { pathOf, type Input, type STANDARD_INPUT } from "./input.js";
import { READ_OPTIONS, settingsOf, type Settings } from "./table/options.js";
import type { Source } from "./table/source.js";
import { inFile, withTable } from "./tables/open.js";

export const READ: Description = {
  parameters: "(path, options?)",
  about: "Adds the rows of a CSV, text or Excel file, or of an FVS or FIA inventory, and selects them.",
  example: 'planted.write("stands.csv")\nsession("loblolly").read("stands.csv")',
  takes: [PATH, { options: READ_OPTIONS }],
  gives: "session",
  step: "read",
};

/** The one table of a file that is no inventory. */
export function sourceOf(input: Input, columns: readonly Column[], settings: Settings): Source {
  return inFile(input, undefined, { columns, settings, takesTrees: false }).source;
}

/** The new state, and the file's number for each row that was added. */
export function readFile(
  state: SessionState,
  path: string | typeof STANDARD_INPUT,
  settings: Settings,
): { state: SessionState; numbers: Int32Array } {
  const wanted = { columns: columnsOf(state), settings, takesTrees: treeView(state) !== undefined };
  return withTable(path, wanted, ({ source, join }, name) => {
    const imported = importTable(state, source, settings, { join, name: join && name });
    if (!imported) {
      const part = typeof settings.header === "number" ? ` from row ${settings.header} on` : "";
      throw new GystError(`${source.name} is empty${part}. It should hold a header, and a row for each stand or tree.`);
    }
    const { chunks, numbers, layout, visits, warnings } = imported;
    if (chunks.length === 0) warnings.push(`${source.name} has a header, but no rows.`);
    const history = readHistory(imported.state, source, layout, numbers, warnings);
    return {
      state: appendRows(imported.state, chunks, { action: "read", file: name, history, visits, warnings }),
      numbers,
    };
  });
}

/** Adds the rows of a file or an inventory, and selects them. */
export function readTable(state: SessionState, path: unknown, options?: unknown): SessionState {
  const settings = settingsOf(options, READ_OPTIONS, 'read("trees.csv", { by: "plot" })');
  return readFile(state, pathOf(path, 'read("stands.csv")'), settings).state;
}
