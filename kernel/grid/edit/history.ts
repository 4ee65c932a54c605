// The row numbers in a chain, read as the rows that they stand for, so that they can be renumbered when rows move.
import type { SessionState } from "../../../src/engine/session/state.js";
import { NO_RANGES, RangesBuilder, sizeOf, span, type Ranges } from "../../../src/engine/store/ranges.js";
import type { ViewName } from "../../../src/shared/types.js";
import { isRecord } from "../../../src/shared/values.js";
import type { Place } from "../place.js";
import { isStep, viewAfter, type Link } from "../source/chain.js";
import { constantOf, type Node, type ParsedCell } from "../source/parse.js";
import { readObject, type ObjectCode, type Property } from "../source/print.js";
import { one, RowOrder } from "./order.js";

/** What one call does to the rows of one view, in row ids. */
export interface Turn {
  /** `append` is any call that adds rows at the foot: entering, reading and the model's actions. */
  kind: "append" | "insert" | "edit" | "remove" | "select";
  /** Absent for a call that is yet to be written. */
  link?: Link;
  adds: Ranges;
  /** The rows that `select` or `remove` names. */
  names: Ranges;
  /** The argument of `edit`, and its properties by row. */
  edit?: { object: ObjectCode; rows: Map<number, Property> };
  /** The blank line before an appended block, which is there only where it has two blocks to part. */
  separator?: { id: number; isThere: boolean; after?: number };
  /** An id that is no row, and marks where appended rows start even when there are none. */
  top?: number;
}

export const newTurn = (kind: Turn["kind"], rest: Partial<Turn> = {}): Turn => ({
  kind,
  adds: NO_RANGES,
  names: NO_RANGES,
  ...rest,
});

/** Stands for the rows that calls after a failure would have made. */
const UNMADE_ROWS = 100_000_000;

const isRow = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 1;

/** The positions that `3, [4, 5], { from: 7, to: 9 }` names; nothing if it is not written out in full. */
function positionsIn(args: readonly Node[]): Ranges | undefined {
  const positions = new RangesBuilder();
  for (const choice of args.map(constantOf).flat(Infinity)) {
    const { from, to } = isRecord(choice) ? choice : { from: choice, to: choice };
    if (!isRow(from) || !isRow(to)) return undefined;
    positions.add(from - 1, to);
  }
  return positions.finish();
}

/** One view's rows through the calls of a chain. Rows that were there before get stand-in ids. */
export class History {
  /** Every row that any call sees, removed ones included. */
  all = new RowOrder();
  /** The rows in the grid. */
  shown = new RowOrder();
  base = NO_RANGES;
  readonly turns: Turn[] = [];
  /** The turns of the calls that did not run. */
  readonly laterTurns: Turn[] = [];
  private nextId: number;

  private constructor(
    private readonly cell: ParsedCell,
    private readonly state: SessionState,
    private readonly view: ViewName,
  ) {
    this.nextId = state.nextId;
  }

  /** It goes back as far as the code says where rows went: not past an overwrite, or a row number in a variable. */
  static of({ chain, ran, later }: Place, state: SessionState, view: ViewName): History {
    let active: ViewName | undefined;
    const inView = (link: Link): boolean => (active = viewAfter(link) ?? active) === view;
    const links = ran.filter(inView);
    active = state.active;
    for (let start = 0; ; start++) {
      const history = new History(chain.cell, state, view);
      if (history.replay(links.slice(start))) return history.withLater(later.filter(inView));
    }
  }

  newIds(count: number): Ranges {
    return span(this.nextId, (this.nextId += count));
  }

