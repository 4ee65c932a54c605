import { Signal } from "@lumino/signaling";
import type { GridEdit, GridTarget } from "../../../src/shared/comm.js";
import { rolesOf } from "../../../src/shared/roles.js";
import { VIEW_TITLES, type ViewName } from "../../../src/shared/types.js";
import { clamp } from "../../../src/shared/values.js";
import { el, setText } from "../dom.js";
import { Editor } from "./editor.js";
import type { RowMap } from "../model/edits.js";
import { Selection, type Spot } from "../model/selection.js";
import type { Session } from "../model/session.js";
import type { GridSheet } from "../model/sheet.js";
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

  constructor(
    readonly session: Session,
    readonly view: ViewName,
    readonly preferences: Preferences,
  ) {
    const { failure } = session.payload;
    const start = (failure?.view === view && failure.row) || (this.sheet.stored.view.firstSelected ?? 1);
    this.selection = new Selection({ row: Math.min(start, this.sheet.emptyRow), column: 0 });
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

  get sheet(): GridSheet {
    return this.session.sheet(this.view);
  }

  get look(): Look {
    return lookOf(this.session.format, this.preferences.defaults);
  }

  get targetWords(): TargetWords {
    const views = Object.fromEntries(this.session.payload.views.map(({ name, columns }) => [name, columns]));
    return (this.words ??= new TargetWords(this.sheet, rolesOf({ views }, this.view)));
  }

  get lastColumn(): number {
    return this.sheet.columns.length - 1;
  }

  focus(): void {
    this.editor.focus();
  }

  /** Draws the sheet as it is now. */
  update(): void {
    const { sheet, look, canvas, session } = this;
    const { failure } = session.payload;
    this.words = undefined;
    this.selection.renumber((row) => Math.min(row, sheet.emptyRow));
    canvas.showSheet(sheet, look, this.width || Infinity, failure?.view === this.view ? failure.row : undefined);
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
    // What was being typed for a row that is gone must not land in another.
    if (map(before) === undefined) this.editor.cancel();
    this.selection.renumber((row) => map(row) ?? Math.min(row, this.sheet.emptyRow));
    this.newRow = this.newRow && map(this.newRow);
    if (!wasInSight || this.selection.cursor.row === before) return;
    this.update();
    this.canvas.reveal({ row: this.selection.cursor.row });
  }

  edit(edit: GridEdit): boolean {
    return this.session.submit(edit);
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
    this.canvas.reveal(spot.column === 0 && from.column === 0 ? { row: spot.row } : spot);
    this.onSelection();
  }

  /** Moves the cursor or the highlight so that actions are for this target. */
  pointAt({ rows = [], cursor = [] }: GridTarget): void {
    const { selection, lastColumn } = this;
    const lone = [cursor].flat();
    selection.release();
    for (const [from, to] of rows)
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
