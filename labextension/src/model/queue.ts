// Turns what is done in a grid into runs of its cell, in order. Whatever is done during a run waits for the next one.
import type { GridEdit, RowMove } from "../../../src/shared/comm.js";
import type { SessionPayload } from "../../../src/shared/payload.js";
import { messageOf } from "../../../src/shared/text.js";
import type { ViewName } from "../../../src/shared/types.js";
import type { NotebookCell } from "../notebook/cell.js";
import { markDependents } from "../notebook/stale.js";
import { lengthAfter, mapOfRun, renumberEdit, type RowEdit, type RowMap } from "./edits.js";
import { UndoStack, type Change, type EditedCell } from "./undo.js";

/** Work that needs the cell at rest. It may give an edit, which takes its place in the queue. */
export interface Task {
  kind: "task";
  /** A row that the task is about. It is kept up to date while the task waits. */
  at?: { view: ViewName; row: number };
  run(cell: NotebookCell): Promise<GridEdit | void>;
}

/** What a queue needs of the session whose edits it writes. */
interface EditedSession {
  readonly cell?: NotebookCell;
  readonly payload: SessionPayload;
  readonly isDisposed: boolean;
  readonly pointed: { emit(cell: EditedCell): void };
  refresh(): void;
  say(text: string, tone?: "warning"): void;
}

const isIn = (job: GridEdit | Task, view: ViewName): job is RowEdit => "view" in job && job.view === view;

export class EditQueue {
  readonly history = new UndoStack();
  private waiting: (GridEdit | Task)[] = [];
  /** Edits that the kernel has taken. */
  private accepted: GridEdit[] = [];
  /** Set from when the source is rewritten until the table for it arrives. */
  private expected?: { moved: RowMove[] };
  private work?: Promise<void>;

  constructor(private readonly session: EditedSession) {}

  get isBusy(): boolean {
    return this.work !== undefined;
  }

  get isUnanswered(): boolean {
    return this.expected !== undefined;
  }

  /** The edits that the last table does not hold yet. */
  get edits(): GridEdit[] {
    return [...this.accepted, ...this.waiting.filter((job) => job.kind !== "task")];
  }

  editsIn(view: ViewName): RowEdit[] {
    return this.edits.filter((edit) => isIn(edit, view));
  }

  push(job: GridEdit | Task): void {
    this.waiting.push(job);
    this.work ??= this.drain(this.session.cell!);
    this.session.refresh();
  }

  async idle(): Promise<void> {
    while (this.work) await this.work;
  }

  /** Undoes or redoes one change. */
  travel(direction: "undo" | "redo"): void {
    const run = async (cell: NotebookCell): Promise<void> => {
      const step = this.history.take(direction, cell.source);
      if (!step) return;
      this.accepted = [];
      await this.rewrite(cell, step.source, [], step.change.affectsResults);
      if (step.change.place) this.session.pointed.emit(step.change.place);
    };
    this.push({ kind: "task", run });
  }

  /** Takes note of a new table, given each view's length before and after. Gives the new numbers of the rows shown. */
  arrive(lengths: Map<ViewName, [before: number, after: number]>): Map<ViewName, RowMap> {
    const maps = new Map<ViewName, RowMap>();
    if (!this.expected) return maps;
    for (const [view, [before, after]] of lengths) {
      const moved = this.expected.moved.filter((move) => move.view === view);
      const expected = this.accepted.filter((edit) => isIn(edit, view)).reduce(lengthAfter, before);
      maps.set(view, this.renumberWaiting(view, mapOfRun(moved, expected, after)));
    }
    this.accepted = [];
    this.expected = undefined;
    return maps;
  }

  /** Moves the edits that wait to their rows' new numbers, and gives the map for the rows as those edits leave them. */
  renumberWaiting(view: ViewName, first: RowMap): RowMap {
    let map = first;
    const lost = (): [] => {
      this.session.say("A change was dropped, because the model no longer makes the row that it was for.");
      return [];
    };
    this.waiting = this.waiting.flatMap<GridEdit | Task>((job) => {
      if (job.kind === "task" && job.at?.view === view) {
        const row = map(job.at.row);
        if (row === undefined) return lost();
        job.at.row = row;
      }
      if (!isIn(job, view)) return job;
      const next = renumberEdit(job, map);
      map = next.map;
      return next.edit ?? lost();
    });
    return map;
  }

  private async drain(cell: NotebookCell): Promise<void> {
    while (this.waiting.length > 0) {
      await cell.settled();
      const [job] = this.waiting;
      if (!job || this.session.isDisposed) break;
      try {
        if (job.kind === "task") {
          this.waiting.shift();
          const edit = await job.run(cell);
          if (edit) this.waiting.unshift(edit);
        } else {
          await this.write(cell);
        }
      } catch (error) {
        this.session.say(messageOf(error));
      }
      this.session.refresh();
    }
    this.work = undefined;
    this.session.refresh();
  }

  /**
   * Writes the waiting edits in one run. The kernel is asked about each in turn, which is cheap,
   * so that each can be undone alone, and one that is refused does not take the others with it.
   */
  private async write(cell: NotebookCell): Promise<void> {
    if (this.expected) {
      this.waiting = this.waiting.filter((job) => job.kind === "task");
      throw new Error("What you typed while the cell was running was not entered, because the cell failed.");
    }
    const { payload } = this.session;
    const origin = { key: payload.key ?? "", source: cell.source };
    const accepted: GridEdit[] = [];
    let refusal: string | undefined;
    let asked = 0;
    const changes: Change[] = [];
    let last = { source: origin.source, moved: [] as RowMove[], warnings: [] as string[] };
    for (let [edit] = this.waiting; edit && edit.kind !== "task"; edit = this.waiting[++asked]) {
      try {
        const reply = await cell.link.ask("edit", { ...origin, edits: [...accepted, edit] });
        if (reply.source !== last.source) changes.push(UndoStack.changeOf(edit, last.source, reply));
        accepted.push(edit);
        last = reply;
      } catch (error) {
        refusal = messageOf(error);
      }
      // A collaborator got in first, so the edits go on waiting, for the table that comes of that.
      if (cell.isRunning || this.session.payload !== payload) return;
    }
    this.waiting.splice(0, asked);
    this.accepted = accepted;
    if (refusal !== undefined) this.session.say(refusal);
    if (last.source === origin.source || cell.source !== origin.source) {
      this.accepted = [];
      if (cell.source === origin.source) return;
      throw new Error("The cell's code changed before the edit could be written. Run the cell, and try again.");
    }
    this.history.add(changes);
    if (last.warnings.length > 0) this.session.say(last.warnings.join(" "), "warning");
    await this.rewrite(
      cell,
      last.source,
      last.moved,
      changes.some(({ affectsResults }) => affectsResults),
    );
  }

  /** Puts new source in the cell, and runs it. */
  async rewrite(cell: NotebookCell, source: string, moved: RowMove[], affectsResults: boolean): Promise<boolean> {
    this.expected = { moved };
    cell.source = source;
    const ran = await cell.run();
    // Without a kernel there are no names to go by, and the grid already says that everything must run again.
    if (affectsResults) markDependents(cell).catch(() => undefined);
    return ran;
  }
}
