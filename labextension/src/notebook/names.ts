import type { NotebookCell } from "./cell.js";
import type { KernelLink } from "./link.js";

/** The names that these cells declare, which a new cell must not take. */
export async function namesTaken(link: KernelLink, cells: readonly NotebookCell[]): Promise<string[]> {
  const reply = await link.ask("names", { sources: cells.map(({ source }) => source) });
  return reply.cells.flatMap(({ declares }) => declares);
}

interface Dependence {
  /** The cells that it takes from. */
  sources: NotebookCell[];
  usesRowNumbers?: boolean;
}

/** The cells below that use what a cell declares, directly or not. */
export async function dependents(edited: NotebookCell): Promise<Map<NotebookCell, Dependence>> {
  const all = edited.neighbours;
  const cells = all.slice(all.indexOf(edited));
  const found = new Map<NotebookCell, Dependence>();
  if (cells.length < 2) return found;
  const reply = await edited.link.ask("names", { sources: cells.map(({ source }) => source) });
  const madeBy = new Map<string, NotebookCell>();
  reply.cells.forEach(({ declares, uses, usesRowNumbers }, i) => {
    const sources = uses.flatMap((name) => madeBy.get(name) ?? []);
    if (sources.length > 0) found.set(cells[i], { sources, usesRowNumbers });
    for (const name of declares) {
      if (i === 0 || sources.length > 0) madeBy.set(name, cells[i]);
      else madeBy.delete(name);
    }
  });
  return found;
}
