import { JSONExt, type ReadonlyJSONValue } from "@lumino/coreutils";
import { Signal } from "@lumino/signaling";
import type { ActionOptions } from "../../../src/shared/action-options.js";
import type { GridEdit } from "../../../src/shared/comm.js";
import { mergeFormat } from "../../../src/shared/format.js";
import type { RowPage, RowRange, SessionPayload } from "../../../src/shared/payload.js";
import { rolesOf, type Roles } from "../../../src/shared/roles.js";
import type { Arrangement, Format, ViewName } from "../../../src/shared/types.js";
import type { NotebookCell } from "../notebook/cell.js";
import { markDependents } from "../notebook/stale.js";
import type { Notice } from "../notice.js";
import type { RowMap } from "./edits.js";
import type { EditedCell } from "./undo.js";
import { followRows } from "./follow.js";
import { obstacleOf } from "./obstacle.js";
import { EditQueue, type Task } from "./queue.js";
import { StoredRows } from "./rows.js";
import { GridSheet } from "./sheet.js";

const outline = ({ model, views }: SessionPayload): unknown => [
  model,
  views.map(({ name, columns }) => [name, columns]),
];

/** An output that has been through a file or a collaboration server has its keys in another order. */
const isSame = (a: unknown, b: unknown): boolean => JSONExt.deepEqual(a as ReadonlyJSONValue, b as ReadonlyJSONValue);

/** What a grid knows of its session, from one run of the cell to the next. */
export class Session {
  /** Rows, options or format changed. */
  readonly changed = new Signal<this, void>(this);
  /** What there is to tell the user may have changed. */
  readonly statusChanged = new Signal<this, void>(this);
  /** A new table arrived, in which the rows on show have these numbers. */
  readonly renumbered = new Signal<this, Map<ViewName, RowMap>>(this);
  /** Other rows arrived that no edit in this grid asked for, so a row number may now mean another stand. */
  readonly replaced = new Signal<this, void>(this);
  /** The cursor should go to a change that was undone or redone. */
  readonly pointed = new Signal<this, EditedCell>(this);
  readonly queue: EditQueue = new EditQueue(this);
  /** Whether the kernel holds this session; undefined until it has said. */
  isLive?: boolean;
  isDisposed = false;
  /** The answer to the last thing that the user tried, if it needs one. */
  message?: Notice;
  private stored = new Map<ViewName, StoredRows>();
  private sheets = new Map<ViewName, GridSheet>();
  private shown: GridEdit[] = [];
  /** Formats given while they could not be written as code. */
  private localFormats: Format[] = [];

  constructor(
    public payload: SessionPayload,
    public isTrusted: boolean,
    readonly cell?: NotebookCell,
  ) {
    cell?.link.changed.connect(this.checkKernel, this);
    cell?.changed.connect(() => this.statusChanged.emit(), this);
    this.receive(payload, isTrusted);
  }

  dispose(): void {
    this.isDisposed = true;
    Signal.clearData(this);
  }

  /** Whether this is its cell's result, as opposed to a session that the cell passed to `display`. */
  get isResult(): boolean {
    return Boolean(this.payload.cell ?? this.payload.failure);
  }

  get views(): ViewName[] {
    return this.payload.views.map(({ name }) => name);
  }

  get format(): Format {
    const queued = this.queue.edits.flatMap((edit) => (edit.kind === "format" ? edit.format : []));
    const { format, active } = this.payload;
    return [...this.localFormats, ...queued].reduce((under, over) => mergeFormat(under, over, active), format);
  }

  get options(): Required<ActionOptions> {
    const queued = this.queue.edits.flatMap((edit) => (edit.kind === "options" ? edit.options : []));
    return Object.assign({}, this.payload.options, ...queued);
  }

  /** What keeps the grid from writing code, and the way past it. */
  get obstacle(): Notice | undefined {
    return obstacleOf(this);
  }

  sheet(view: ViewName): GridSheet {
    if (!this.sheets.has(view)) this.sheets.set(view, new GridSheet(this.stored.get(view)!, this.queue.editsIn(view)));
    return this.sheets.get(view)!;
  }

  roles(view: ViewName): Roles {
    return rolesOf({ views: Object.fromEntries(this.payload.views.map(({ name, columns }) => [name, columns])) }, view);
  }

