// The selection as units: each row in the Stand view, each run of rows in the other two.
import type { ViewName } from "../../shared/types.js";
import { SCALED_BLANK, type Chunk } from "../store/chunk.js";
import type { LineBuffer } from "../store/lines.js";
import { NumberList, sizeOf, type Ranges } from "../store/ranges.js";
import { BAND_CELLS } from "../store/transposer.js";
import { eachSegment, patchedCell, type Segment, type View } from "../store/view.js";
import type { Descent } from "./steps.js";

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
        const cell = patchedCell(segment, offset, column);
        if (cell !== undefined) lines.put(at + (offset - start) * width + column, cell);
      }
    }
  }
}

export class StandList {
  readonly count: number;
  readonly noun: "row" | "block";
  /** The position of each unit's first row. */
  private readonly starts: Uint32Array;

  constructor(
    private readonly view: View,
    readonly viewName: ViewName,
    private readonly positions: Ranges,
    /** The number by which messages name the row at a position: the grid's, or else its row in a file. */
    private readonly rowNumber = (position: number): number => position + 1,
  ) {
    this.noun = viewName === "stand" ? "row" : "block";
    if (this.noun === "block") this.starts = positions.filter((_, i) => i % 2 === 0);
    else {
      this.starts = new Uint32Array(sizeOf(positions));
      for (let i = 0, unit = 0; i < positions.length; i += 2) {
        for (let position = positions[i]; position < positions[i + 1]; position++) this.starts[unit++] = position;
      }
    }
    this.count = this.starts.length;
  }

  start(unit: number): number {
    return this.starts[unit];
  }

  end(unit: number): number {
    return this.noun === "row" ? this.starts[unit] + 1 : this.positions[unit * 2 + 1];
  }

  firstRow(unit: number): number {
    return this.rowNumber(this.start(unit));
  }

  /** The grid's numbers for a unit: "3", or "3-12". */
  rowNumbers(unit: number): string {
    const [first, last] = [this.firstRow(unit), this.rowNumber(this.end(unit) - 1)];
    return first === last ? String(first) : `${first}-${last}`;
  }

  /** "row 3", or "rows 3-12". */
  place(unit: number): string {
    return `${this.end(unit) - this.start(unit) === 1 ? "row" : "rows"} ${this.rowNumbers(unit)}`;
  }

  /** Adds the rows of `count` units to `lines`. */
  copyTo(lines: LineBuffer, unit: number, count = 1): void {
    const copy = (segment: Segment, start: number, end: number): void => copySegment(segment, start, end, lines);
    for (const last = unit + count - 1; unit <= last; unit++) {
      const from = this.start(unit);
      while (unit < last && this.start(unit + 1) === this.end(unit)) unit++;
      eachSegment(this.view, from, this.end(unit), copy);
    }
  }

  /** Visits the ids of a unit's rows. */
  eachIds(unit: number, visit: (start: number, end: number) => void): void {
    eachSegment(this.view, this.start(unit), this.end(unit), ({ firstId }, start, end) =>
      visit(firstId + start, firstId + end),
    );
  }

  /** The ids of every unit, each `repeats` times over. */
  sources(repeats = 1): Pick<Descent, "from" | "sources" | "sourceEnds"> {
    const sources = new NumberList();
    const sourceEnds = new Uint32Array(this.count * repeats);
    const add = (start: number, end: number): void => {
      sources.push(start);
      sources.push(end);
    };
    for (let i = 0; i < sourceEnds.length; i++) {
      this.eachIds(Math.floor(i / repeats), add);
      sourceEnds[i] = sources.length;
    }
    const simple = sources.length === 2 * sourceEnds.length;
    return { from: this.viewName, sources: sources.finish(), ...(!simple && { sourceEnds }) };
  }
}
