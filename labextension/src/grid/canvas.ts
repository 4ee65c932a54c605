import { DataGrid, type SectionList } from "@lumino/datagrid";
import { MessageLoop } from "@lumino/messaging";
import { Signal } from "@lumino/signaling";
import { Widget } from "@lumino/widgets";
import { clamp } from "../../../src/shared/values.js";
import type { Box } from "../dom.js";
import type { Block, Spot } from "../model/selection.js";
import type { GridSheet } from "../model/sheet.js";
import { LABELS, NUMBERS, SheetData } from "./data.js";
import type { Look } from "./look.js";
import { fittedWidth, headerHeight, labelWidth, numberWidth } from "./measure.js";
import { Painter, type Strip } from "./painter.js";

/** How much of the grid's width a pinned column may take, so that some is left to scroll. */
const MOST_PINNED = 0.3;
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
  private fitted: number[] = [];

  constructor(sheet: GridSheet, look: Look) {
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

  showSheet(sheet: GridSheet, look: Look, width: number, failedRow?: number): void {
    if (look.font !== this.look.font) this.fitted = [];
    this.painter = new Painter(this.canvasGC, sheet, look, failedRow);
    const labels = width >= LEAST_WIDTH_FOR_LABELS ? labelWidth(sheet, look) : 0;
    this.data.reset(sheet, labels > 0);
    this.fitted = sheet.columns.map((_, i) => Math.max(this.fitted[i] ?? 0, fittedWidth(sheet, i, look)));
    const widths = sheet.columns.map((column, i) => look.width(column) ?? this.fitted[i]);
    const pinned = (size: number): number => Math.min(size, Math.max(60, Math.round(width * MOST_PINNED)));
    const sizes = { [NUMBERS]: numberWidth(sheet, look), [LABELS]: pinned(labels), 0: pinned(widths[0]) };
    this.data.pinned.forEach((column, i) => this.rowHeaderSections.resize(i, sizes[column as keyof typeof sizes]));
    widths.slice(1).forEach((size, i) => this.columnSections.resize(i, size));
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
    return column === 0
      ? this.columnSize("row-header", this.data.pinned.length - 1)
      : this.columnSize("body", column - 1);
  }

  /** The part of a block that is in sight, in the viewport's pixels. It may be empty. */
  boxOf({ top, left, bottom, right }: Block): Box {
    const x = (column: number): number =>
      column === 0
        ? this.headerWidth - this.widthOf(0)
        : this.headerWidth + this.columnOffset("body", column - 1) - this.scrollX;
    const y = (row: number): number => this.headerHeight + (row - 1) * this.look.rowHeight - this.scrollY;
    const across = (at: number): number => clamp(at, this.headerWidth, this.viewportWidth);
    const down = (at: number): number => clamp(at, this.headerHeight, this.viewportHeight);
    const from = left === 0 ? x(0) : across(x(left));
    return {
      left: from,
      top: down(y(top)),
      width: across(x(right) + this.widthOf(right)) - from,
      height: down(y(bottom + 1)) - down(y(top)),
    };
  }

  /** The cell nearest to a point of the page. Beyond an edge, it is a cell that is out of sight on that side. */
  spotNear(clientX: number, clientY: number): Spot {
    const { vx, vy } = this.mapToVirtual(clientX, clientY);
    const row = clamp(Math.floor(vy / this.look.rowHeight) + 1, 1, this.data.sheet.emptyRow);
    return { row, column: vx < 0 ? 0 : this.columnAt("body", Math.min(vx, this.bodyWidth - 1)) + 1 };
  }

  /** Scrolls as little as will show a row and a column. The first column takes the grid back to its left edge. */
  reveal({ row, column }: Partial<Spot>): void {
    const { rowHeight } = this.look;
    let { scrollX: x, scrollY: y } = this;
    if (row !== undefined) y = Math.min(Math.max(y, row * rowHeight - this.pageHeight), (row - 1) * rowHeight);
    if (column === 0) x = 0;
    else if (column !== undefined) {
      const offset = this.columnOffset("body", column - 1);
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
    const inSight = (sections: SectionList, scroll: number, origin: number, end: number): Strip[] => {
      const strips: Strip[] = [];
      for (let i = sections.indexOf(scroll); i >= 0 && i < sections.count; i++) {
        const start = origin + sections.offsetOf(i) - scroll;
        if (start >= end) break;
        strips.push({ index: i + 1, start, size: sections.sizeOf(i) });
      }
      return strips;
    };
    const pinned = inSight(this.rowHeaderSections, 0, 0, width).map((strip, i) => ({
      ...strip,
      index: this.data.pinned[i],
    }));
    this.painter.paint(
      { left: 0, top: 0, width, height },
      [...inSight(this.rowSections, this.scrollY, headerHeight, height), { index: 0, start: 0, size: headerHeight }],
      [...inSight(this.columnSections, this.scrollX, headerWidth, width), ...pinned],
    );
    this.painted.emit();
  }

  protected override onActivateRequest(): void {
    this.pressed.emit();
  }
}
