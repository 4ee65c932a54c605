import { GystError } from "../engine/errors.js";
import { columnsOf, type SessionState } from "../engine/session/state.js";
import { chunkCell } from "../engine/store/chunk.js";
import { splitLine } from "../shared/delimited.js";
import { fold } from "../shared/names.js";
import { looksNumeric } from "../shared/numbers.js";
import { count, figure } from "../shared/text.js";
import type { Cell } from "../shared/types.js";
import { importTable } from "./import.js";
import { headerScore, headOf } from "./table/layout.js";
import { asCode, type ReadOptions, type Settings, type Spelling } from "./table/options.js";
import { isEmpty, rowOfLine, type RawRow, type Source } from "./table/source.js";
import { delimitedRows } from "./text/delimited.js";
import { bestDelimiter } from "./text/source.js";

const NAME = "The pasted text";
const SETTINGS: Settings = { spell: asCode };

export interface Pasted {
  /** Indexes of the model's columns. */
  columns: number[];
  /** One cell for each of those columns. An empty line is a row of blanks. */
  rows: Cell[][];
  warnings: string[];
}

/** The clipboard as rows, before any column is matched to it. */
export interface Clip {
  readonly source: Source;
  readonly rows: readonly RawRow[];
  readonly hasHeader: boolean;
}

/** `first` is the model's column at the cursor. */
export function clipOf(state: SessionState, clipboard: string, first: number): Clip {
  const columns = columnsOf(state);
  const text = clipboard.replace(/\r\n?/g, "\n");
  const score = (row: Pick<RawRow, "cells">): number => headerScore(columns, row, SETTINGS);

  // Spreadsheets give tabs. Other text is cut only if it is plainly a table: "1,5" and "Smith, J" are one cell each.
  const lines = text.split("\n", 20).filter((line) => line.trim() !== "");
  let delimiter = text.includes("\t") ? "\t" : bestDelimiter(lines, columns, SETTINGS);
  const isTable = (line: string): boolean => {
    const { cells } = splitLine(line, delimiter);
    return !looksNumeric(line) && (score({ cells }) > 1 || (cells.length > 2 && cells.some(looksNumeric)));
  };
  if (!lines.some(isTable)) delimiter = "\t";

  // Spreadsheets quote only cells that hold a line break, so a quote at the start of any other cell is a letter.
  const multiline = /(?:^|[\t\n])"[^"\t]*\n[^"\t]*"(?:$|[\t\n])/.test(text);
  const rows = multiline
    ? [...delimitedRows([text], delimiter, NAME)]
    : text
        .replace(/\n$/, "")
        .split("\n")
        .map((line, i) => rowOfLine(splitLine(line, delimiter), i + 1));
  const head = headOf(rows);
  const untidy = head.some((row) => score(row) > 1);
  // One word over a column of names is a name too, unless it is that column's own header.
  const isHeader = ({ cells: [word] }: RawRow): boolean =>
    columns[first].type !== "char" ||
    looksNumeric(head[1].cells[0]) ||
    fold(String(word)) === fold(columns[first].label);
  const hasHeader = untidy || (head.length > 1 && score(head[0]) > 0 && isHeader(head[0]));
  return { source: { kind: "paste", untidy, name: NAME, delimiter, rows: () => rows }, rows, hasHeader };
}

export const widthOf = ({ rows }: Clip): number => rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);

/** The options that put a table with no header into these of the model's columns, in turn. */
export function byPosition(state: SessionState, clip: Clip, targets: readonly number[]): ReadOptions {
  const keys = targets.slice(0, widthOf(clip)).map((target) => columnsOf(state)[target].key);
  return { header: false, columns: Object.fromEntries(keys.map((key, at) => [at + 1, key])) };
}

/** A clip as cells for the columns that its header names or, with none, for `targets` in turn. */
export function readPaste(state: SessionState, clip: Clip, targets: readonly number[], spell: Spelling): Pasted {
  const { source, rows, hasHeader } = clip;
  const filled = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex((cell) => !isEmpty(cell)) + 1), 0);
  if (!hasHeader && filled > targets.length) {
    throw new GystError(
      `${NAME} has ${count(filled, "column")}, and the grid shows ${figure(targets.length)} from the cursor on. ` +
        "Paste further left, show more columns, or copy the headers too.",
    );
  }
  const imported = importTable(state, source, { spell, ...(!hasHeader && byPosition(state, clip, targets)) });
  const read = imported?.layout.header ? imported.filled : targets.slice(0, widthOf(clip));
  if (!imported) return { columns: read, rows: rows.map(() => read.map(() => null)), warnings: [] };
  const { chunks, warnings } = imported;
  const cells = chunks.flatMap((chunk) =>
    Array.from({ length: chunk.length }, (_, row) => read.map((column) => chunkCell(chunk, row, column))),
  );
  return { columns: read, rows: cells, warnings };
}
