import { Signal } from "@lumino/signaling";
import type { GridTarget } from "../../../src/shared/comm.js";
import type { RowRange } from "../../../src/shared/payload.js";
import { messageOf } from "../../../src/shared/text.js";
import { VIEW_TITLES, type ViewName } from "../../../src/shared/types.js";
import { clamp } from "../../../src/shared/values.js";
import { el, setText } from "../dom.js";
import { Editor } from "./editor.js";
import { ShownColumns } from "../model/columns.js";
import type { RowEdit, RowMap } from "../model/edits.js";
import { RowOrder } from "../model/order.js";
import type { GridRow } from "../model/rows.js";
import { Selection, type Spot } from "../model/selection.js";
import type { Session } from "../model/session.js";
import { ShownSheet } from "../model/shown.js";
import { TargetWords } from "../model/target.js";
import type { Preferences } from "../preferences.js";
import { Canvas } from "./canvas.js";
import { highlightOf } from "./highlight.js";
import { lookOf, type Look } from "./look.js";
import { describeCursor } from "./speech.js";

/** As in the style sheet. */
const SCROLL_BAR = 12;

/** The grid of one view, with its cursor and editor. */
export class Pane {
  /** The cursor or the highlight changed. */
  readonly moved = new Signal<this, void>(this);
  readonly node: HTMLElement;
  readonly canvas: Canvas;
  readonly selection: Selection;
  readonly editor: Editor;
  readonly columns: ShownColumns;
  readonly order: RowOrder;
  /** What is on the screen. The selection is in its lines and columns. */
  sheet: ShownSheet;
  /** The row that is being typed in at the end. It may have moved up to join the entered rows. */
  newRow?: number;
  /** The column where a run of Tabs began, to which Enter returns. */
  tabbedFrom?: number;
  private readonly body = el("div", { class: "gyst-PaneBody" });
  private readonly highlight = el("div", { class: "gyst-Highlight" });
  private readonly announcer = el("div", { class: "gyst-Announcer", "aria-live": "polite", "aria-atomic": "true" });
  private readonly observer = new ResizeObserver(([{ contentRect }]) => this.onResize(contentRect));
  private width = 0;
  private shownRows = 0;
  private words?: TargetWords;
  private orderShown: number;

  constructor(
    readonly session: Session,
    readonly view: ViewName,
    readonly preferences: Preferences,
  ) {
    const { failure } = session.payload;
    const roles = session.roles(view);
    this.columns = new ShownColumns(roles);
    this.order = new RowOrder(
      roles,
      (arrangement) => session.askOrder(view, arrangement),
      () => session.changed.emit(),
    );
    this.sheet = this.sheetNow();
    this.orderShown = this.order.version;
    const { firstSelected = 1 } = this.sheet.whole.stored.view;
    const start = (failure?.view === view && failure.row) || (this.sheet.order ? undefined : firstSelected);
    const row = Math.min((start && this.sheet.lineOf(start)) || 1, this.sheet.emptyRow);
    this.selection = new Selection({ row, column: 0 });
    this.canvas = new Canvas(this.sheet, this.look);
    this.editor = new Editor(this);
    this.canvas.viewport.node.append(this.highlight);
    this.body.append(this.canvas.node, this.editor.node);
    const caption = el("div", { class: "gyst-PaneCaption", "aria-hidden": "true" }, VIEW_TITLES[view]);
    this.node = el("div", { class: "gyst-Pane", "data-view": view }, caption, this.body, this.announcer);
    this.canvas.painted.connect(this.drawCursor, this);
    this.canvas.pressed.connect(this.focus, this);
    this.observer.observe(this.body);
  }

  dispose(): void {
    this.observer.disconnect();
    this.canvas.dispose();
    Signal.clearData(this);
  }

  get look(): Look {
    return lookOf(this.session.format, this.preferences.defaults);
  }

  get targetWords(): TargetWords {
    return (this.words ??= new TargetWords(this.sheet.whole, this.sheet.roles));
  }

  /** What an action would be for, in the view's own row numbers. */
  get target(): GridTarget {
    return this.sheet.targetOf(this.selection.target);
  }

  get lastColumn(): number {
    return this.sheet.columns.length - 1;
  }

  focus(): void {
    this.editor.focus();
  }

  /** Draws the sheet as it is now. */
  update(): void {
    this.replaceSheet();
    const { sheet, look, canvas, session } = this;
    const { failure } = session.payload;
    this.selection.renumber((row) => Math.min(row, sheet.emptyRow));
    const failedRow = failure?.view === this.view && failure.row ? sheet.lineOf(failure.row) : undefined;
    const marks = { failedRow, arrangement: this.order.applied };
    canvas.showSheet(sheet, look, this.width || Infinity, this.columns.plan, marks);
    // A failure takes the computed rows away for a while, and the page should not jump for that.
    const rows = Math.min(sheet.emptyRow, this.preferences.defaults.visibleRows);
    this.shownRows = failure ? Math.max(rows, this.shownRows) : rows;
    const bar = canvas.totalWidth + (sheet.emptyRow > rows ? SCROLL_BAR : 0) > this.width + 1 ? SCROLL_BAR : 0;
    this.body.style.minHeight = `${canvas.headerHeight + this.shownRows * look.rowHeight + bar}px`;
    this.onSelection();
  }

  /** Keeps the cursor on its data when a run has moved the rows. */
  renumber(map: RowMap): void {
    const before = this.selection.cursor.row;
    const wasInSight = this.canvas.boxOf({ top: before, bottom: before, left: 0, right: 0 }).height > 0;
    const { sheet, selection } = this;
    const typed = [before, ...selection.typedRows].filter((line) => this.newRow === line || selection.isInTypedRow);
    const numbers = typed.map((line) => sheet.numberOf(line));
    this.order.follow(sheet.order, sheet.whole, this.session.sheet(this.view), map, numbers);
    this.replaceSheet(map);
    if (!wasInSight || this.selection.cursor.row === before) return;
    this.update();
    this.canvas.reveal({ row: this.selection.cursor.row });
  }

