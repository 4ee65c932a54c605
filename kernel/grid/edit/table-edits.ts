// Changes to the rows that come from tables typed in the cell. Each method takes the part of an edit that belongs in a
// table, and leaves the rest to be written as calls.
import { legsOf, sourcesOf } from "../../../src/engine/session/lineage.js";
import { columnIndex, columnsOf, type SessionState } from "../../../src/engine/session/state.js";
import type { Step } from "../../../src/engine/session/steps.js";
import { eachRange, RangesBuilder, span, subtract, union, type Ranges } from "../../../src/engine/store/ranges.js";
import { cellsAt, changedCell, idsOf, isBlank, type Patch } from "../../../src/engine/store/view.js";
import type { RowMove } from "../../../src/shared/comm.js";
import type { Cell } from "../../../src/shared/types.js";
import { isRecord } from "../../../src/shared/values.js";
import { rowsFitting, withoutCount, type MatchCode } from "../naming.js";
import { isNumbered, namesRows, type Call } from "./calls.js";
import { Draft, rangesOf, type RowCells } from "./draft.js";
import type { CellTable } from "./tables.js";
import { TypedTable } from "./typed-table.js";

const RUNS_THE_MODEL = /^(initialize|grow|vary|to[A-Z].*)$/;

/** The matches of a call, unless it depends on where rows are as well as on what they hold. */
function matchesOf(call: Call): MatchCode[] | undefined {
  const matches = call.name === "edit" ? call.args?.slice(0, 1) : call.args;
  const isByValue = (match: unknown): boolean => isRecord(match) && !("rowNumber" in match || "between" in match);
  return call.name !== "insert" && !isNumbered(call) && matches?.every(isByValue)
    ? (matches as MatchCode[])
    : undefined;
}

export class TableEdits {
  /** The ids of rows that were typed in or added. */
  private readonly touched = new Set<number>();
  /** The ids of rows that were typed at the foot of the view, and belong to a table further up. */
  private readonly fromFoot = new Set<number>();
  /** The cells that the code sets after they were entered. */
  private readonly patches: Patch[];

  constructor(
    private readonly draft: Draft,
    /** The session as it ran. */
    private readonly shown: SessionState,
    readonly tables: CellTable[],
  ) {
    this.patches = shown.steps.flatMap(({ changes }) => changes ?? []);
  }

  /** Whether the model works on a table's rows in this cell. If it does, only a change to the table can reach it. */
  feedsModel({ step }: CellTable): boolean {
    const isLater = (each: Step): boolean => each.firstId > step.firstId || step.count === 0;
    return (
      this.draft.calls.after(step).some(({ name }) => RUNS_THE_MODEL.test(name)) ||
      this.shown.steps.some((each) => each.descent?.from === step.view && isLater(each))
    );
  }

  /** Gives the changes that no table took. They may go on past the end of the view. */
  set(changes: Map<number, RowCells>): Map<number, RowCells> {
    const { draft } = this;
    const last = [...changes.keys()].reduce((a, b) => Math.max(a, b), -1);
    if (last >= draft.view.length) this.insert(draft.view.length, last + 1 - draft.view.length);
    const rest = new Map(changes);
    for (const source of this.tables) {
      const own = new Map([...changes].filter(([position, cells]) => this.canSet(source, position, cells)));
      if (own.size === 0 || !this.attempt(source, (trial) => trial.set(own))) continue;
      for (const [position, cells] of own) {
        const id = draft.idAt(position)!;
        for (const [key, cell] of Object.entries(cells)) source.table.set(id, columnIndex(draft.state, key), cell);
        this.touched.add(id);
        rest.delete(position);
      }
    }
    return rest;
  }

  /** Whether a table took the new rows. */
  insert(position: number, count: number): boolean {
    const { draft } = this;
    if (draft.view.length === 0 && !this.tableAtFoot()) this.startTable();
    const [previous, next] = [draft.idAt(position - 1), draft.idAt(position)];
    const [above, below] = [this.tableOf(previous), this.tableOf(next)];
    const source = below ?? above ?? (next === undefined ? this.tableAtFoot() : undefined);
    if (!source || source.table.keys.includes(-1)) return false;
    let ids: number[] = [];
    if (!this.attempt(source, (trial) => (ids = trial.insert(position, count)))) return false;
    const after = below ? source.table.lastId(next) : above ? previous : source.table.lastId();
    source.table.insert(ids, after, below ? next : after);
    const key = source.table
      .valuesOf(ids[0])
      .flatMap((cell, at) => (cell === null ? [] : [[columnsOf(draft.state)[at].key, cell]]));
    if (key.length > 0) draft.set(new Map(ids.map((_, i) => [position + i, Object.fromEntries(key)])));
    const neighbour = below ? next : above && previous;
    for (const id of ids) {
      this.touched.add(id);
      if (neighbour === undefined || this.fromFoot.has(neighbour)) this.fromFoot.add(id);
    }
    return true;
  }

