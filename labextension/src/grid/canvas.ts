import { DataGrid, type SectionList } from "@lumino/datagrid";
import { MessageLoop } from "@lumino/messaging";
import { Signal } from "@lumino/signaling";
import { Widget } from "@lumino/widgets";
import type { ColumnOrder } from "../../../src/shared/shown-columns.js";
import { clamp } from "../../../src/shared/values.js";
import type { Box } from "../dom.js";
import type { Block, Spot } from "../model/selection.js";
import type { ShownSheet } from "../model/shown.js";
import { LABELS, NUMBERS, SheetData } from "./data.js";
import type { Look } from "./look.js";
import { fittedWidth, headerHeight, labelWidth, numberWidth } from "./measure.js";
import { Painter, type Marks, type Strip } from "./painter.js";

/** How much of the grid's width a pinned column may take, and all of them, so that some is left to scroll. */
const MOST_PINNED = 0.3;
const MOST_PINNED_IN_ALL = 0.55;
/** The names of runs wrap to leave room for the main columns, but get at least this much. */
const LEAST_LABEL_WIDTH = 84;
const ROOM_FOR_SCROLL_BAR = 12;
const LEAST_WIDTH_FOR_LABELS = 500;

/** Lumino's grid, in a sheet's rows and columns. It lays out and scrolls; drawing and all input are ours. */
export class Canvas extends DataGrid {
  /** It was drawn, scrolled or resized. */
  readonly painted = new Signal<this, void>(this);
  /** Its scroll bars or cells were pressed. */
  readonly pressed = new Signal<this, void>(this);
  readonly data: SheetData;
  private painter: Painter;
  /** Fitted columns only ever widen, so that they keep still during edits. */
  private readonly fitted = new Map<string, number>();

  constructor(sheet: ShownSheet, look: Look) {
    super({ minimumSizes: { rowHeight: 8, columnWidth: 10, rowHeaderWidth: 10, columnHeaderHeight: 10 } });
    this.data = new SheetData(sheet);
    this.painter = new Painter(this.canvasGC, sheet, look);
    this.dataModel = this.data;
    this.viewport.node.removeAttribute("tabindex");
    // It lives in plain DOM that moves between outputs, so it is attached once, and told its size by `resizeTo`.
    MessageLoop.sendMessage(this, Widget.Msg.BeforeAttach);
    MessageLoop.sendMessage(this, Widget.Msg.AfterAttach);
  }

  override dispose(): void {
    if (this.isDisposed) return;
    MessageLoop.sendMessage(this, Widget.Msg.BeforeDetach);
    MessageLoop.sendMessage(this, Widget.Msg.AfterDetach);
    super.dispose();
  }

  get look(): Look {
    return this.painter.look;
  }

  get pageRows(): number {
    return Math.max(1, Math.floor(this.pageHeight / this.look.rowHeight));
  }

