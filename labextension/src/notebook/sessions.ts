// The sessions that the cells of a notebook hold, for a dialog that can use several.
import type { NotebookCell } from "./cell.js";
import { isStale } from "./stale.js";

export interface HeldSession {
  name: string;
  words: string;
  /** The cell that declares it. Code that uses it must stand below. */
  cell: NotebookCell;
}

/**
 * Those that some cells declare, from the last. A name that two cells of the notebook declare is left out, since it
 * may mean one session now and another when the notebook is run from the top. So is a stale one.
 */
export async function sessionsIn(near: NotebookCell, among: readonly NotebookCell[]): Promise<HeldSession[]> {
  const cells = near.neighbours;
  const { cells: names } = await near.link.ask("names", { sources: cells.map(({ source }) => source) });
  const homes = new Map<string, NotebookCell | undefined>();
  names.forEach(({ declares }, i) =>
    declares.forEach((name) => homes.set(name, homes.has(name) ? undefined : cells[i])),
  );
  const usable = [...homes].filter(([, cell]) => cell && among.includes(cell) && !isStale(cell));
  const { sessions } = await near.link.ask("sessions", { names: usable.map(([name]) => name).reverse() });
  return sessions.map((session) => ({ ...session, cell: homes.get(session.name)! }));
}
