// Rows of comma, semicolon, tab or bar separated text, piece by piece.
import type { ParseStepResult } from "papaparse";
import { GystError } from "../../engine/errors.js";
import { splitLine } from "../../shared/delimited.js";
import { quote } from "../../shared/text.js";
import { library } from "../libraries.js";
import { MAX_LINE_LENGTH } from "../limits.js";
import type { RawRow } from "../table/source.js";

class TextRow implements RawRow {
  constructor(
    readonly cells: string[],
    readonly number: number,
    private readonly raw: string,
    private readonly delimiter: string,
  ) {}

  // The parser does not say which cells were quoted, and it seldom matters, so it is worked out on demand.
  isQuoted(index: number): boolean {
    return this.raw.includes('"') && splitLine(this.raw, this.delimiter).quoted[index];
  }
}

export function overlong(name: string, line: number): GystError {
  return new GystError(
    `${name}, row ${line} runs on past the limit of ${MAX_LINE_LENGTH.toLocaleString("en-US")} characters. Close ` +
      "the double quote that opens there, or check that the file is a table.",
  );
}

/** A row's number is that of the line on which it starts. */
export function* delimitedRows(pieces: Iterable<string>, delimiter: string, name: string): Iterable<RawRow> {
  const { Parser } = library("papaparse");
  // The parser takes a quote after a space for a letter, and would cut `a, "b, c"` in three.
  const padded = new RegExp(`(?:^|\\u{${delimiter.charCodeAt(0).toString(16)}})[ \\ufeff]+"`, "u");
  let line = 1;
  let text = "";
  let start = 0;
  let rows: RawRow[] = [];
  let fault: GystError | undefined;
  const step = ({ data: [cells], errors, meta }: ParseStepResult<string[][]>): void => {
    const raw = text.slice(start, meta.cursor);
    start = meta.cursor;
    if (fault || raw === "") return;
    const number = line++;
    if (raw.includes('"')) {
      const lines = raw.trimEnd().split("\n");
      line += lines.length - 1;
      // A stray quote, such as a ditto mark, pairs with the next one and swallows the rows between.
      const isRow = (part: string): boolean => cells.length > 2 && part.split(delimiter).length === cells.length;
      const swallows = lines.length > 1 && lines.every(isRow);
      if (padded.test(raw) || errors.length > 0) cells = splitLine(raw, delimiter).cells;
      if (
        swallows ||
        (errors.length > 0 && (lines.length > 1 || errors.some(({ code }) => code === "MissingQuotes")))
      ) {
        const cell = lines[0].slice(lines[0].lastIndexOf(`${delimiter}"`) + 1);
        fault = new GystError(
          `${name}, row ${number}: the double quote in ${quote(cell)} is not closed at the end of its cell. Close it ` +
            "or take it out; inside quotes, write a quote twice.",
        );
        return;
      }
    }
    rows.push(new TextRow(cells, number, raw, delimiter));
  };
  function* parse(more: boolean): Iterable<RawRow> {
    new Parser({ delimiter, newline: "\n", step }).parse(text, 0, more);
    yield* rows;
    if (fault) throw fault;
    [text, start, rows] = [text.slice(start), 0, []];
  }
  for (const piece of pieces) {
    text += piece;
    yield* parse(true);
    if (text.length > MAX_LINE_LENGTH) throw overlong(name, line);
  }
  if (text !== "") yield* parse(false);
}
