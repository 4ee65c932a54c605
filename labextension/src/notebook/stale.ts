// Cells whose results were made from a session that has been edited since.
import { Signal } from "@lumino/signaling";
import { Widget, type PanelLayout } from "@lumino/widgets";
import { notice } from "../notice.js";
import { runInTurn, type NotebookCell } from "./cell.js";
import { dependents } from "./names.js";

/** Each stale cell, with the cells that it takes from. */
const marks = new WeakMap<NotebookCell, NotebookCell[]>();

export const staleChanged = new Signal<object, void>({});

export const isStale = (cell: NotebookCell): boolean => marks.has(cell);

/** The stale cells of the notebook that holds a cell, from the top. */
export const staleCells = (near: NotebookCell): NotebookCell[] => near.neighbours.filter(isStale);

export const hasStaleDependents = (cell: NotebookCell): boolean =>
  staleCells(cell).some((each) => marks.get(each)!.includes(cell));

export const runStale = (near: NotebookCell): Promise<void> => runInTurn(staleCells(near));

function mark(cell: NotebookCell): void {
  const { widget } = cell;
  const banner = new Widget();
  banner.addClass("gyst-Stale");
  const remedy = { label: "Run stale cells", run: () => runStale(cell) };
  banner.node.append(notice({ tone: "warning", text: "Stale: a table that this cell uses has been edited.", remedy }));
  const layout = widget.layout as PanelLayout;
  layout.insertWidget(Math.max(0, layout.widgets.indexOf(widget.outputArea.parent!)), banner);
  widget.addClass("gyst-mod-stale");

  const onChange = (): void => {
    // A cell that is run while one of its source cells is still stale stays stale.
    const isRenewed = cell.isRunning && !marks.get(cell)!.some(isStale);
    if (!isRenewed && !cell.isGone) return;
    cell.changed.disconnect(onChange);
    marks.delete(cell);
    if (banner.node.contains(document.activeElement)) cell.focus();
    banner.dispose();
    widget.removeClass("gyst-mod-stale");
    staleChanged.emit();
  };
  cell.changed.connect(onChange);
}

export async function markDependents(edited: NotebookCell): Promise<void> {
  for (const [cell, sources] of await dependents(edited)) {
    // One that is waiting to run will get the edited session, and one that has never run has nothing to be stale.
    if (cell.isGone || cell.isRunning) continue;
    if (cell.hasNoOutputs && cell.widget.model.executionCount === null) continue;
    if (!isStale(cell)) mark(cell);
    marks.set(cell, sources);
  }
  staleChanged.emit();
}