  /** Whether these links lead to the rows that the session has. */
  private replay(links: readonly Link[]): boolean {
    const actual = new RowOrder(this.state.views[this.view]);
    const isSpare = ({ step }: Link): boolean =>
      step?.descent?.blockStarts !== undefined && step.count > 0 && actual.positionOf(step.firstId) === undefined;
    const growth = (link: Link): number =>
      link.name === "remove" ? -sizeOf(positionsIn(link.args) ?? NO_RANGES) : (link.step?.count ?? 0) - +isSpare(link);
    const before = links.reduce((length, link) => length - growth(link), actual.length);
    if (before < 0) return false;
    this.base = this.newIds(before);
    this.all = this.shown = this.all.plus(this.base);
    for (const link of links) {
      const { firstId = 0, count = 0 } = link.step ?? {};
      const ids = span(firstId, firstId + count);
      if (/^(select|edit|insert|remove)$/.test(link.name)) {
        const turn = this.numberedTurn(link, ids);
        if (turn) this.turns.push(turn);
        else if (link.name !== "select") return false;
      } else if (isStep(link) && link.name !== "set") this.turns.push(this.appendTurn(link, ids, isSpare(link)));
    }
    return this.shown.agreesWith(actual, this.base);
  }

  private withLater(links: readonly Link[]): this {
    const { shown } = this;
    const adds = this.newIds(UNMADE_ROWS);
    this.laterTurns.push(newTurn("append", { adds }));
    [this.all, this.shown] = [this.all.plus(adds), shown.plus(adds)];
    for (const link of links) {
      const turn = this.numberedTurn(link);
      if (turn) this.laterTurns.push(turn);
    }
    this.shown = shown;
    return this;
  }

  private appendTurn(link: Link, ids: Ranges, isSpare: boolean): Turn {
    const { descent, tableLines, firstId, count } = link.step!;
    const startsBlank = count > 0 && (descent ? descent.blockStarts !== undefined : tableLines?.[0] === -1);
    const adds = startsBlank ? span(firstId + 1, firstId + count) : ids;
    const turn = newTurn("append", { link, adds, top: this.newIds(1)[0] });
    if (startsBlank || (this.view !== "stand" && tableLines)) {
      const after = this.shown.idAt(this.shown.length - 1);
      turn.separator = { id: startsBlank ? firstId : this.newIds(1)[0], isThere: startsBlank && !isSpare, after };
      this.all = this.all.plus(one(turn.separator.id));
    }
    this.all = this.all.plus(one(turn.top!)).plus(adds);
    this.shown = this.shown.plus(isSpare ? adds : ids);
    return turn;
  }

  /** `ids` are those that the call gave out, if it ran. */
  private numberedTurn(link: Link, ids?: Ranges): Turn | undefined {
    const { name, args } = link;
    if (name === "edit") return this.editTurn(link, ids ?? NO_RANGES);
    if (name === "insert") {
      const [row, count] = [constantOf(args[0]), args[1] ? constantOf(args[1]) : 1];
      if (!isRow(row) || !isRow(count) || row > this.shown.length + 1 || count > UNMADE_ROWS) return undefined;
      const adds = ids ?? this.newIds(count);
      this.all = this.all.plusAfter(adds, this.shown.idAt(row - 2));
      this.shown = this.shown.plus(adds, row - 1);
      return newTurn(name, { link, adds });
    }
    if (name !== "select" && name !== "remove") return undefined;
    const positions = positionsIn(args);
    if (!positions || (positions.at(-1) ?? 0) > this.shown.length) return undefined;
    const names = this.shown.idsAt(positions);
    if (name === "remove") this.shown = this.shown.minus(names);
    return newTurn(name, { link, names });
  }

  private editTurn(link: Link, adds: Ranges): Turn | undefined {
    const object = readObject(this.cell, link.args[0]);
    const shown = this.shown.plus(adds);
    const rows = new Map<number, Property>();
    for (const property of object?.properties ?? []) {
      const id = /^\d+$/.test(property.name) ? shown.idAt(Number(property.name) - 1) : undefined;
      if (id === undefined || typeof property.value === "string") return undefined;
      rows.set(id, property);
    }
    if (!object) return undefined;
    [this.all, this.shown] = [this.all.plus(adds), shown];
    return newTurn("edit", { link, adds, edit: { object, rows } });
  }
}
