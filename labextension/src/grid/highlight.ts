// The cursor and the highlighted cells lie over the canvas, so moving them draws no cell again.
import { el, place, type Box } from "../dom.js";
import { blockOf, type Selection } from "../model/selection.js";
import type { Canvas } from "./canvas.js";

const part = (name: string, box: Box): HTMLElement[] =>
  box.width > 0 && box.height > 0 ? [place(el("div", { class: `gyst-${name}` }), box)] : [];

const HANDLE = 7;

/** The small square at the lower right corner of a highlight, if that is one block and its corner is in sight. */
export function fillHandleOf(canvas: Canvas, { blocks }: Selection): Box | undefined {
  const [{ bottom, right }, ...others] = blocks;
  const { left, top, width, height } = canvas.boxOf(blockOf({ row: bottom, column: right }));
  if (others.length > 0 || width <= 0 || height <= 0 || bottom > canvas.data.sheet.length) return undefined;
  return { left: left + width - HANDLE + 2, top: top + height - HANDLE + 2, width: HANDLE, height: HANDLE };
}

export function highlightOf(canvas: Canvas, selection: Selection): HTMLElement[] {
  const numbers = canvas.columnSize("row-header", 0);
  const blocks = selection.blocks.flatMap((block) => {
    const box = canvas.boxOf(block);
    return [
      ...part("HeaderMark", { ...box, top: 0, height: canvas.headerHeight }),
      ...part("HeaderMark", { ...box, left: 0, width: numbers }),
      ...(selection.isOneCell ? [] : part("Block", box)),
    ];
  });
  const typed = selection.typedRows.flatMap((row) =>
    part("HeaderMark", { ...canvas.boxOf(blockOf({ row, column: 0 })), left: 0, width: numbers }),
  );
  const handle = fillHandleOf(canvas, selection);
  return [
    ...blocks,
    ...typed,
    ...part("Cursor", canvas.boxOf(blockOf(selection.cursor))),
    ...(handle ? part("FillHandle", handle) : []),
  ];
}
