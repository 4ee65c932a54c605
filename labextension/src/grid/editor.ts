import { VIEW_TITLES, type Cell, type ViewName } from "../../../src/shared/types.js";
import { el, place, uniqueId } from "../dom.js";
import type { RowEdit } from "../model/edits.js";
import { blockOf, type Selection } from "../model/selection.js";
import type { Session } from "../model/session.js";
import type { ShownSheet } from "../model/shown.js";
import { columnNotes, parseCell, usesDecimalComma } from "../model/values.js";
import type { Canvas } from "./canvas.js";

/** What an editor needs of the grid that it lies over. */
interface EditedGrid {
  readonly session: Session;
  readonly view: ViewName;
  readonly sheet: ShownSheet;
  readonly canvas: Canvas;
  readonly selection: Selection;
  newRow?: number;
  edit(edit: RowEdit): boolean;
  onSelection(): void;
}

const KEYS = "Arrow keys move. Type to replace a value. Escape leaves the grid. F1 gives help.";

/**
 * A text box that holds the focus whenever its grid has it, unseen until something is typed.
 * So the first key of a value, accents, input methods and the clipboard all reach it as the browser means them to.
 */
export class Editor {
  readonly input: HTMLInputElement;
  readonly node: HTMLElement;
  /** As in Excel: while `typing` the arrow keys leave the cell, and while `amending` they move in its text. */
  mode: "closed" | "typing" | "amending" = "closed";
  private readonly refusal = el("div", { class: "gyst-Refusal", role: "alert", hidden: true });
  private readonly hint = el("div", { id: uniqueId(), hidden: true });

  constructor(private readonly pane: EditedGrid) {
    this.input = el("input", {
      class: "gyst-Entry",
      type: "text",
      autocomplete: "off",
      spellcheck: "false",
      "aria-label": `${VIEW_TITLES[pane.view]} grid`,
      "aria-describedby": this.hint.id,
    });
    this.node = el("div", { class: "gyst-Editor" }, this.input, this.refusal, this.hint);
    this.input.addEventListener("input", () => (this.isOpen ? this.refuse() : this.open("typing", this.input.value)));
    this.input.addEventListener("focus", () => pane.onSelection());
    // The box keeps the focus when its view moves to a new output, and when the whole window loses it.
    this.input.addEventListener("blur", () => queueMicrotask(() => this.hasFocus || this.commit()));
  }

  get isOpen(): boolean {
    return this.mode !== "closed";
  }

  get hasFocus(): boolean {
    return document.activeElement === this.input;
  }

  focus(): void {
    this.input.focus({ preventScroll: true });
  }

  /** With no text, it opens on the cell's value. */
  open(mode: "typing" | "amending", text?: string): void {
    const { pane, input } = this;
    const { cursor } = pane.selection;
    const row = pane.sheet.row(cursor.row);
    if (!pane.session.mayWrite() || (!row && text === undefined)) return this.cancel();
    const value = text ?? String(row?.cells[cursor.column] ?? "");
    // Setting the value would end an input method's composition.
    if (input.value !== value) input.value = value;
    this.setMode(mode);
    // A highlight stays while a value is typed, since Ctrl+Enter puts the value in all of it.
    if (pane.selection.isOneCell) pane.selection.select(cursor, cursor, { keepsTarget: true });
    pane.canvas.reveal(pane.canvas.isPinned(cursor.column) ? { row: cursor.row } : cursor);
    pane.onSelection();
  }

  cancel(): void {
    this.input.value = "";
    this.refuse();
    this.setMode("closed");
  }

  /** False if the value is refused, and the editor stays open with the reason. */
  commit(): boolean {
    if (!this.isOpen) return true;
    const { pane } = this;
    const { sheet } = pane;
    const { row, column } = pane.selection.cursor;
    const value = this.valuesFor([column])?.get(column);
    if (value === undefined) return false;
    const before = sheet.row(row);
    pane.selection.select({ row, column }, { row, column }, { keepsTarget: true });
    pane.selection.hold([row], before?.isBlank);
    if (!before || value !== (before.cells[column] ?? null)) {
      const { obstacle } = pane.session;
      if (obstacle) return this.refuse(obstacle.text);
      if (row === sheet.emptyRow) pane.newRow = row;
      pane.edit({
        kind: "cells",
        view: pane.view,
        cells: [{ row, column: sheet.columns[column].key, value }],
      });
    }
    this.cancel();
    return true;
  }

  /** What is typed, as a value for each of some columns. Nothing if one refuses it, and the editor then says why. */
  valuesFor(columns: readonly number[]): Map<number, Cell> | undefined {
    const values = new Map<number, Cell>();
    for (const column of columns) {
      const parsed = parseCell(this.input.value, this.pane.sheet.columns[column], usesDecimalComma());
      if ("refusal" in parsed) return void this.refuse(parsed.refusal);
      values.set(column, parsed.value);
    }
    return values;
  }

  /** Stays over the cursor's cell through scrolls and resizes. */
  follow(): void {
    const { canvas, selection, sheet } = this.pane;
    const box = canvas.boxOf(blockOf(selection.cursor));
    const column = sheet.columns[selection.cursor.column];
    place(this.input, box);
    this.node.classList.toggle("gyst-mod-outOfSight", box.width <= 0 || box.height <= 0);
    Object.assign(this.input.style, { font: canvas.look.font, textAlign: canvas.look.alignment(column) });
    this.hint.textContent = [...columnNotes(column), KEYS].join(" ");
    if (this.refusal.hidden) return;
    const { offsetWidth: width, offsetHeight: height } = this.refusal;
    const below = box.top + box.height;
    this.refusal.style.left = `${Math.max(0, Math.min(box.left, canvas.viewportWidth - width))}px`;
    this.refusal.style.top = `${below + height <= canvas.node.offsetHeight ? below : box.top - height}px`;
  }

  private setMode(mode: Editor["mode"]): void {
    this.mode = mode;
    this.node.classList.toggle("gyst-mod-open", this.isOpen);
  }

  /** With no reason, takes a refusal away. */
  private refuse(reason?: string): false {
    this.refusal.hidden = reason === undefined;
    this.refusal.textContent = reason ?? "";
    this.input.setAttribute("aria-invalid", String(reason !== undefined));
    if (reason !== undefined) this.follow();
    return false;
  }
}
