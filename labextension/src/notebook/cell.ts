import { CodeCell } from "@jupyterlab/cells";
import { NotebookPanel } from "@jupyterlab/notebook";
import { Signal } from "@lumino/signaling";
import type { Widget } from "@lumino/widgets";
import { sourceHash } from "../../../src/shared/hash.js";
import type { Services } from "../services.js";
import { KernelLink } from "./link.js";
import { RunWatch } from "./run-watch.js";
import { splicesBetween } from "./splices.js";

const known = new WeakMap<CodeCell, NotebookCell>();

/** All that a grid does to a code cell. It is found from the output, never from whichever notebook is in front. */
export class NotebookCell {
  /** Its source, outputs or state of running changed, or it was deleted. */
  readonly changed = new Signal<this, void>(this);
  readonly link: KernelLink;
  readonly runs: RunWatch;
  private hashed?: { source: string; hash: string };

  /** None in a console, or in an output that has a tab to itself. */
  static around(output: Widget, services: Services): NotebookCell | undefined {
    let cell: CodeCell | undefined;
    for (let widget: Widget | null = output; widget; widget = widget.parent) {
      if (widget instanceof CodeCell) cell = widget;
      if (cell && widget instanceof NotebookPanel) return NotebookCell.of(cell, widget, services);
    }
    return undefined;
  }

  static allIn(panel: NotebookPanel, services: Services): NotebookCell[] {
    return panel.content.widgets.flatMap((cell) =>
      cell instanceof CodeCell ? NotebookCell.of(cell, panel, services) : [],
    );
  }

  static insert(panel: NotebookPanel, index: number, source: string, services: Services): NotebookCell {
    panel.model!.sharedModel.insertCell(index, { cell_type: "code", source, metadata: { trusted: true } });
    return NotebookCell.of(panel.content.widgets[index] as CodeCell, panel, services);
  }

  private static of(widget: CodeCell, panel: NotebookPanel, services: Services): NotebookCell {
    if (!known.has(widget)) known.set(widget, new NotebookCell(widget, panel, services));
    return known.get(widget)!;
  }

  private constructor(
    readonly widget: CodeCell,
    readonly panel: NotebookPanel,
    private readonly services: Services,
  ) {
    this.link = KernelLink.of(panel.sessionContext);
    const emit = (): void => this.changed.emit();
    this.runs = new RunWatch(widget.model, emit);
    widget.model.sharedModel.changed.connect(emit);
    widget.disposed.connect(emit);
  }

  /** A deleted cell loses its model before its widget. */
  get isGone(): boolean {
    return this.widget.isDisposed || this.widget.model.isDisposed;
  }

  get source(): string {
    return this.isGone ? "" : this.widget.model.sharedModel.getSource();
  }

  /** Replaces only what differs, so that the editor keeps its place. */
  set source(next: string) {
    const now = this.source;
    if (next === now) return;
    if (now.split("\n").length !== next.split("\n").length) this.holdOutputsStill();
    const { sharedModel } = this.widget.model;
    sharedModel.transact(() => {
      for (const { start, end, text } of splicesBetween(now, next)) sharedModel.updateSource(start, end, text);
    });
  }

  /** Asked for on every move of the cursor, and a pasted table can be long. */
  get hash(): string {
    const { source } = this;
    if (source !== this.hashed?.source) this.hashed = { source, hash: sourceHash(source) };
    return this.hashed.hash;
  }

  /** It is running, or is about to. */
  get isRunning(): boolean {
    return !this.isGone && this.runs.isRunning;
  }

  get hasNoOutputs(): boolean {
    return this.isGone || this.widget.model.outputs.length === 0;
  }

  /** A collaborator's outputs go from the shared notebook at once, and from this page one by one. */
  get isCleared(): boolean {
    return this.hasNoOutputs || this.widget.model.sharedModel.getOutputs().length === 0;
  }

  /**
   * Before JupyterLab 4.3 and Notebook 7.3, a cell does not say that it is running. Its grid would then be thrown away
   * at each edit, and the next keys would act on the notebook.
   */
  get isSupported(): boolean {
    return this.services.executor !== null && (this.isGone || "executionState" in this.widget.model);
  }