  showSheet(sheet: ShownSheet, look: Look, width: number, plan: ColumnOrder, marks: Marks): void {
    if (look.font !== this.look.font) this.fitted.clear();
    this.painter = new Painter(this.canvasGC, sheet, look, marks);
    const narrowed = (size: number): number => Math.min(size, Math.max(60, Math.round(width * MOST_PINNED)));
    const widths = sheet.columns.map((column, i) => {
      const key = `${column.key} ${sheet.decimalsOf(i)}`;
      this.fitted.set(key, Math.max(this.fitted.get(key) ?? 0, fittedWidth(sheet, i, look)));
      const size = look.width(column) ?? this.fitted.get(key)!;
      return i === 0 ? narrowed(size) : size;
    });
    const numbers = numberWidth(sheet, look);
    const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, numbers);
    const spare = width - ROOM_FOR_SCROLL_BAR - sum(widths.filter((_, i) => plan.main.includes(sheet.indexes[i])));
    const wanted = width >= LEAST_WIDTH_FOR_LABELS ? narrowed(labelWidth(sheet, look)) : 0;
    const labels = Math.min(wanted, Math.max(LEAST_LABEL_WIDTH, spare));
    let pinned = Math.max(1, sheet.indexes.filter((index) => plan.pinned.includes(index)).length);
    const isTooWide = (): boolean => labels + sum(widths.slice(0, pinned)) > width * MOST_PINNED_IN_ALL;
    while (pinned > 1 && (pinned === widths.length || isTooWide())) pinned--;
    this.data.reset(sheet, labels > 0, pinned);
    const sizeOf = (column: number): number =>
      column === NUMBERS ? numbers : column === LABELS ? labels : widths[column];
    this.data.headers.forEach((column, i) => this.rowHeaderSections.resize(i, sizeOf(column)));
    widths.slice(pinned).forEach((size, i) => this.columnSections.resize(i, size));
    this.rowSections.reset();
    this.defaultSizes = {
      ...this.defaultSizes,
      rowHeight: look.rowHeight,
      columnHeaderHeight: headerHeight(sheet, look),
    };
    // Lumino reads the screen's pixel density on this event.
    this.handleEvent(new Event("resize"));
  }

  resizeTo(width: number, height: number): void {
    MessageLoop.sendMessage(this, Widget.Msg.FitRequest);
    MessageLoop.sendMessage(this, new Widget.ResizeMessage(width, height));
  }

  widthOf(column: number): number {
    return this.columnSize(...this.data.placeOf(column));
  }

  isPinned(column: number): boolean {
    return column < this.data.pinned;
  }

  /** The part of a block that is in sight, in the viewport's pixels. It may be empty. */
  boxOf({ top, left, bottom, right }: Block): Box {
    const x = (column: number): number =>
      this.columnOffset(...this.data.placeOf(column)) + (this.isPinned(column) ? 0 : this.headerWidth - this.scrollX);
    const y = (row: number): number => this.headerHeight + (row - 1) * this.look.rowHeight - this.scrollY;
    const across = (at: number): number => clamp(at, this.headerWidth, this.viewportWidth);
    const down = (at: number): number => clamp(at, this.headerHeight, this.viewportHeight);
    const from = this.isPinned(left) ? x(left) : across(x(left));
    const to = x(right) + this.widthOf(right);
    return {
      left: from,
      top: down(y(top)),
      width: (this.isPinned(right) ? to : across(to)) - from,
      height: down(y(bottom + 1)) - down(y(top)),
    };
  }

  /** The cell nearest to a point of the page. Beyond an edge, it is a cell that is out of sight on that side. */
  spotNear(clientX: number, clientY: number): Spot {
    const { vx, vy } = this.mapToVirtual(clientX, clientY);
    const row = clamp(Math.floor(vy / this.look.rowHeight) + 1, 1, this.data.sheet.emptyRow);
    if (vx < 0 || this.bodyWidth === 0) return { row, column: this.pinnedAt(clientX) };
    return { row, column: this.columnAt("body", Math.min(vx, this.bodyWidth - 1)) + this.data.pinned };
  }

  /** The pinned column that is nearest to a point of the page. */
  pinnedAt(clientX: number): number {
    const { lx } = this.mapToLocal(clientX, 0);
    return Math.max(0, this.data.headers[this.columnAt("row-header", clamp(lx, 0, this.headerWidth - 1))]);
  }

  /** Scrolls as little as will show a row and a column. A pinned column takes the grid back to its left edge. */
  reveal({ row, column }: Partial<Spot>): void {
    const { rowHeight } = this.look;
    let { scrollX: x, scrollY: y } = this;
    if (row !== undefined) y = Math.min(Math.max(y, row * rowHeight - this.pageHeight), (row - 1) * rowHeight);
    if (column !== undefined && this.isPinned(column)) x = 0;
    else if (column !== undefined) {
      const offset = this.columnOffset(...this.data.placeOf(column));
      x = Math.min(Math.max(x, offset + this.widthOf(column) - this.pageWidth), offset);
    }
    this.scrollTo(x, y);
  }

  /**
   * Draws everything in sight, straight onto the screen. Lumino would copy each cell from a second canvas,
   * which without a graphics card takes far longer than the drawing.
   */
  protected override paintContent(): void {
    const { canvasGC: gc, headerWidth, headerHeight, viewportWidth: width, viewportHeight: height } = this;
    const density = gc.canvas.width / parseFloat(gc.canvas.style.width);
    gc.setTransform(density, 0, 0, density, 0, 0);
    const inSight = (sections: SectionList, scroll: number, origin: number, end: number, first = 1): Strip[] => {
      const strips: Strip[] = [];
      for (let i = sections.indexOf(scroll); i >= 0 && i < sections.count; i++) {
        const start = origin + sections.offsetOf(i) - scroll;
        if (start >= end) break;
        strips.push({ index: i + first, start, size: sections.sizeOf(i) });
      }
      return strips;
    };
    const pinned = inSight(this.rowHeaderSections, 0, 0, width).map((strip, i) => ({
      ...strip,
      index: this.data.headers[i],
    }));
    this.painter.paint(
      { left: 0, top: 0, width, height },
      [...inSight(this.rowSections, this.scrollY, headerHeight, height), { index: 0, start: 0, size: headerHeight }],
      [...inSight(this.columnSections, this.scrollX, headerWidth, width, this.data.pinned), ...pinned],
    );
    this.painted.emit();
  }

  protected override onActivateRequest(): void {
    this.pressed.emit();
  }
}
