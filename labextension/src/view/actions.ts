// Toolbar and menu actions, each of which becomes a new cell.
import type { GridAction, GridRequests } from "../../../src/shared/comm.js";
import { entryPointFor, VIEW_TITLES, type ViewName } from "../../../src/shared/types.js";
import type { Pane } from "../grid/pane.js";
import type { NotebookCell } from "../notebook/cell.js";
import { namesTaken } from "../notebook/names.js";
import { addCells } from "../notebook/results.js";

/** Why the model cannot do something to a view, if it cannot. */
export function whyNot({ session, view }: Pane, action: "ini" | "grow" | ViewName): string | undefined {
  const { name, entryPoints } = session.payload.model;
  const entryPoint = entryPointFor(view, action);
  if (!entryPoint) return `This is the ${VIEW_TITLES[view]} view already.`;
  if (entryPoints.includes(entryPoint)) return undefined;
  const deed =
    action === "ini" ? "initialize" : action === "grow" ? "grow" : `update the ${VIEW_TITLES[action]} view from`;
  return `${name} cannot ${deed} the ${VIEW_TITLES[view]} view: it has no ${entryPoint} entry point.`;
}

/** The code for an action on what the user points at. Nothing is changed. */
export async function codeFor(pane: Pane, action: GridAction): Promise<GridRequests["action"]["reply"]> {
  const { session, target, view } = pane;
  const cell = session.cell!;
  const origin = { key: session.payload.key ?? "", source: cell.source };
  const taken = await namesTaken(cell.link, cell.neighbours);
  return cell.link.ask("action", { ...origin, view, ...target, action, taken });
}

/** Adds the action's cell under the grid's, or under `below`, once the waiting edits have run, and runs it. */
export function act(pane: Pane, action: GridAction, below?: NotebookCell): void {
  const { session } = pane;
  const run = async (cell: NotebookCell): Promise<void> => {
    const before = cell.source;
    const reply = await codeFor(pane, action);
    if (cell.source !== before) throw new Error("The cell's code changed meanwhile. Run the cell, and try again.");
    if (reply.rerun && !(await session.queue.rewrite(cell, reply.source, [], false))) return;
    void addCells(reply, cell, below);
  };
  if (pane.editor.commit()) session.submit({ kind: "task", run });
}
