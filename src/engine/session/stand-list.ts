// Some positions of a view as the stands that a model is called on. Each is a *unit* of an action: one row in the Stand
// view, and in the other two the chosen rows of one block, gaps or not.
import { rolesOf, type Roles } from "../../shared/roles.js";
import { count } from "../../shared/text.js";
import type { Cell, Role } from "../../shared/types.js";
import { copyRows } from "../store/copy.js";
import { keepShape } from "../store/keep-shape.js";
import type { LineBuffer } from "../store/lines.js";
import { plotCell, withCells, type Piece } from "../store/piece.js";
import { eachRange, firstAbove, NO_RANGES, NumberList, span, type Ranges } from "../store/ranges.js";
import {
  cellAt,
  eachSegment,
  EMPTY_VIEW,
  filledPositions,
  idAt,
  isBlank,
  slice,
  type Segment,
  type View,
} from "../store/view.js";
import { isWholeBlock, plotValuesOutside } from "./plot-values.js";
import type { SessionState } from "./state.js";
import type { Descent } from "./steps.js";

export interface StandListOptions {
  /** Each stand is this many units in a row: one for each regime, or each combination of `vary`. */
  readonly repeats?: number;
  /** The number by which messages name the row at a position: the grid's, or else its row in a file. */
  readonly rowNumber?: (position: number) => number;
}

export class StandList {
  readonly count: number;
  readonly noun: "row" | "block";
  readonly repeats: number;
  private readonly rowNumber: (position: number) => number;
  /** For rows, each one's position. For blocks, the index in `positions` of each one's first range, and then the end. */
  private readonly firsts: Uint32Array;

  constructor(
    readonly view: View,
    readonly roles: Roles,
    readonly positions: Ranges,
    { repeats = 1, rowNumber = (position) => position + 1 }: StandListOptions = {},
  ) {
    [this.repeats, this.rowNumber] = [repeats, rowNumber];
    this.noun = roles.view === "stand" ? "row" : "block";
    const firsts = new NumberList();
    for (let i = 0; i < positions.length; i += 2) {
      if (this.noun === "row") for (let at = positions[i]; at < positions[i + 1]; at++) firsts.push(at);
      else if (i === 0 || !inOneBlock(view, positions[i - 1] - 1, positions[i])) firsts.push(i);
    }
    this.count = firsts.length * repeats;
    firsts.push(positions.length);
    this.firsts = firsts.finish();
  }

  with(options: StandListOptions): StandList {
    const { repeats, rowNumber } = this;
    return new StandList(this.view, this.roles, this.positions, { repeats, rowNumber, ...options });
  }

  /** The positions of a unit's rows. */
  rangesOf(unit: number): Ranges {
    const stand = Math.floor(unit / this.repeats);
    if (this.noun === "row") return span(this.firsts[stand], this.firsts[stand] + 1);
    return this.positions.subarray(this.firsts[stand], this.firsts[stand + 1]);
  }

  start(unit: number): number {
    const first = this.firsts[Math.floor(unit / this.repeats)];
    return this.noun === "row" ? first : this.positions[first];
  }

  end(unit: number): number {
    return this.noun === "row"
      ? this.start(unit) + 1
      : this.positions[this.firsts[Math.floor(unit / this.repeats) + 1] - 1];
  }

  /** Whether a unit leaves out some rows of its block. */
  isPart(unit: number): boolean {
    return this.noun === "block" && !isWholeBlock(this.view, this.rangesOf(unit));
  }

  /** The number of a unit's first row, or of the one that is `index` rows into it. */
  rowOf(unit: number, index = 0): number {
    const ranges = this.rangesOf(unit);
    let i = 0;
    for (; i + 2 < ranges.length && index >= ranges[i + 1] - ranges[i]; i += 2) index -= ranges[i + 1] - ranges[i];
    return this.rowNumber(Math.min(ranges[i] + index, ranges[i + 1] - 1));
  }

  /** The grid's numbers for a unit: "3", or "3-12". */
  rowNumbers(unit: number): string {
    const [first, last] = [this.rowOf(unit), this.rowNumber(this.end(unit) - 1)];
    return first === last ? String(first) : `${first}-${last}`;
  }

  /** "row 3", or "rows 3-12". */
  place(unit: number): string {
    return `${this.end(unit) - this.start(unit) === 1 ? "row" : "rows"} ${this.rowNumbers(unit)}`;
  }

  /** A unit's rows, with the values of their plot. */
  pieceOf(unit: number): Piece {
    if (this.noun === "row") return { view: "stand", segments: slice(this.view, this.start(unit), this.end(unit)) };
    const ranges = this.rangesOf(unit);
    const segments: Segment[] = [];
    eachRange(ranges, (from, to) => void segments.push(...slice(this.view, from, to)));
    const piece = { view: this.roles.view, segments };
    const lacking = plotValuesOutside(this.view, this.roles, ranges);
    return lacking.size > 0 ? withCells(piece, lacking) : piece;
  }

