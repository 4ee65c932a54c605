// Sizes that fit what a sheet holds.
import type { Cell } from "../../../src/shared/types.js";
import type { ShownSheet } from "../model/shown.js";
import type { Look } from "./look.js";

export const PADDING = 4;
const LEAST_WIDTH = 38;
const MOST_WIDTH = 320;

let context: CanvasRenderingContext2D | undefined;
const widths = new Map<string, number>();

export function textWidth(text: string, font: string): number {
  const key = `${font}\n${text}`;
  if (!widths.has(key)) {
    if (widths.size > 20_000) widths.clear();
    context ??= document.createElement("canvas").getContext("2d")!;
    context.font = font;
    widths.set(key, context.measureText(text).width);
  }
  return widths.get(key)!;
}

/** With a little to spare, since figures need not all be equally wide. */
const padded = (text: string, font: string): number => Math.ceil(textWidth(text, font)) + 2 * PADDING + 2;

/** The cells that are likely to be widest: the longest text, and the extreme numbers. */
function extremes(sheet: ShownSheet, column: number): Cell[] {
  let [text, least, most] = ["", 0, 0];
  const see = (cell: Cell | undefined): void => {
    if (typeof cell === "number") [least, most] = [Math.min(least, cell), Math.max(most, cell)];
    else if (cell && cell.length > text.length) text = cell;
  };
  const index = sheet.indexes[column];
  for (const page of sheet.whole.stored.loaded) for (const row of page.rows) see(row[index]);
  for (const cell of sheet.whole.typedIn(index)) see(cell);
  return [text, least || null, most || null];
}

/** The unit on a header's line such as "(ft)". It is drawn dim and without its brackets, which would widen most columns. */
export const unitOn = (line: string): string | undefined => /^[([](.*)[)\]]$/.exec(line)?.[1];

export function fittedWidth(sheet: ShownSheet, index: number, look: Look): number {
  const column = sheet.columns[index];
  const header = column.lines.map((line) =>
    padded(unitOn(line) ?? line, unitOn(line) ? look.smallFont : look.headerFont),
  );
  const values = extremes(sheet, index).map((cell) => padded(sheet.cellText(cell, index), look.font));
  const least = column.type === "char" && index === 0 ? 1.5 * LEAST_WIDTH : LEAST_WIDTH;
  return Math.min(MOST_WIDTH, Math.max(least, ...header, ...values));
}

export const numberWidth = (sheet: ShownSheet, look: Look): number =>
  padded("8".repeat(Math.max(3, String(sheet.whole.emptyRow).length)), look.headerFont) + 2;

/** 0 when no row has a label. */
export function labelWidth(sheet: ShownSheet, look: Look): number {
  const labels = sheet.whole.stored.loaded.flatMap((page) => page.labels ?? []);
  return labels.reduce(
    (most, [, , text]) => Math.max(most, padded(text, look.smallFont), padded("Scenario", look.headerFont)),
    0,
  );
}

export const headerHeight = (sheet: ShownSheet, look: Look): number =>
  Math.max(2, ...sheet.columns.map(({ lines }) => lines.length)) * look.lineHeight + 10;
