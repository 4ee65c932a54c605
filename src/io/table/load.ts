// The one path by which `read`, `enter` and paste turn a table into rows.
import { rowLimit, tooManyRows } from "../../engine/limits.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import type { Chunk } from "../../engine/store/chunk.js";
import type { Cell } from "../../shared/types.js";
import { Blocks } from "./blocks.js";
import { Body } from "./body.js";
import type { Layout } from "./layout.js";
import type { Settings } from "./options.js";
import type { Source } from "./source.js";
import { TableStore } from "./store.js";
import { ValueReader, type Field } from "./values.js";

export interface Loaded {
  chunks: Chunk[];
  /** The source's number for each row, or -1 for a blank line that was put between blocks. */
  numbers: Int32Array;
  warnings: string[];
}

/** Running sums, which give away a totals row that has no label. */
class Sums {
  private readonly sums: Float64Array;
  private rows = 0;

  constructor(width: number) {
    this.sums = new Float64Array(width);
  }

  /** Whether the row lacks the first cell that all before it had, and its numbers are their sums. */
  isTotal(cells: readonly Cell[]): boolean {
    const { sums } = this;
    if (cells[0] === null) {
      const adds = (cell: Cell, i: number): boolean =>
        cell === null || (typeof cell === "number" && Math.abs(cell - sums[i]) <= Math.abs(cell) * 1e-6);
      if (this.rows > 1 && cells.filter(Boolean).length > 1 && cells.every(adds)) return true;
      this.rows = -Infinity;
    }
    this.rows++;
    for (let i = 0; i < cells.length; i++) if (typeof cells[i] === "number") sums[i] += cells[i] as number;
    return false;
  }
}

export function loadTable(state: SessionState, source: Source, layout: Layout, settings: Settings): Loaded {
  const columns = columnsOf(state);
  const fields = layout.targets.flatMap((target, at): Field[] =>
    target < 0
      ? []
      : [{ at, target, column: { ...columns[target], label: layout.names[at] || columns[target].label } }],
  );
  const body = new Body(source, layout, settings, columns[0].type === "char" ? layout.targets.indexOf(0) : -1);
  const values = new ValueReader(source, fields, layout.top, settings);
  const store = new TableStore(columns, fields);
  const blocks = new Blocks(state, source, layout, fields, settings, store);
  const sums = source.kind === "file" ? new Sums(fields.length) : undefined;
  const room = rowLimit(columns.length) - state.views[state.active].length;
  const cells: Cell[] = fields.map(() => null);

  body.each((row, empty) => {
    let filled = false;
    for (let i = 0; i < fields.length && !empty; i++) {
      cells[i] = values.read(row, fields[i]);
      filled ||= cells[i] !== null;
    }
    if (!filled) blocks.addEmpty(row);
    else if (sums?.isTotal(cells)) body.noteTotal(row);
    else blocks.add(row, cells);
    if (store.length > room) {
      throw tooManyRows(source.name, columns.length, "Split it, and project each part in a session of its own.");
    }
  });
  if (blocks.isScattered) store.gather();
  const warnings = [layout.warnings, source.warnings?.() ?? [], body.warnings(), blocks.warnings(), values.warnings()];
  return { ...store.finish(), warnings: warnings.flat() };
}