  get isLocked(): boolean {
    return !this.isGone && this.widget.model.getMetadata("editable") === false;
  }

  /** The notebook's code cells, this one among them. */
  get neighbours(): NotebookCell[] {
    return NotebookCell.allIn(this.panel, this.services);
  }

  /** Resolves once the cell is not running. */
  async settled(): Promise<void> {
    while (this.isRunning) {
      await new Promise<void>((resolve) => {
        const once = (): void => (this.changed.disconnect(once), resolve());
        this.changed.connect(once);
      });
    }
  }

  /** Whether it ran without an error. The notebook's own action would also scroll, and take the focus. */
  async run(): Promise<boolean> {
    const { content, sessionContext } = this.panel;
    let [isSent, hasFailed] = [false, false];
    await this.runs.own(async () => {
      try {
        const ran = await this.services.executor!.runCell({
          cell: this.widget,
          notebook: content.model!,
          notebookConfig: content.notebookConfig,
          sessionContext,
          onCellExecuted: () => undefined,
          onCellExecutionScheduled: () => void (isSent = this.source.trim() !== ""),
        });
        hasFailed = !ran;
        return isSent;
      } catch {
        // The error is in the cell's output.
        if (!this.isGone && this.widget.model.executionState === "running") this.widget.model.executionState = "idle";
        hasFailed = true;
        return false;
      }
    });
    await this.settled();
    // An executor on the server says that a cell ran even if it ended in an error.
    return !hasFailed && !this.endsInError;
  }

  /** Runs the notebook from its top to this cell. */
  async runWithAbove(): Promise<void> {
    const { sessionContext } = this.panel;
    if (sessionContext.session?.kernel?.status === "dead") await sessionContext.shutdown();
    if (!sessionContext.session?.kernel) await sessionContext.changeKernel({ name: KERNEL_NAME });
    const cells = this.neighbours;
    await runInTurn(cells.slice(0, cells.indexOf(this) + 1));
  }

  addBelow(source: string): NotebookCell {
    return NotebookCell.insert(this.panel, this.panel.content.widgets.indexOf(this.widget) + 1, source, this.services);
  }

  /** Makes this the active cell, in command mode. */
  focus(): void {
    const { content } = this.panel;
    content.deselectAll();
    content.activeCellIndex = content.widgets.indexOf(this.widget);
    this.widget.node.focus({ preventScroll: true });
  }

  /** Shows the notebook, if another tab is in front of it. */
  bringToFront(): void {
    this.services.app.shell.activateById(this.panel.id);
  }

  /** Scrolls to the cell, and puts the keyboard in its grid if it has one. */
  async visit(): Promise<void> {
    if (this.isGone) return;
    this.focus();
    const { content } = this.panel;
    await content.scrollToItem(content.activeCellIndex, "smart").catch(() => undefined);
    if (this.isGone || document.activeElement !== this.widget.node) return;
    this.widget.node.querySelector<HTMLElement>(".gyst-mod-current .gyst-Entry")?.focus({ preventScroll: true });
    this.widget.outputArea.node.scrollIntoView({ block: "nearest" });
  }

  private get endsInError(): boolean {
    if (this.hasNoOutputs) return false;
    const { outputs } = this.widget.model;
    return outputs.get(outputs.length - 1).type === "error";
  }

  /** Source that grows or shrinks would push the grid up or down the screen. */
  private holdOutputsStill(): void {
    const { node } = this.widget.outputArea;
    if (!node.contains(document.activeElement)) return;
    const top = (): number => node.getBoundingClientRect().top;
    const before = top();
    let frames = 3;
    const hold = (): void => {
      if (this.isGone) return;
      this.panel.content.outerNode.scrollTop += top() - before;
      if (--frames > 0) requestAnimationFrame(hold);
    };
    requestAnimationFrame(hold);
  }
}

export const KERNEL_NAME = "gyst";

/** Stops at the first cell that fails. */
export async function runInTurn(cells: readonly NotebookCell[]): Promise<void> {
  for (const cell of cells) if (!cell.isGone && !(await cell.run())) return;
}
