// Filling cells from others, as Ctrl+D, Ctrl+Enter and the fill handle do in a spreadsheet.
import { figure } from "../../../src/shared/text.js";
import type { Cell } from "../../../src/shared/types.js";
import type { Pane } from "../grid/pane.js";
import { continued } from "../model/series.js";
import type { GridRow } from "../model/rows.js";
import type { Block } from "../model/selection.js";

/** An edit becomes code, which someone should still be able to read. */
const MOST_CELLS = 200_000;

/** The value for a cell, by the model's index of its column. */
type Filler = (line: number, index: number, block: Block) => Cell;

const cellIn = (row: GridRow | undefined, index: number): Cell => row?.allCells?.[index] ?? null;

/** The columns of a block. Whole rows have those that are out of view too, or a cleared row would not be blank. */
function indexesIn({ sheet, lastColumn }: Pane, { left, right }: Block): readonly number[] {
  return left === 0 && right === lastColumn && right > 0
    ? [...sheet.whole.columns.keys()]
    : sheet.indexes.slice(left, right + 1);
}

/** Sets the cells of some blocks, as one edit. The lines between plots stay blank. */
function fill(pane: Pane, blocks: readonly Block[], valueAt: Filler): void {
  const { sheet } = pane;
  const cells: { row: number; column: string; value: Cell }[] = [];
  for (const block of blocks) {
    const indexes = indexesIn(pane, block);
    for (let row = block.top; row <= block.bottom; row++) {
      const known = sheet.row(row);
      for (const index of sheet.isBetweenPlots(row) ? [] : indexes) {
        const value = valueAt(row, index, block);
        if (known && cellIn(known, index) === value) continue;
        // A row that is still in the kernel may be the line between two plots.
        if (!known && value !== null && sheet.name !== "stand") return pane.session.say(NOT_AT_HAND);
        if (cells.push({ row, column: sheet.whole.columns[index].key, value }) <= MOST_CELLS) continue;
        return pane.session.say(`A grid changes up to ${figure(MOST_CELLS)} cells at a time. Highlight fewer.`);
      }
    }
  }
  if (cells.length > 0) pane.edit({ kind: "cells", view: pane.view, cells });
}

const NOT_AT_HAND = "Some of these rows have not been loaded. Highlight fewer, or use where and set in code.";

export function clearCells(pane: Pane): void {
  fill(pane, pane.selection.blocks, () => null);
}

/** Copies each highlighted block's top row into the rest of it, or the row above into a block of one row. */
export function fillDown(pane: Pane): void {
  const { sheet, selection } = pane;
  const sourceOf = ({ top, bottom }: Block): number => (top === bottom ? top - 1 : top);
  const blocks = selection.blocks.filter((block) => sourceOf(block) >= 1);
  if (blocks.some((block) => !sheet.row(sourceOf(block)))) return pane.session.say(NOT_AT_HAND);
  fill(pane, blocks, (_, index, block) => cellIn(sheet.row(sourceOf(block)), index));
}

/** Puts what is being typed into every highlighted cell. */
export function fillHighlight(pane: Pane): void {
  const { editor, selection, sheet } = pane;
  const values = selection.isOneCell ? undefined : editor.valuesFor(selection.columns);
  if (selection.isOneCell) editor.commit();
  if (!values) return;
  editor.cancel();
  fill(pane, selection.blocks, (line, index) => {
    const value = values.get(sheet.indexes.indexOf(index));
    return value === undefined ? cellIn(sheet.row(line), index) : value;
  });
}

/** Goes on from a block down to a line, as the fill handle does. */
export function fillTo(pane: Pane, source: Block, last: number): void {
  const { sheet } = pane;
  const linesIn = (from: number, to: number): number[] =>
    Array.from({ length: to - from + 1 }, (_, i) => from + i).filter((line) => !sheet.isBetweenPlots(line));
  const rows = linesIn(source.top, source.bottom).map((line) => sheet.row(line));
  if (rows.length === 0) return;
  if (rows.includes(undefined)) return pane.session.say(NOT_AT_HAND);
  const places = new Map(linesIn(source.bottom + 1, last).map((line, i) => [line, i + 1]));
  fill(pane, [{ ...source, top: source.bottom + 1, bottom: last }], (line, index) =>
    continued(
      rows.map((row) => cellIn(row, index)),
      places.get(line)!,
      sheet.whole.columns[index].decimals,
    ),
  );
}
