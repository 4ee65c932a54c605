// Cells whose results were made from a session that has been edited since. A mark is saved in its cell's metadata.
import { Signal } from "@lumino/signaling";
import { Widget, type PanelLayout } from "@lumino/widgets";
import { isRecord } from "../../../src/shared/values.js";
import { notice, type Notice } from "../notice.js";
import { runInTurn, type NotebookCell } from "./cell.js";
import { dependents } from "./names.js";

const METADATA = "gyst_stale";

interface Mark {
  /** The ids of the cells that this one takes from. */
  sources: string[];
  /** The cell's execution count when it was marked. Another count means that some other program has run it since. */
  executionCount: number | null;
  /** Whether its code names rows by number. */
  usesRowNumbers?: boolean;
}

const marks = new WeakMap<NotebookCell, { mark: Mark; banner: Widget }>();

export const staleChanged = new Signal<object, void>({});

export const isStale = (cell: NotebookCell): boolean => marks.has(cell);

export const usesRowNumbers = (cell: NotebookCell): boolean => marks.get(cell)?.mark.usesRowNumbers === true;

/** The stale cells of the notebook that holds a cell, from the top. */
export const staleCells = (near: NotebookCell): NotebookCell[] => near.neighbours.filter(isStale);

const takesFrom = (cell: NotebookCell, source: NotebookCell): boolean =>
  !source.isGone && marks.get(cell)!.mark.sources.includes(source.widget.model.id);

export const hasStaleDependents = (cell: NotebookCell): boolean =>
  staleCells(cell).some((each) => takesFrom(each, cell));

export const staleRemedy = (near: NotebookCell): Notice["remedy"] => ({
  label: "Run stale cells",
  run: () => (near.link.holdsSessions ? runInTurn(staleCells(near)) : runAllFor(near)),
});

/** After a reload or a restart, the kernel may not have the sessions that the stale cells use. */
const runAllFor = async (near: NotebookCell): Promise<void> => staleCells(near).at(-1)?.runWithAbove();

function addBanner(cell: NotebookCell): Widget {
  const { widget } = cell;
  const banner = new Widget();
  banner.addClass("gyst-Stale");
  const layout = widget.layout as PanelLayout;
  // A cell that is far down a notebook gets its input and output only when it is first drawn.
  void widget.ready.then(() => {
    if (!banner.isDisposed && !cell.isGone) {
      layout.insertWidget(Math.max(0, layout.widgets.indexOf(widget.outputArea.parent!)), banner);
    }
  });
  widget.addClass("gyst-mod-stale");

  const onChange = (): void => {
    // A cell that is run while one of its source cells is still stale stays stale.
    const isRenewed = cell.runs.isExecuting && !staleCells(cell).some((each) => takesFrom(cell, each));
    if (!isRenewed && !cell.isGone) return save(cell);
    cell.changed.disconnect(onChange);
    marks.delete(cell);
    if (!cell.isGone) widget.model.deleteMetadata(METADATA);
    if (banner.node.contains(document.activeElement)) cell.focus();
    banner.dispose();
    widget.removeClass("gyst-mod-stale");
    staleChanged.emit();
  };
  cell.changed.connect(onChange);
  return banner;
}

/** Writing the metadata that a cell already has changes nothing, so this does not call itself without end. */
function save(cell: NotebookCell): void {
  const { model } = cell.widget;
  model.setMetadata(METADATA, { ...marks.get(cell)!.mark, executionCount: model.executionCount });
}

function setMark(cell: NotebookCell, mark: Mark): void {
  const banner = marks.get(cell)?.banner ?? addBanner(cell);
  marks.set(cell, { mark, banner });
  const numbers = mark.usesRowNumbers ? " It names rows by number, so check that they are still the right rows." : "";
  const text = `Stale: a table that this cell uses has been edited.${numbers}`;
  banner.node.replaceChildren(notice({ tone: "warning", text, remedy: staleRemedy(cell) }));
  save(cell);
}

export async function markDependents(edited: NotebookCell): Promise<void> {
  // The kernel answers after the cells that are already waiting, so those are noted first.
  const resting = new Map(
    edited.neighbours.filter(({ runs }) => !runs.isExecuting).map((cell) => [cell, cell.widget.model.executionCount]),
  );
  for (const [cell, { sources, usesRowNumbers }] of await dependents(edited)) {
    // One that is waiting to run will get the edited session, and one that has never run has nothing to be stale.
    if (cell.isGone || cell.runs.isExecuting) continue;
    const { executionCount } = cell.widget.model;
    if (resting.get(cell) !== executionCount || (cell.hasNoOutputs && executionCount === null)) continue;
    const ids = [...(marks.get(cell)?.mark.sources ?? []), ...sources.map(({ widget }) => widget.model.id)];
    setMark(cell, { sources: [...new Set(ids)], executionCount, ...(usesRowNumbers && { usesRowNumbers }) });
  }
  staleChanged.emit();
}

/** Shows the marks that a notebook was saved with. */
export function restoreMarks(cells: readonly NotebookCell[]): void {
  for (const cell of cells) {
    const { model } = cell.widget;
    const saved: unknown = model.getMetadata(METADATA);
    if (!isRecord(saved) || !Array.isArray(saved.sources) || saved.executionCount !== model.executionCount) continue;
    setMark(cell, saved as unknown as Mark);
  }
  staleChanged.emit();
}
