// One view as the user edits it. A change goes to the table literal that its row comes from, or else to the tail.
import { columnsOf, type SessionState } from "../../../src/engine/session/state.js";
import { includes, subtract, union, type Ranges } from "../../../src/engine/store/ranges.js";
import { cellAt, idAt, isBlank } from "../../../src/engine/store/view.js";
import type { Cell, ViewName } from "../../../src/shared/types.js";
import type { Place } from "../place.js";
import { History, newTurn, type Turn } from "./history.js";
import { Literal } from "./literal.js";
import { Literals, type Source } from "./literals.js";
import { intersect, listOf, one, rangesOf, type RowOrder } from "./order.js";
import { flatCode, renumber } from "./renumber.js";
import { Tail } from "./tail.js";

export class Sheet {
  readonly history: History;
  readonly literals: Literals;
  /** The values typed so far, by row id and column. */
  readonly typed = new Map<number, Map<number, Cell>>();
  /** What each call said before any edit. One that would still say the same is left as the user wrote it. */
  readonly written: Map<Turn, string>;
  private readonly tail: Tail;
  /** The rows as they are in the session. */
  private readonly original: RowOrder;

  constructor(
    place: Place,
    readonly state: SessionState,
    readonly view: ViewName,
  ) {
    this.history = History.of(place, state, view);
    this.original = this.history.shown;
    this.written = new Map([...renumber(this.history).calls].map(([turn, calls]) => [turn, flatCode(calls)]));
    this.literals = new Literals(place, state, view, this.history);
    this.tail = new Tail(this.history, place.tail, columnsOf(state, view));
  }

  get length(): number {
    return this.history.shown.length;
  }

  set(position: number, column: number, value: Cell): void {
    const rows = this.state.views[this.view];
    let id = this.history.shown.idAt(position)!;
    const was = this.original.positionOf(id);
    const typed = this.typed.get(id)?.get(column);
    if (value === (typed !== undefined ? typed : was === undefined ? null : cellAt(rows, was, column))) return;
    if (this.isUnderLiteral(position)) {
      this.history.shown = this.history.shown.minus(one(id));
      this.insert(position, 1);
      id = this.history.shown.idAt(position)!;
    }
    this.typed.set(id, (this.typed.get(id) ?? new Map()).set(column, value));
    // Rows from before the history have stand-in ids.
    const realId = includes(this.history.base, id) ? idAt(rows, was!) : id;
    const source = this.literals.ofRow(realId);
    const isPlain =
      was !== undefined && !isBlank(rows, was) && !this.history.turns.some(({ edit }) => edit?.rows.has(id));
    if (source?.literal.has(realId) && !this.literals.isHidden(source, column, isPlain ? was : undefined)) {
      source.literal.set(realId, column, value);
      this.tail.unset(id, column);
    } else this.tail.set(id, column, value);
  }

  /** Adds rows at the foot, for cells that are about to be set. */
  extend(count: number): void {
    const ids = this.history.newIds(count);
    const source = this.literalAtFoot() ?? (this.length === 0 ? this.startLiteral() : undefined);
    if (source) this.addToLiteral(source, ids, source.literal.lastId());
    else {
      this.history.all = this.history.all.plusAfter(ids, this.history.shown.idAt(this.length - 1));
      this.tail.extend(ids);
    }
    this.history.shown = this.history.shown.plus(ids);
  }

  insert(position: number, count: number): void {
    const { history } = this;
    const ids = history.newIds(count);
    const [previous, next] = [history.shown.idAt(position - 1), history.shown.idAt(position)];
    const [above, below] = [this.sourceOf(previous), this.sourceOf(next)];
    const atFoot = next === undefined ? this.literalAtFoot() : undefined;
    if (below) this.addToLiteral(below, ids, below.literal.lastId(next), next, next);
    else if (above) this.addToLiteral(above, ids, previous, previous);
    else if (atFoot) this.addToLiteral(atFoot, ids, atFoot.literal.lastId(), atFoot.literal.lastId());
    else {
      history.all = history.all.plusAfter(ids, previous);
      this.tail.insert(ids, previous);
    }
    history.shown = history.shown.plus(ids, position);
  }

  remove(positions: Ranges): void {
    const ids = this.history.shown.idsAt(positions);
    this.history.shown = this.history.shown.minus(ids);
    let rest = ids;
    for (const source of this.sourcesInOrder()) {
      const own = listOf(intersect(ids, source.turn!.adds)).filter((id) => source.literal.has(id));
      source.literal.remove(own);
      rest = subtract(rest, rangesOf(own));
    }
    this.tail.remove(rest);
  }

  /** The literals whose rows can be added to and removed. */
  private sourcesInOrder(): Source[] {
    return this.history.turns.flatMap(
      (turn) =>
        (turn.link?.step ? this.literals.ofStep(turn.link.step) : turn.kind === "append" && this.literals.started) ||
        [],
    );
  }

  private sourceOf(id: number | undefined): Source | undefined {
    const source = id === undefined ? undefined : this.literals.ofRow(id);
    return source?.turn && source.literal.has(id!) && !source.literal.keys.includes(-1) ? source : undefined;
  }

  /** Whether this is the blank line that the engine put under a literal's block: a row typed there joins the block. */
  private isUnderLiteral(position: number): boolean {
    const { shown, turns } = this.history;
    const id = shown.idAt(position)!;
    const above = this.sourceOf(shown.idAt(position - 1));
    if (!above || above.literal.has(id) || turns.some(({ edit }) => edit?.rows.has(id))) return false;
    return (
      includes(above.turn!.adds, id) || turns.some((turn) => turn.separator?.id === id && turn.link?.step?.descent)
    );
  }

  /**
   * The literal that a new last row joins: the last one, if only a model's output lies under it. Under a block that has
   * been grown or converted, though, a new row is a new tree of that block.
   */
  private literalAtFoot(): Source | undefined {
    const { shown, turns } = this.history;
    const source = this.sourcesInOrder().at(-1);
    const last = shown.idAt(shown.length - 1);
    const takesNewRows = turns.slice(source ? turns.indexOf(source.turn!) + 1 : 0).every(({ kind, link, adds }) => {
      if (kind !== "append") return last === undefined || !includes(adds, last);
      return this.view === "stand" ? link?.step?.descent !== undefined : link?.name === "initialize";
    });
    return takesNewRows ? source : undefined;
  }

  private startLiteral(): Source {
    const { history } = this;
    const turn = newTurn("append", { top: history.newIds(1)[0] });
    history.all = history.all.plus(one(turn.top!), history.all.positionOf(history.laterTurns[0].adds[0]));
    history.turns.push(turn);
    return (this.literals.started = { literal: Literal.empty(this.state, this.view), turn });
  }

  /** Puts rows after `previous`, or first. `next` is the row of the literal that they must come straight before. */
  private addToLiteral(source: Source, ids: Ranges, previous: number | undefined, like?: number, next?: number): void {
    const { history } = this;
    const turn = source.turn!;
    const { all } = history;
    history.all = next === undefined ? all.plusAfter(ids, previous ?? turn.top) : all.plus(ids, all.positionOf(next));
    turn.adds = union(turn.adds, ids);
    source.literal.insert(listOf(ids), previous, like);
    for (const id of listOf(ids)) this.literals.added.set(id, source);
  }
}
