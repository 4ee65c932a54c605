// Running the cell that a click has written, and bringing what it gives into view.
import type { NewCell } from "../../../src/shared/comm.js";
import type { NotebookCell } from "./cell.js";

/** A chart is drawn some time after its cell has run, and until then has no height. */
const SETTLING_MS = 5000;
const MARGIN = 8;

/**
 * Scrolls to a cell's output, and keeps to it while it grows, unless the user does something else. Any warnings of the
 * cell `above` stay in view too, since they may say that a run in the output was not treated as its name says.
 */
function keepInView(cell: NotebookCell, above: NotebookCell): void {
  const page = cell.panel.content.outerNode;
  const output = cell.widget.outputArea.node;
  const observer = new ResizeObserver(() => {
    const [frame, box] = [page.getBoundingClientRect(), output.getBoundingClientRect()];
    if (box.height === 0) return;
    // Of an output that is taller than the window, the top has the answer.
    const warning = above === cell ? undefined : above.widget.node.querySelector(".gyst-Notices .gyst-mod-warning");
    const { top } = warning?.getClientRects()[0] ?? box;
    page.scrollTop += Math.min(top - frame.top - MARGIN, Math.max(0, box.bottom - frame.bottom + MARGIN));
  });
  const watching = new AbortController();
  watching.signal.addEventListener("abort", () => observer.disconnect());
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    document.addEventListener(type, () => watching.abort(), { capture: true, passive: true, signal: watching.signal });
  }
  setTimeout(() => watching.abort(), SETTLING_MS);
  observer.observe(output);
}

/** Runs a cell, and then one that `next` gives. The focus follows to the last, unless the user has moved it meanwhile. */
export async function runAndFollow(
  cell: NotebookCell,
  from: NotebookCell,
  next?: () => NotebookCell | undefined | Promise<NotebookCell | undefined>,
): Promise<void> {
  const focused = document.activeElement;
  const second = (await cell.run()) ? await next?.() : undefined;
  await second?.run();
  const last = second ?? cell;
  const { activeElement: now } = document;
  if (last.isGone || (now !== focused && now !== document.body && !from.widget.node.contains(now))) return;
  if (!last.panel.isVisible) last.bringToFront();
  await last.visit();
  if (!last.isGone) keepInView(last, cell);
}

/** Adds a reply's cell or cells under `below`, and runs them. */
export function addCells({ code, next }: NewCell, from: NotebookCell, below = from): Promise<void> {
  const added = below.addBelow(code);
  return runAndFollow(added, from, () => (next === undefined ? undefined : added.addBelow(next)));
}
