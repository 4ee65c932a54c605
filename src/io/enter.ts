import { GystError } from "../engine/errors.js";
import { appendRows } from "../engine/session/append.js";
import type { SessionState } from "../engine/session/state.js";
import { CELLS, type Description } from "../shared/description.js";
import { splitLiteral, type Literal } from "../shared/table-literal.js";
import { quote } from "../shared/text.js";
import { importTable, type Imported } from "./import.js";
import { hasHeader } from "./inventory/head.js";
import { layoutOf } from "./table/layout.js";
import { objectSource } from "./table/objects.js";
import { asCode, ENTER_OPTIONS, settingsOf, type EnterOptions, type Settings } from "./table/options.js";
import { rowOfLine, type Source } from "./table/source.js";

export const ENTER: Description = {
  parameters: "(table, options?)",
  about: "Adds rows and selects them. Give text with a header line and | between cells, or a list of objects.",
  example: 'session("loblolly").enter([{ siteIndex: 65, age: 10, trees: 600 }])',
  takes: [{ ...CELLS, text: "table" }, { options: ENTER_OPTIONS }],
  gives: "session",
  step: "enter",
};

/** The header is row 0, so that messages count rows as the grid does. */
function literalSource({ delimiter, lines }: Literal, firstNumber = 0): Source {
  const rows = lines.map((line, i) => rowOfLine(line, firstNumber + i));
  return { kind: "literal", name: "The table", delimiter, rows: () => rows };
}

/** Text from a spreadsheet, which may have titles, a row of units and totals. Its lines count from 1. */
export function sheetSource(text: string): Source {
  const { delimiter, lines } = splitLiteral(text);
  const rows = lines.map((line) => rowOfLine(line, line.line - lines[0].line + 1));
  return { kind: "file", untidy: true, name: "The table", delimiter, rows: () => rows };
}

function load(state: SessionState, source: Source, settings: Settings): Omit<Imported, "layout" | "filled"> {
  return (
    importTable(state, source, settings) ?? {
      state,
      chunks: [],
      numbers: new Int32Array(0),
      warnings: [],
      derived: false,
    }
  );
}

/** Whether a literal's first line is a header, and the model's column (or -1) for each of the literal's. */
export function literalColumns(
  state: SessionState,
  literal: Literal,
  options: EnterOptions = {},
): { hasHeader: boolean; columns: readonly number[] } {
  const layout = layoutOf(state, literalSource(literal), { ...options, spell: asCode });
  return { hasHeader: layout?.header !== undefined, columns: layout?.targets ?? [] };
}

/** Adds the rows of a table literal or of a list of objects, and selects them. */
export function enterTable(state: SessionState, table: unknown, options?: unknown): SessionState {
  const settings = settingsOf(options, ENTER_OPTIONS, 'enter(table, { by: "plot" })');
  const isSheet = typeof table === "string" && settings.header !== undefined;
  if (isSheet || Array.isArray(table)) {
    const source = isSheet ? sheetSource(table) : objectSource(table as unknown[]);
    const { state: ready, chunks, visits, warnings } = load(state, source, settings);
    return appendRows(ready, chunks, { action: "enter", visits, warnings });
  }
  if (typeof table !== "string") {
    throw new GystError(
      `enter was given ${table === undefined ? "nothing" : quote(table)}. Give a table in backticks with a header ` +
        "line, or a list of rows like [{ age: 10, trees: 600 }].",
    );
  }
  if (/^[^\n|]+\.(?:csv|tsv|txt|xlsx|db|zip)$/i.test(table)) {
    throw new GystError(`enter takes a table, and ${quote(table)} is a file's name. Use read(${quote(table)}).`);
  }
  const literal = splitLiteral(table);
  const firstNumber = hasHeader(state, literalSource(literal), settings) ? 0 : 1;
  const {
    state: ready,
    chunks,
    numbers,
    warnings,
    derived,
    visits,
  } = load(state, literalSource(literal, firstNumber), settings);
  const tableLines = numbers.map((number) => (number < 0 ? -1 : literal.lines[number - firstNumber].line));
  // Without the text, the grid writes a change as an edit, and not into a table whose cells mean something else.
  return appendRows(ready, chunks, {
    action: "enter",
    table: derived ? undefined : table,
    tableLines,
    visits,
    warnings,
  });
}