  /** Gives the ids of the rows that no table took. */
  remove(ids: Ranges): Ranges {
    const { draft } = this;
    let gone = span(0, 0);
    for (const source of this.tables) {
      const positions = draft.positionsOf(subtract(ids, subtract(ids, rangesOf(source.table.ids))));
      const own = idsOf(draft.view, positions);
      if (own.length === 0 || !this.attempt(source, (trial) => trial.remove(positions))) continue;
      source.table.remove(own);
      // A plot's name, site and age must outlive its first tree.
      for (const [column, cells] of draft.state.steps.at(-1)!.changes?.cells ?? []) {
        for (const [id, cell] of cells as Map<number, Cell>)
          if (source.table.has(id)) source.table.set(id, column, cell);
      }
      // The lines that `by` puts between plots come and go with the plots.
      const { firstId, count } = source.step;
      const lines = subtract(span(firstId, firstId + count), rangesOf(source.table.ids));
      gone = union(gone, union(own, subtract(ids, subtract(ids, lines))));
    }
    // What the model made from those rows will not be made again, so it needs no call.
    const orphans = new RangesBuilder().addAll(gone);
    const isOrphan = (id: number): boolean =>
      id < this.shown.nextId &&
      legsOf(this.shown, id).some(
        ({ step, unit }) => unit >= 0 && subtract(sourcesOf(step.descent!, unit), gone).length === 0,
      );
    eachRange(gone.length > 0 ? ids : gone, (from, to) => {
      for (let id = from; id < to; id++) if (isOrphan(id)) orphans.add(id);
    });
    const taken = orphans.finish();
    draft.drop(draft.positionsOf(taken));
    return subtract(ids, taken);
  }

  /** Where a table's typed rows will be when the cell has run, if that is not where they were typed. */
  moves({ table, step }: CellTable, printed: readonly (number | undefined)[]): RowMove[] {
    const { draft } = this;
    const places = new Map<number, number>();
    let position = 0;
    for (const { firstId, length } of draft.view.segments) {
      for (let i = 0; i < length && firstId + length > step.firstId; i++) {
        if (table.has(firstId + i)) places.set(firstId + i, position + i);
      }
      position += length;
    }
    const order = printed.filter((id) => id === undefined || places.has(id));
    const settled = [...places].filter(([id]) => !this.fromFoot.has(id)).map(([, at]) => at);
    const earlier = draft.positionsOf(span(0, step.firstId)).at(-1) ?? 0;
    const top = settled[0] ?? earlier + +(step.view !== "stand" && !isBlank(draft.view, earlier - 1));
    const foot = (settled.at(-1) ?? top - 1) + 1 - settled.length;
    const isGrouped = table.keys.length > 0 || order.includes(undefined);
    return order.flatMap((id, i) => {
      if (id === undefined || !this.touched.has(id)) return [];
      // With `by`, the reader puts each row with its plot. Otherwise only rows from the foot move.
      const from = places.get(id)!;
      const to = isGrouped ? top + i : this.fromFoot.has(id) ? foot + i : from;
      return from === to ? [] : { view: step.view, from: from + 1, to: to + 1 };
    });
  }

  private tableOf(id: number | undefined): CellTable | undefined {
    return this.tables.find(({ table }) => id !== undefined && table.has(id));
  }

  /** Whether new values in the table would show, and not be hidden by a later `edit` or `set`. */
  private canSet(source: CellTable, position: number, cells: RowCells): boolean {
    const { draft } = this;
    const id = draft.idAt(position);
    if (id === undefined || !source.table.has(id)) return false;
    const [typed, now] = [source.table.valuesOf(id), cellsAt(draft.view, position)];
    const isHidden = (column: number): boolean =>
      now[column] !== (typed[column] ?? null) || changedCell(this.patches, id, column) !== undefined;
    const columns = Object.keys(cells).map((key) => columnIndex(draft.state, key));
    if (columns.some(isHidden)) return false;
    // A call that changed this row may have found it by any of its old values.
    const isNamed = draft.calls.after(source.step).some(({ name }) => name === "edit");
    return !isNamed || this.feedsModel(source) || !now.some((_, column) => isHidden(column));
  }

  /** Makes a change to the draft, unless it would give a later call other rows and can be put after that call instead. */
  private attempt(source: CellTable, change: (trial: Draft) => unknown): boolean {
    const { draft } = this;
    const trial = new Draft(draft.state, draft.calls);
    change(trial);
    const { step } = source;
    const later = draft.calls.after(step).filter((call) => call.view === step.view && namesRows(call));
    const idsFitting = ({ state, view }: Draft, match: MatchCode): string =>
      String(idsOf(view, rowsFitting(state, withoutCount(state, match)) ?? span(0, 0)));
    const isUpset = (call: Call): boolean =>
      call.code?.length !== 0 &&
      (matchesOf(call)?.some((match) => idsFitting(draft, match) !== idsFitting(trial, match)) ?? true);
    if (!this.feedsModel(source) && later.some(isUpset)) return false;
    draft.state = trial.state;
    return true;
  }

  /**
   * The table that a new last row joins: the last one, if only the model's output lies under it. Under a block that has
   * been grown or converted, though, a new row is a new tree of that block.
   */
  private tableAtFoot(): CellTable | undefined {
    const { active } = this.draft.state;
    const source = this.tables.findLast(({ step }) => step.view === active);
    const { steps } = this.shown;
    const later = source?.node ? steps.slice(steps.indexOf(source.step) + 1) : [];
    const isOutput = ({ action, descent }: Step): boolean =>
      active === "stand" ? descent !== undefined : action === "initialize";
    const last = this.draft.idAt(this.draft.view.length - 1) ?? -1;
    const takesRows = later.every(
      (step) =>
        step.view !== active || step.count === 0 || isOutput(step) || (step.action === "insert" && last < step.firstId),
    );
    return takesRows && last < this.shown.nextId ? source : undefined;
  }

  private startTable(): void {
    const { state, calls } = this.draft;
    const table = TypedTable.empty(state, state.active);
    const step: Step = { action: "enter", view: state.active, text: "", firstId: state.nextId, count: 0 };
    this.tables.push({ table, step });
    calls.made.push({
      name: "enter",
      view: state.active,
      step,
      code: [(indent) => `enter(${table.print().code(indent)})`],
    });
  }
}