  /** The value of a plot's column, such as its name; blank for the column -1. */
  cellOf(unit: number, column: number): Cell {
    if (column < 0) return null;
    return this.noun === "row" ? cellAt(this.view, this.start(unit), column) : plotCell(this.pieceOf(unit), column);
  }

  /** Adds the rows of `count` units to `lines`, and returns the line after each. */
  copyTo(lines: LineBuffer, first: number, count = 1): Uint32Array {
    const ends = new Uint32Array(count);
    const before = lines.length;
    for (let i = 0; i < count; i++) {
      const top = lines.length;
      if (i > 0 && (first + i) % this.repeats > 0) {
        // The same stand again, for another regime, is quicker to copy from its lines than from its columns.
        const size = top - (i > 1 ? ends[i - 2] : before);
        const at = lines.open(size);
        lines.cells.copyWithin(at, at - size * lines.width, at);
      } else if (this.noun === "row") {
        // Neighbouring rows are copied together, column by column.
        const [from, since] = [this.start(first + i), i];
        while (i + 1 < count && this.start(first + i + 1) === from + i + 1 - since) ends[i++] = top + i - since;
        copyRows(this.view, from, from + i + 1 - since, lines);
      } else {
        const ranges = this.rangesOf(first + i);
        eachRange(ranges, (from, to) => copyRows(this.view, from, to, lines));
        for (const [column, cell] of plotValuesOutside(this.view, this.roles, ranges))
          lines.put(top * lines.width + column, cell);
      }
      ends[i] = lines.length;
    }
    return ends;
  }

  /** Visits the ids of a unit's rows. */
  eachIds(unit: number, visit: (start: number, end: number) => void): void {
    const among = (from: number, to: number): void =>
      eachSegment(this.view, from, to, ({ firstId }, start, end) => visit(firstId + start, firstId + end));
    if (this.noun === "row") among(this.start(unit), this.end(unit));
    else eachRange(this.rangesOf(unit), among);
  }

  /** The id by which a unit's history is traced. A tree that was typed into a block has none, so it is the oldest. */
  oldestId(unit: number): number {
    if (this.noun === "row") return idAt(this.view, this.start(unit));
    let oldest = Infinity;
    this.eachIds(unit, (start) => void (oldest = Math.min(oldest, start)));
    return oldest;
  }

  /** The ids of every unit. */
  sources(): Pick<Descent, "from" | "sources" | "sourceEnds"> {
    const { view, count } = this;
    const sources = new NumberList();
    const sourceEnds = new Uint32Array(count);
    const add = (start: number, end: number): void => {
      sources.push(start);
      sources.push(end);
    };
    for (let unit = 0; unit < count; unit++) {
      const [start, end] = [this.start(unit), this.end(unit)];
      const at = firstAbove(view.ends, start);
      // Nearly every unit is one stretch of one segment.
      if (end <= view.ends[at] && (this.noun === "row" || this.rangesOf(unit).length === 2)) {
        const shift = view.segments[at].firstId + view.segments[at].length - view.ends[at];
        sources.push(start + shift);
        sources.push(end + shift);
      } else this.eachIds(unit, add);
      sourceEnds[unit] = sources.length;
    }
    const simple = sources.length === 2 * this.count;
    return { from: this.roles.view, sources: sources.finish(), ...(!simple && { sourceEnds }) };
  }
}

keepShape(new StandList(EMPTY_VIEW, { view: "stand" } as Roles, NO_RANGES));

function inOneBlock(view: View, above: number, below: number): boolean {
  return !isBlank(view, above + 1) && filledPositions(view, above, below + 1).length === 2;
}

/** The stands at some positions of the active view. */
export function standsAt(state: SessionState, positions: Ranges, options?: StandListOptions): StandList {
  return new StandList(state.views[state.active], rolesOf(state.model, state.active), positions, options);
}

/** The rows that an action leaves out of a block are not cut, and do not compete. They are simply missing from then on. */
export function partWarnings(stands: StandList, done: string): string[] {
  const parts: number[] = [];
  for (let unit = 0; stands.noun === "block" && unit < stands.count; unit += stands.repeats)
    if (stands.isPart(unit)) parts.push(unit);
  if (parts.length === 0) return [];
  const more = parts.length > 1 ? `, and of ${count(parts.length - 1, "more block")},` : "";
  return [
    `Only some rows of the block at ${stands.place(parts[0])}${more} were ${done}, as if the others were not there. ` +
      "To change some trees and keep them all, use edit, or select the whole block again.",
  ];
}

/** Whether a unit looks like an earlier one of its age with its blanks filled in, as initializing leaves the two. */
export function completes(stands: StandList, later: number, earlier: number): boolean {
  const { roles } = stands;
  const filled = (unit: number): number =>
    roles.columns.filter((_, column) => stands.cellOf(unit, column) !== null).length;
  const agrees = (role: Role): boolean =>
    [null, stands.cellOf(later, roles.index(role))].includes(stands.cellOf(earlier, roles.index(role)));
  return filled(later) > filled(earlier) && (["trees", "siteIndex", "basalArea"] as const).every(agrees);
}
