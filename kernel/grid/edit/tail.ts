// The calls that a grid keeps at the end of a chain for one view: a `.remove`, any `.insert`s, and one `.edit`.
import { findColumn } from "../../../src/shared/names.js";
import { includes, subtract, union, type Ranges } from "../../../src/engine/store/ranges.js";
import type { Cell, Column } from "../../../src/shared/types.js";
import type { Link } from "../source/chain.js";
import { dropProperties, emptyObject, valueCode, type ObjectCode } from "../source/print.js";
import { newTurn, type History, type Turn } from "./history.js";

export class Tail {
  constructor(
    private readonly history: History,
    private readonly links: readonly Link[],
    private readonly columns: readonly Column[],
  ) {}

  private get turns(): Turn[] {
    return this.history.turns.filter(({ kind, link }) => (link ? this.links.includes(link) : kind !== "append"));
  }

  set(id: number, column: number, value: Cell): void {
    const turn = this.editTurn();
    const { object, rows } = turn.edit!;
    // A row that an edit adds starts blank, so a cleared cell need not be mentioned.
    if (value === null && includes(turn.adds, id)) return this.unset(id, column);
    if (!rows.has(id)) object.properties.push(rows.set(id, { name: "", value: emptyObject() }).get(id)!);
    const { properties } = rows.get(id)!.value as ObjectCode;
    const property = properties.findLast(({ name }) => findColumn(this.columns, name) === column);
    if (property) property.value = valueCode(value);
    else properties.push({ name: this.columns[column].key, value: valueCode(value) });
  }

  /** Takes a cell out of every `.edit` of the chain. */
  unset(id: number, column: number): void {
    for (const { edit } of this.history.turns) {
      const cells = edit?.rows.get(id)?.value as ObjectCode | undefined;
      if (cells) dropProperties(cells, ({ name }) => findColumn(this.columns, name) === column);
    }
  }

  /** New rows at the foot, for cells that are about to be set. */
  extend(ids: Ranges): void {
    const turn = this.editTurn();
    turn.adds = union(turn.adds, ids);
  }

  /** Blank rows after `previous`. They join the call that added that row, if the grid wrote it. */
  insert(ids: Ranges, previous: number | undefined): void {
    const turn =
      this.turns.find(({ adds }) => previous !== undefined && includes(adds, previous)) ??
      this.turns.find(({ kind }) => kind === "insert") ??
      this.add(
        newTurn("insert"),
        this.turns.find(({ kind }) => kind === "edit"),
      );
    turn.adds = union(turn.adds, ids);
  }

  remove(ids: Ranges): void {
    for (const turn of this.turns) [turn.adds, ids] = [subtract(turn.adds, ids), subtract(ids, turn.adds)];
    if (ids.length === 0) return;
    const turn = this.turns.find(({ kind }) => kind === "remove") ?? this.add(newTurn("remove"), this.turns.at(0));
    turn.names = union(turn.names, ids);
  }

  private editTurn(): Turn {
    const last = this.turns.at(-1);
    return last?.edit ? last : this.add(newTurn("edit", { edit: { object: emptyObject(), rows: new Map() } }));
  }

  private add(turn: Turn, before?: Turn): Turn {
    const { turns } = this.history;
    turns.splice(before ? turns.indexOf(before) : turns.length, 0, turn);
    return turn;
  }
}
