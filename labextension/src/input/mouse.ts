import { BasicMouseHandler, type DataGrid } from "@lumino/datagrid";
import { clamp } from "../../../src/shared/values.js";
import { LABELS, NUMBERS } from "../grid/data.js";
import { fillHandleOf } from "../grid/highlight.js";
import type { Pane } from "../grid/pane.js";
import type { Spot } from "../model/selection.js";
import { columnNotes } from "../model/values.js";
import { fitColumns, setWidths } from "./edits.js";
import { fillTo } from "./fill.js";
import { isAccel } from "./keys.js";
import { Tooltip } from "./tooltip.js";

/** What is under the pointer. `row` is 0 in the header, and `column` is negative left of the data. */
interface Target extends Spot {
  /** The column or row whose far edge is there to be dragged. */
  edge?: { of: "column" | "row"; index: number };
}

const GRIP = 4;
const SCROLL_EVERY_MS = 60;

/** Highlights, resizes and shows help. The wheel is Lumino's, which lets the page scroll once the grid cannot. */
export class Mouse extends BasicMouseHandler {
  private drag?: { move(event: MouseEvent): void; end?(): void };
  private timer?: number;
  private readonly tooltip = new Tooltip();

  constructor(private readonly pane: Pane) {
    super();
  }

  override release(): void {
    this.drag = undefined;
    clearTimeout(this.timer);
    this.tooltip.hide();
  }

  override onMouseHover(grid: DataGrid, event: MouseEvent): void {
    const target = this.targetOf(event);
    const { sheet } = this.pane;
    const isCell = target && target.row > 0 && target.column >= 0;
    const resizing = target?.edge && (target.edge.of === "row" ? "row-resize" : "col-resize");
    grid.viewport.node.style.cursor = this.isOnHandle(event) ? "crosshair" : (resizing ?? (isCell ? "cell" : ""));
    const column = target && !target.edge ? sheet.columns[target.column] : undefined;
    const label = target?.column === LABELS && target.row > 0 ? sheet.row(target.row)?.label : undefined;
    const notes = column ? columnNotes(column) : [];
    if (label) this.tooltip.offer(event, [label], true);
    else if (column && !isCell) this.tooltip.offer(event, [column.label, ...notes, `In code: ${column.key}`], true);
    else if (column && notes.length > 0 && !this.pane.editor.isOpen)
      this.tooltip.offer(event, [column.label, ...notes], false);
    else this.tooltip.hide();
  }

  override onMouseLeave(): void {
    this.tooltip.hide();
  }

  override onWheel(grid: DataGrid, event: WheelEvent): void {
    this.tooltip.hide();
    super.onWheel(grid, event);
  }

  override onMouseDown(_: DataGrid, event: MouseEvent): void {
    const { pane } = this;
    this.tooltip.hide();
    const isFilling = event.button === 0 && this.isOnHandle(event);
    pane.focus();
    if (isFilling) return this.dragHandle();
    const target = this.targetOf(event);
    if (!target) return;
    if (target.edge?.of === "column") return this.resizeColumn(target.edge.index, event);
    if (target.edge) return this.resizeRows(target.edge.index, event);
    if (!pane.editor.commit()) return;
    // A press in the header takes whole columns, and one on a row's number whole rows.
    const far = ({ row, column }: Spot): Spot => ({
      row: target.row === 0 ? Math.max(1, pane.sheet.length) : row,
      column: target.column < 0 ? pane.lastColumn : column,
    });
    const { row, column } = event.shiftKey ? pane.selection.anchor : target;
    const anchor = pane.within({ row: target.row === 0 ? 1 : row, column: target.column < 0 ? 0 : column });
    if (event.shiftKey) pane.selection.extend(far(target), anchor);
    else pane.highlightBlock(anchor, far(target), { add: isAccel(event) });
    pane.onSelection();
    this.drag = { move: (moved) => this.extendTo(moved, target, far) };
  }

  override onMouseMove(_: DataGrid, event: MouseEvent): void {
    this.drag?.move(event);
  }

  override onMouseUp(): void {
    this.drag?.end?.();
    this.release();
  }

  override onMouseDoubleClick(_: DataGrid, event: MouseEvent): void {
    const target = this.targetOf(event);
    if (target?.edge?.of === "column") fitColumns(this.pane, this.columnsWith(target.edge.index));
    else if (target && target.row > 0 && target.column >= 0 && !this.pane.editor.isOpen)
      this.pane.editor.open("amending");
  }

  /** A menu is about the highlight that was clicked in, or else about the cell that was clicked. */
  override onContextMenu(grid: DataGrid, event: MouseEvent): void {
    const target = this.targetOf(event);
    const { selection } = this.pane;
    const spot = target && {
      row: target.row || selection.cursor.row,
      column: target.column < 0 ? selection.cursor.column : target.column,
    };
    if (spot && !target.edge && !(selection.isPointed && selection.holds(spot))) this.onMouseDown(grid, event);
    this.release();
  }