  /** The order of a view that is too long to be all here, if the kernel holds it. */
  askOrder(view: ViewName, arrangement: Arrangement): Promise<readonly number[]> | undefined {
    const { key } = this.payload;
    if (!this.cell || !key || !this.isLive) return undefined;
    return this.cell.link.ask("arrange", { key, view, arrangement }).then(({ rows }) => rows);
  }

  /** Whether the same grids can show another payload. */
  suits(payload: SessionPayload): boolean {
    return isSame(outline(payload), outline(this.payload));
  }

  receive(payload: SessionPayload, isTrusted: boolean): void {
    const isForeign = !this.queue.isUnanswered && !isSame(payload.views, this.payload.views);
    const maps = this.queue.arrive(
      new Map(payload.views.map(({ name, length }, i) => [name, [this.payload.views[i].length, length]])),
    );
    if (isForeign && this.cell?.runs.isOthers) {
      for (const [view, map] of followRows(this.payload, payload))
        maps.set(view, this.queue.renumberWaiting(view, map));
    }
    if (!this.queue.isBusy) this.message = undefined;
    this.payload = payload;
    this.isTrusted = isTrusted;
    this.localFormats = [];
    this.isLive = this.cell?.isRunning || undefined;
    this.stored = new Map(
      payload.views.map((view) => {
        const fetch = (rows: RowRange[]): Promise<RowPage[]> => this.pages(payload, view.name, rows);
        return [view.name, new StoredRows(view, fetch, () => this.changed.emit())];
      }),
    );
    this.shown = this.queue.edits;
    this.sheets.clear();
    this.renumbered.emit(maps);
    if (isForeign) this.replaced.emit();
    if (isForeign && this.cell?.isRunning && this.isResult) markDependents(this.cell).catch(() => undefined);
    this.changed.emit();
    if (this.isLive) this.cell!.link.holdsSessions = true;
    else void this.checkKernel();
  }

  /** Call it when the queue has moved on. The grids are drawn again only if its edits are no longer those on show. */
  refresh(): void {
    const { edits } = this.queue;
    if (edits.length === this.shown.length && edits.every((edit, i) => edit === this.shown[i])) {
      return this.statusChanged.emit();
    }
    this.shown = edits;
    this.sheets.clear();
    this.changed.emit();
  }

  say(text?: string, tone: Notice["tone"] = "error"): void {
    this.message = text === undefined ? undefined : { text, tone };
    this.statusChanged.emit();
  }

  /** Whether code can be written now. If not, the user is told why. */
  mayWrite(): boolean {
    const { obstacle } = this;
    if (obstacle) this.say(obstacle.text);
    return !obstacle;
  }

  submit(job: GridEdit | Task): boolean {
    if (!this.mayWrite()) return false;
    if (!this.queue.isBusy) this.message = undefined;
    this.queue.push(job);
    return true;
  }

  /** A grid that cannot be edited can still be made easier to read. */
  setFormat(format: Format): void {
    if (!this.obstacle) return void this.submit({ kind: "format", format });
    this.localFormats.push(format);
    this.changed.emit();
  }

  canTravel(direction: "undo" | "redo"): boolean {
    return this.queue.history.has(direction) || (direction === "undo" && this.queue.edits.length > 0);
  }

  travel(direction: "undo" | "redo"): void {
    if (!this.queue.isUnanswered && !this.mayWrite()) return;
    this.message = undefined;
    this.queue.travel(direction);
  }

  private async pages({ key }: SessionPayload, view: ViewName, rows: RowRange[]): Promise<RowPage[]> {
    if (this.cell && key && this.isLive) return (await this.cell.link.ask("pages", { key, view, rows })).pages;
    throw new Error("Some of these rows are not in the notebook. Run the cell to get them.");
  }

  private async checkKernel(): Promise<void> {
    const { cell, payload } = this;
    let isLive = false;
    // Nothing from an untrusted output goes to the kernel.
    if (cell?.link.isUp && this.isTrusted && payload.key) {
      isLive = await cell.link.ask("status", { key: payload.key }).then(
        ({ live }) => live,
        () => false,
      );
    }
    if (payload !== this.payload) return;
    this.isLive = isLive;
    if (isLive) cell!.link.holdsSessions = true;
    this.changed.emit();
  }
}
