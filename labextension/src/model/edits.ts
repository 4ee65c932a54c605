// What edits that have not run yet do to row numbers. Rows count from 1.
import type { GridEdit, RowMove } from "../../../src/shared/comm.js";
import type { RowRange } from "../../../src/shared/payload.js";

export type RowEdit = Extract<GridEdit, { view: unknown }>;

/** A row's new number, or undefined if it is gone. */
export type RowMap = (row: number) => number | undefined;

/** The same rows, in order, with no range touching another. */
export function tidyRanges(ranges: readonly RowRange[]): RowRange[] {
  const tidy: RowRange[] = [];
  for (const [from, to] of [...ranges].sort((a, b) => a[0] - b[0])) {
    const last = tidy.at(-1);
    if (last && from <= last[1] + 1) last[1] = Math.max(last[1], to);
    else tidy.push([from, to]);
  }
  return tidy;
}

/** Rows in any order, as tidy ranges. */
export function rangesOfRows(rows: ArrayLike<number>): RowRange[] {
  const ranges: RowRange[] = [];
  for (const row of Int32Array.from(rows).sort()) {
    const last = ranges.at(-1);
    if (last && row <= last[1] + 1) last[1] = row;
    else ranges.push([row, row]);
  }
  return ranges;
}

export const rowsIn = (ranges: readonly RowRange[]): number[] =>
  ranges.flatMap(([from, to]) => Array.from({ length: Math.max(0, to - from + 1) }, (_, i) => from + i));

export const sizeOf = (ranges: readonly RowRange[]): number =>
  ranges.reduce((sum, [from, to]) => sum + to - from + 1, 0);

const removedUpTo = (ranges: readonly RowRange[], row: number): number =>
  ranges.reduce((sum, [from, to]) => sum + Math.max(0, Math.min(to, row) - from + 1), 0);

/** The number that a row had before an edit; undefined if the edit inserted it. Removed ranges must be tidy. */
export function rowBefore(edit: RowEdit, row: number): number | undefined {
  if (edit.kind === "cells") return row;
  if (edit.kind === "remove") return edit.rows.reduce((at, [from, to]) => (at >= from ? at + to - from + 1 : at), row);
  return row < edit.row ? row : row >= edit.row + edit.count ? row - edit.count : undefined;
}

export function rowAfter(edit: RowEdit, row: number): number | undefined {
  if (edit.kind === "cells") return row;
  if (edit.kind === "insert") return row < edit.row ? row : row + edit.count;
  return edit.rows.some(([from, to]) => from <= row && row <= to) ? undefined : row - removedUpTo(edit.rows, row);
}

export function lengthAfter(length: number, edit: RowEdit): number {
  if (edit.kind === "insert") return length + edit.count;
  if (edit.kind === "remove") return length - removedUpTo(edit.rows, length);
  return edit.cells.reduce((end, { row, value }) => (value === null ? end : Math.max(end, row)), length);
}

/**
 * Where rows are once the cell has run: the grid expected `expected` rows, and got `length`.
 * New rows may have joined a table literal further up, and the model may have made more rows, or none.
 */
export function mapOfRun(moved: readonly RowMove[], expected: number, length: number): RowMap {
  const places = new Map(moved.map(({ from, to }) => [from, to]));
  const taken = [...places.values()].sort((a, b) => a - b);
  return (row) => {
    // The empty row stays at the end, however many rows the run made.
    if (row > expected) return row - expected + length;
    const stayed = row - moved.filter(({ from }) => from < row).length;
    const now = places.get(row) ?? taken.reduce((at, to) => (to <= at ? at + 1 : at), stayed);
    return now <= length ? now : undefined;
  };
}

function mapRanges(ranges: readonly RowRange[], map: RowMap): RowRange[] {
  return ranges.flatMap(([from, to]): RowRange[] => {
    const [first, last] = [map(from), map(to)];
    if (first !== undefined && last !== undefined && last - first === to - from) return [[first, last]];
    if (from === to) return [];
    const middle = Math.floor((from + to) / 2);
    return mapRanges(
      [
        [from, middle],
        [middle + 1, to],
      ],
      map,
    );
  });
}

/** An edit for renumbered rows, less any part whose row is gone; and the map for the rows that the edit leaves. */
export function renumberEdit(edit: RowEdit, map: RowMap): { edit?: RowEdit; map: RowMap } {
  let mapped: RowEdit | undefined;
  if (edit.kind === "cells") {
    const cells = edit.cells.map((cell) => ({ ...cell, row: map(cell.row) ?? 0 })).filter(({ row }) => row > 0);
    return { edit: cells.length > 0 ? { ...edit, cells } : undefined, map };
  } else if (edit.kind === "insert") {
    const row = map(edit.row);
    if (row !== undefined) mapped = { ...edit, row };
  } else {
    const rows = tidyRanges(mapRanges(edit.rows, map));
    if (rows.length > 0) mapped = { ...edit, rows };
  }
  const next: RowMap = (row) => {
    const before = rowBefore(edit, row);
    if (before === undefined)
      return mapped?.kind === "insert" && edit.kind === "insert" ? row - edit.row + mapped.row : undefined;
    const now = map(before);
    return mapped && now !== undefined ? rowAfter(mapped, now) : now;
  };
  return { edit: mapped, map: next };
}