  private targetOf({ clientX, clientY }: MouseEvent): Target | undefined {
    const { canvas } = this.pane;
    const hit = canvas.hitTest(clientX, clientY);
    if (hit.region === "void") return undefined;
    const column = canvas.data.columnAt(hit.region, hit.column);
    const row = hit.region === "body" || hit.region === "row-header" ? hit.row + 1 : 0;
    const near = (at: number, size: number, index: number): number =>
      at < GRIP ? index - 1 : size - at <= GRIP ? index : -1;
    const columnEdge = row === 0 ? near(hit.x, hit.width, column) : -1;
    const rowEdge = column === NUMBERS ? near(hit.y + 1, hit.height + 2, row) : -1;
    if (columnEdge >= 0) return { row, column, edge: { of: "column", index: columnEdge } };
    return { row, column, edge: rowEdge > 0 ? { of: "row", index: rowEdge } : undefined };
  }

  /** Held beyond an edge, the highlight goes on growing. */
  private extendTo(event: MouseEvent, pressed: Target, far: (spot: Spot) => Spot): void {
    const { pane } = this;
    const { canvas, selection } = pane;
    clearTimeout(this.timer);
    const spot = canvas.spotNear(event.clientX, event.clientY);
    const { lx } = canvas.mapToLocal(event.clientX, event.clientY);
    const isInPinned = canvas.isPinned(pressed.column) && lx < canvas.headerWidth;
    if (isInPinned) spot.column = canvas.pinnedAt(event.clientX);
    const reach = far(spot);
    if (reach.row === selection.reach.row && reach.column === selection.reach.column) return;
    selection.extend(reach);
    const staysAcross = pressed.column < 0 || isInPinned;
    canvas.reveal({ row: pressed.row === 0 ? undefined : spot.row, column: staysAcross ? undefined : spot.column });
    pane.onSelection();
    this.timer = window.setTimeout(() => this.drag?.move(event), SCROLL_EVERY_MS);
  }

  private isOnHandle({ clientX, clientY }: MouseEvent): boolean {
    const { canvas, selection, editor } = this.pane;
    const box =
      (editor.hasFocus || selection.isPointed) && !editor.isOpen ? fillHandleOf(canvas, selection) : undefined;
    const { lx, ly } = canvas.mapToLocal(clientX, clientY);
    return !!box && Math.abs(lx - box.left - box.width / 2) <= GRIP && Math.abs(ly - box.top - box.height / 2) <= GRIP;
  }

  /** The highlight grows downward with the pointer, and is filled from where it began when the button is let go. */
  private dragHandle(): void {
    const { pane } = this;
    const { canvas, selection, sheet } = pane;
    const [source] = selection.blocks;
    let last = source.bottom;
    const move = (event: MouseEvent): void => {
      clearTimeout(this.timer);
      const row = Math.max(source.bottom, canvas.spotNear(event.clientX, event.clientY).row);
      if (row === last) return;
      last = row;
      selection.extend({ row, column: source.right }, { row: source.top, column: source.left });
      canvas.reveal({ row });
      pane.onSelection();
      this.timer = window.setTimeout(() => this.drag?.move(event), SCROLL_EVERY_MS);
    };
    // A run that ends during the drag may have moved the rows.
    const isSame = (): boolean => pane.sheet.length === sheet.length && selection.blocks[0].top === source.top;
    this.drag = { move, end: () => last > source.bottom && isSame() && fillTo(pane, source, last) };
  }

  /** Whole columns that are highlighted together are sized together. */
  private columnsWith(column: number): number[] {
    const whole = this.pane.selection.wholeColumns(this.pane.sheet.length);
    return whole.includes(column) ? whole : [column];
  }

  private resizeColumn(column: number, pressed: MouseEvent): void {
    const { canvas } = this.pane;
    const before = canvas.widthOf(column);
    let width = before;
    const move = ({ clientX }: MouseEvent): void => {
      width = clamp(before + clientX - pressed.clientX, 20, 1000);
      canvas.resizeColumn(...canvas.data.placeOf(column), width);
    };
    this.drag = { move, end: () => width !== before && setWidths(this.pane, this.columnsWith(column), () => width) };
  }

  /** One row shows the height while it is dragged, and then all take it. */
  private resizeRows(row: number, pressed: MouseEvent): void {
    const { canvas, session } = this.pane;
    const before = canvas.look.rowHeight;
    let rowHeight = before;
    const move = ({ clientY }: MouseEvent): void => {
      rowHeight = Math.round(clamp(before + clientY - pressed.clientY, 12, 200));
      canvas.resizeRow("body", row - 1, rowHeight);
    };
    this.drag = { move, end: () => rowHeight !== before && session.setFormat({ rowHeight }) };
  }
}