  /** Submits an edit of lines on the screen. */
  edit(edit: RowEdit): boolean {
    try {
      return this.session.submit(this.sheet.editOf(edit));
    } catch (error) {
      this.session.say(messageOf(error));
      return false;
    }
  }

  /** Lines, from the kernel if need be, once the waiting edits have run. */
  async read(lines: readonly RowRange[]): Promise<GridRow[]> {
    await this.session.queue.idle();
    return this.sheet.read(lines);
  }

  /** The nearest cell that exists. */
  within({ row, column }: Spot): Spot {
    return { row: clamp(row, 1, this.sheet.emptyRow), column: clamp(column, 0, this.lastColumn) };
  }

  /** Moves the cursor, or with `extend` the far corner of the highlight, and scrolls there. */
  goTo(to: Spot, { extend = false, keepsTarget = false } = {}): void {
    const spot = this.within(to);
    const from = extend ? this.selection.reach : this.selection.cursor;
    if (extend) this.selection.extend(spot);
    else this.selection.select(spot, spot, { keepsTarget });
    if (spot.row !== this.newRow) this.newRow = undefined;
    this.tabbedFrom = undefined;
    const staysAcross = this.canvas.isPinned(spot.column) && this.canvas.isPinned(from.column);
    this.canvas.reveal(staysAcross ? { row: spot.row } : spot);
    this.onSelection();
  }

  /** Moves the cursor or the highlight so that actions are for this target. */
  pointAt({ rows = [], cursor = [] }: GridTarget): void {
    const { selection, lastColumn, sheet } = this;
    const lone = [cursor].flat().flatMap((row) => sheet.lineOf(row) ?? []);
    selection.release();
    for (const [from, to] of sheet.linesOf(rows))
      selection.select({ row: from, column: 0 }, { row: to, column: lastColumn }, { add: true });
    if (lone.length > 0) this.goTo({ row: lone[0], column: selection.cursor.column });
    selection.hold(lone);
    this.onSelection();
  }

  /** Highlights a block without scrolling. */
  highlightBlock(anchor: Spot, reach: Spot, options?: { add?: boolean; cursor?: Spot }): void {
    this.selection.select(anchor, reach, options);
    this.newRow = this.tabbedFrom = undefined;
    this.onSelection();
  }

  onSelection(): void {
    this.node.classList.toggle("gyst-mod-pointed", this.selection.isPointed);
    if (this.selection.isPointed || this.editor.hasFocus)
      setText(this.announcer, describeCursor(this.sheet, this.selection));
    this.drawCursor();
    this.moved.emit();
  }

  private sheetNow(): ShownSheet {
    const { format } = this.session;
    const whole = this.session.sheet(this.view);
    const indexes = this.columns.indexesFor(whole, format);
    const order = this.order.rowsOf(whole, format.views?.[this.view]);
    return new ShownSheet(whole, this.session.roles(this.view), indexes, order, format.decimals);
  }

  /** Takes the sheet as it is now, and keeps the cursor on its data. `map` gives the rows' new numbers, after a run. */
  private replaceSheet(map?: RowMap): void {
    const { sheet: before, selection } = this;
    const now = (this.sheet = this.sheetNow());
    const isReordered = this.orderShown !== this.order.version;
    this.orderShown = this.order.version;
    this.words = undefined;
    const lineMap: RowMap = (line) => {
      if (!map && !isReordered) return line;
      const number = before.numberOf(line) && (map ? map(before.numberOf(line)) : before.numberOf(line));
      return number ? now.lineOf(number) : undefined;
    };
    const place = (column: number): number => now.indexes.indexOf(before.indexes[column]);
    const { row, column } = selection.cursor;
    // What was being typed for a cell that is gone must not land in another.
    if (lineMap(row) === undefined || place(column) < 0) this.editor.cancel();
    // A highlight is of lines, and in a new order those are other rows.
    const isLost = [row, ...selection.typedRows].some((line) => lineMap(line) === undefined);
    if (isReordered && (isLost || !selection.isOneCell)) selection.release();
    const columnMap = (each: number): number =>
      place(each) < 0 ? Math.min(each, now.columns.length - 1) : place(each);
    selection.renumber((line) => lineMap(line) ?? Math.min(line, now.emptyRow), columnMap);
    this.newRow = this.newRow && lineMap(this.newRow);
    this.tabbedFrom = this.tabbedFrom && columnMap(this.tabbedFrom);
  }

  private drawCursor(): void {
    this.highlight.replaceChildren(...highlightOf(this.canvas, this.selection));
    this.editor.follow();
  }

  private onResize({ width, height }: DOMRectReadOnly): void {
    // A grid that is hidden, or far off the screen, keeps its size and so its scroll.
    if (width === 0 || height === 0) return;
    const isFirst = this.width === 0;
    if (Math.round(width) !== this.width) {
      this.width = Math.round(width);
      // This may change the height, which an observer of it must leave for the next frame.
      requestAnimationFrame(() => this.canvas.isDisposed || this.update());
    }
    this.canvas.resizeTo(this.width, Math.round(height));
    const { row } = this.selection.cursor;
    const { pageRows, look } = this.canvas;
    if (isFirst && row > pageRows) this.canvas.scrollTo(0, (row - Math.ceil(pageRows / 2)) * look.rowHeight);
    this.drawCursor();
  }
}
