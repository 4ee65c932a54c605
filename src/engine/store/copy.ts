// From a view's columns to lines.
import { SCALED_BLANK, type Chunk } from "./chunk.js";
import type { LineBuffer } from "./lines.js";
import { BAND_CELLS } from "./transpose.js";
import { changedCell, eachSegment, type Segment, type View } from "./view.js";

/** Copies `count` cells of one column, from a chunk's row on, to every `lines.width`-th cell from `at`. */
function copyColumn(chunk: Chunk, column: number, row: number, count: number, lines: LineBuffer, at: number): void {
  const values = chunk.columns[column];
  const { cells, width, texts } = lines;
  const end = row + count;
  if (values instanceof Float64Array) {
    for (; row < end; row++, at += width) cells[at] = values[row];
  } else if (values instanceof Int32Array) {
    const scale = chunk.scales![column];
    for (; row < end; row++, at += width) cells[at] = values[row] === SCALED_BLANK ? NaN : values[row] / scale;
  } else {
    const { bytes, ends } = chunk.texts;
    for (let code = 0, copy = NaN; row < end; row++, at += width) {
      if (values[row] !== code) {
        code = values[row];
        copy = code === 0 ? NaN : texts.codeOf(bytes, ends[code - 1], ends[code]);
      }
      cells[at] = copy;
    }
  }
}

function copySegment(segment: Segment, start: number, end: number, lines: LineBuffer): void {
  const { width } = lines;
  const at = lines.open(end - start);
  const band = Math.ceil(BAND_CELLS / width);
  for (let from = start; from < end; from += band) {
    for (let column = 0; column < width; column++) {
      const to = at + (from - start) * width + column;
      copyColumn(segment.chunk, column, segment.start + from, Math.min(band, end - from), lines, to);
    }
  }
  for (const { cells } of segment.patches) {
    for (const column of cells.keys()) {
      for (let offset = start; offset < end; offset++) {
        const cell = changedCell(segment.patches, segment.firstId + offset, column);
        if (cell !== undefined) lines.put(at + (offset - start) * width + column, cell);
      }
    }
  }
}

/** Adds the rows at positions `[from, to)` to `lines`, with what was changed in them. */
export function copyRows(view: View, from: number, to: number, lines: LineBuffer): void {
  eachSegment(view, from, to, (segment, start, end) => copySegment(segment, start, end, lines));
}
