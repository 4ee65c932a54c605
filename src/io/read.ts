import { GystError } from "../engine/errors.js";
import { appendRows } from "../engine/session/append.js";
import { columnsOf, type SessionState } from "../engine/session/state.js";
import { PATH, type Description } from "../shared/description.js";
import type { Column } from "../shared/types.js";
import { isSessionFile } from "./gst/records.js";
import { readHistory } from "./history/read.js";
import { pathOf, withInput, type Input, type STANDARD_INPUT } from "./input.js";
import { layoutOf } from "./table/layout.js";
import { loadTable } from "./table/load.js";
import { READ_OPTIONS, settingsOf, type Settings } from "./table/options.js";
import type { Source } from "./table/source.js";
import { textSource } from "./text/source.js";
import { workbookSource } from "./xlsx/source.js";

export const READ: Description = {
  parameters: "(path, options?)",
  about: "Adds the rows of a CSV, text or Excel file, and selects them.",
  example: 'planted.write("stands.csv")\nsession("loblolly").read("stands.csv")',
  takes: [PATH, { options: READ_OPTIONS }],
  gives: "session",
  step: "read",
};

const RESAVE = "Open it in a spreadsheet, and save it as xlsx or CSV.";

/** Files that people may take for a table, by how they start. */
const OTHER_KINDS: [start: RegExp, what: string][] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, `an old Excel workbook (.xls), or one with a password. ${RESAVE}`],
  [/^PK.{28}mimetypeapplication\/vnd\.oasis/s, `an OpenDocument file. ${RESAVE}`],
  [/^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table)/i, `a web page or XML. ${RESAVE}`],
  [/^(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"/, "JSON. Pass its rows to enter, or save them as CSV."],
  [/^.\x8b\p{Cc}/su, "compressed. Unpack it first."],
  [/^SQLite format|^.{4}Standard (?:Jet|ACE)/s, "a database. Export its table as CSV."],
  [/^%PDF/, "a PDF. Copy its table into a spreadsheet, and save that as xlsx or CSV."],
];

/** A file is known by its content, since a name like `.xls` or `.txt` often misleads. */
export function sourceOf(input: Input, columns: readonly Column[], settings: Settings): Source {
  const start = input.bytes(0, 200).toString("latin1");
  const other = OTHER_KINDS.find(([pattern]) => pattern.test(start));
  if (other) throw new GystError(`${input.name} is ${other[1]}`);
  if (isSessionFile(input)) throw new GystError(`${input.name} is a saved session, not a table. Use open for it.`);
  if (start.startsWith("PK\x03\x04")) return workbookSource(input, columns, settings);
  if (settings.sheet !== undefined) {
    throw new GystError(
      `${input.name} is text, and has no sheets. Leave out ${settings.spell("sheet", settings.sheet)}.`,
    );
  }
  return textSource(input, columns, settings);
}

/** The new state, and the file's number for each row that was added. */
export function readFile(
  state: SessionState,
  path: string | typeof STANDARD_INPUT,
  settings: Settings,
): { state: SessionState; numbers: Int32Array } {
  return withInput(path, (input) => {
    const source = sourceOf(input, columnsOf(state), settings);
    const layout = layoutOf(state, source, settings);
    if (!layout) {
      const part = typeof settings.header === "number" ? ` from row ${settings.header} on` : "";
      throw new GystError(`${source.name} is empty${part}. It should hold a header, and a row for each stand or tree.`);
    }
    const { chunks, numbers, warnings } = loadTable(state, source, layout, settings);
    if (chunks.length === 0) warnings.push(`${source.name} has a header, but no rows.`);
    const history = readHistory(state, source, layout, numbers, warnings);
    return { state: appendRows(state, chunks, { action: "read", file: input.name, history, warnings }), numbers };
  });
}

/** Adds the rows of a CSV, TSV, text or xlsx file, and selects them. */
export function readTable(state: SessionState, path: unknown, options?: unknown): SessionState {
  const settings = settingsOf(options, READ_OPTIONS, 'read("trees.csv", { by: "plot" })');
  return readFile(state, pathOf(path, 'read("stands.csv")'), settings).state;
}
