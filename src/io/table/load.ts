// The one path by which `read`, `enter` and paste turn a table into rows.
import { rowLimit, tooManyRows } from "../../engine/limits.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import type { Chunk } from "../../engine/store/chunk.js";
import type { Cell } from "../../shared/types.js";
import { baseAgeCheck } from "./base-age.js";
import { Blocks } from "./blocks.js";
import { Body } from "./body.js";
import { fieldsOf } from "./fields.js";
import { Keep } from "./keep.js";
import type { Layout } from "./layout.js";
import type { Settings } from "./options.js";
import type { Source } from "./source.js";
import { TableStore } from "./store.js";
import type { Step } from "../../engine/session/steps.js";
import { Sums } from "./sums.js";
import { ValueReader } from "./values.js";

export interface Loaded {
  chunks: Chunk[];
  /** The source's number for each row, or -1 for a blank line that was put between blocks. */
  numbers: Int32Array;
  warnings: string[];
  /** The model's columns that the table fills, in the table's order. */
  filled: number[];
  /** The rows are not simply the table's cells, so that the grid cannot write a change back into the table. */
  derived: boolean;
  visits?: Step["visits"];
}

export function loadTable(state: SessionState, source: Source, layout: Layout, settings: Settings): Loaded {
  const columns = columnsOf(state);
  const { fields, notes } = fieldsOf(state, source, layout, settings);
  const body = new Body(source, layout, settings, columns[0].type === "char" ? layout.targets.indexOf(0) : -1);
  const values = new ValueReader(source, fields, layout.top, settings);
  const store = new TableStore(columns, fields);
  const blocks = new Blocks(state, source, layout, fields, settings, store);
  const sums = source.kind === "file" ? new Sums(fields.length) : undefined;
  const keep = Keep.of(state, source, layout, settings);
  const checkBaseAge = baseAgeCheck(state, source, layout, settings);
  const room = rowLimit(columns.length) - state.views[state.active].length;
  const cells: Cell[] = fields.map(() => null);

  body.each((row, empty) => {
    if (!empty && keep && !keep.passes(row)) return;
    if (!empty) checkBaseAge?.(row);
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
  keep?.requireSome();
  if (blocks.isScattered) store.gather();
  const warnings = [
    notes,
    layout.warnings,
    source.warnings?.() ?? [],
    body.warnings(),
    blocks.warnings(),
    values.warnings(),
  ];
  const filled = fields.map(({ target }) => target);
  return { ...store.finish(), warnings: warnings.flat(), filled, derived: notes.length > 0 || !!keep };
}
