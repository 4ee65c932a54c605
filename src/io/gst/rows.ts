// A view in a .gst file: its rows in pages, column by column, with their ids and the selection.
import { isUtf8 } from "node:buffer";
import { rowLimit, tooManyRows } from "../../engine/limits.js";
import { isBlankColumn } from "../../engine/store/blank-column.js";
import type { Chunk } from "../../engine/store/chunk.js";
import { copyRows } from "../../engine/store/copy.js";
import { LineBuffer } from "../../engine/store/lines.js";
import { NumberList, RangesBuilder, sizeOf, subtract, type Ranges } from "../../engine/store/ranges.js";
import type { Texts } from "../../engine/store/texts.js";
import {
  filledPositions,
  idsOf,
  positionsOf,
  segmentsOf,
  slice,
  viewOf,
  type Segment,
  type View,
} from "../../engine/store/view.js";
import { widen } from "../../engine/store/widen.js";
import type { Column } from "../../shared/types.js";
import { MAX_TEXT_BYTES } from "../../shared/values.js";
import { ascends, isCount, type RecordReader, type RecordWriter } from "./records.js";

/** Fixed by the format, whatever size the engine's chunks have. */
const PAGE_ROWS = 32_768;

export function writeRows(file: RecordWriter, view: View, columns: readonly Column[], selection: Ranges): void {
  file.json({ rows: view.length });
  const runs = new NumberList();
  for (const { firstId, length, computed } of view.segments) {
    for (const item of [firstId, length, Number(computed)]) runs.push(item);
  }
  file.array(runs.finish());
  // A selection may still hold the ids of rows that were overwritten.
  file.array(idsOf(view, positionsOf(view, selection)));
  writePages(file, view, columns);
}

/** The rows as they were made. What was changed in them afterwards is saved with the step that changed it. */
export function writePages(file: RecordWriter, view: View, columns: readonly Column[]): void {
  const asMade = { ...view, segments: view.segments.map((segment) => ({ ...segment, patches: [] })) };
  const lines = new LineBuffer(columns);
  for (let from = 0; from < view.length; from += PAGE_ROWS) {
    lines.clear();
    copyRows(asMade, from, Math.min(from + PAGE_ROWS, view.length), lines);
    const page = lines.toChunk();
    file.array(page.texts.bytes);
    file.array(page.texts.ends.subarray(1));
    for (const values of page.columns) file.array(isBlankColumn(values) ? undefined : values);
  }
}

function readTexts(file: RecordReader): Texts {
  const bytes = file.bytes();
  const stored = file.integers();
  const ends = new Uint32Array(stored.length + 1);
  ends.set(stored, 1);
  const isCell = (end: number, i: number): boolean => end - ends[i] <= MAX_TEXT_BYTES && (bytes[end] & 0xc0) !== 0x80;
  const sound = ascends(ends, bytes.length, true) && stored.every(isCell) && isUtf8(bytes);
  file.require(
    sound && !bytes.some((byte) => byte === 0 || byte === 9 || byte === 10 || byte === 13),
    "a text cell cannot be read",
  );
  return { bytes, ends };
}

function readPage(file: RecordReader, length: number, columns: readonly Column[]): Chunk {
  const texts = readTexts(file);
  const filled = new Uint8Array(length);
  const stored = columns.map(({ type }) => {
    const values = type === "char" ? file.integers() : file.numbers();
    if (values.length === 0) return undefined;
    file.require(values.length === length, "a column has the wrong number of rows");
    const most = type === "char" ? texts.ends.length - 1 : Number.MAX_VALUE;
    const none = type === "char" ? 0 : NaN;
    let sound = true;
    for (let row = 0; row < length; row++) {
      const value = values[row];
      if (value !== none && !Number.isNaN(value)) filled[row] = 1;
      if (Math.abs(value) > most) sound = false;
    }
    file.require(sound, "a cell holds neither text nor a finite number");
    return values;
  });
  const blanks = new NumberList();
  for (let row = 0; row < length; row++) if (!filled[row]) blanks.push(row);
  return widen({ length, texts, blanks: blanks.finish() }, columns, (column) => stored[column]);
}

export function readPages(file: RecordReader, rows: number, columns: readonly Column[]): View {
  if (rows > rowLimit(columns.length))
    throw tooManyRows("This file", columns.length, "Open it on a machine with more memory.");
  const pages: Chunk[] = [];
  for (let from = 0; from < rows; from += PAGE_ROWS)
    pages.push(readPage(file, Math.min(PAGE_ROWS, rows - from), columns));
  return viewOf(segmentsOf(pages, 0, false));
}

/** `free` holds the ids that the history gave out and no earlier view has; the result's `free` is what is left. */
export function readRows(
  file: RecordReader,
  columns: readonly Column[],
  free: Ranges,
): { view: View; selection: Ranges; free: Ranges } {
  const { rows } = file.json();
  file.require(isCount(rows), "a view has no number of rows");
  const [runs, selection] = [file.integers(), file.integers()];
  const stored = readPages(file, rows, columns);
  const segments: Segment[] = [];
  const ids = new RangesBuilder();
  let position = 0;
  for (let i = 0; i + 2 < runs.length; i += 3) {
    const [firstId, length, computed] = [runs[i], runs[i + 1], runs[i + 2] === 1];
    file.require(isCount(firstId + length), "a row's id is out of range");
    for (const piece of slice(stored, position, position + length)) {
      segments.push({ ...piece, firstId: firstId + piece.firstId - position, computed });
    }
    ids.add(firstId, firstId + length);
    position += length;
  }
  const used = ids.finish();
  file.require(
    position === rows && sizeOf(used) === rows && subtract(used, free).length === 0,
    "its rows and its history do not agree",
  );
  const view = viewOf(segments);
  const paired = selection.length % 2 === 0 && ascends(selection, Infinity, true);
  file.require(
    paired && subtract(selection, idsOf(view, filledPositions(view))).length === 0,
    "it selects rows that it lacks",
  );
  return { view, selection, free: subtract(free, used) };
}

/** A view that was just read, in the columns that its model has now. */
export function inColumns(view: View, saved: readonly Column[], columns: readonly Column[]): View {
  const sources = columns.map(({ key }) => saved.findIndex((column) => column.key === key));
  const pages = new Set(view.segments.map(({ chunk }) => chunk));
  const moved = new Map(
    [...pages].map((page) => [page, widen(page, columns, (column) => page.columns[sources[column]])]),
  );
  return viewOf(view.segments.map((segment) => ({ ...segment, chunk: moved.get(segment.chunk)! })));
}
