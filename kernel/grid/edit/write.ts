// An edited view as changes to its cell's source.
import type { RowMove } from "../../../src/shared/comm.js";
import { sourcesOf } from "../../../src/engine/session/lineage.js";
import { includes, NO_RANGES, RangesBuilder, subtract, union } from "../../../src/engine/store/ranges.js";
import type { Ranges } from "../../../src/engine/store/ranges.js";
import type { Place } from "../place.js";
import { indentAt } from "../source/parse.js";
import { commentsInside } from "../source/print.js";
import type { CallCode, Rewriter } from "../source/rewriter.js";
import type { History, Turn } from "./history.js";
import type { Source } from "./literals.js";
import { listOf, rangesOf } from "./order.js";
import { flatCode, renumber } from "./renumber.js";
import type { Sheet } from "./sheet.js";

/** The rows that the model made from rows which are no longer there, and so will not make again. */
function orphansOf({ turns }: History, view: string, lost: Ranges): Ranges {
  let orphans = NO_RANGES;
  for (const { link } of lost.length > 0 ? turns : []) {
    const { descent, firstId = 0 } = link?.step ?? {};
    if (descent?.from !== view) continue;
    const missing = union(lost, orphans);
    const found = new RangesBuilder();
    descent.outputEnds.forEach((end, unit) => {
      const sources = sourcesOf(descent, unit);
      if (!includes(missing, sources[0]) || subtract(new RangesBuilder().addAll(sources).finish(), missing).length > 0)
        return;
      found.add(firstId + (descent.outputEnds[unit - 1] ?? 0), firstId + end);
    });
    orphans = union(orphans, found.finish());
  }
  return orphans;
}

/** With `by`, it is the reader that orders a literal's rows and puts blank lines between them. */
function regroup(history: History, { literal, turn }: Source, ids: readonly (number | undefined)[]): void {
  if (!turn || (literal.keys.length === 0 && !ids.includes(undefined))) return;
  const blankLines = listOf(subtract(turn.adds, rangesOf(literal.removed))).filter((id) => !literal.has(id));
  const order = ids.map((id) => id ?? blankLines.shift() ?? history.newIds(1)[0]);
  const all = history.all.minus(turn.adds);
  history.all = all.plus(
    order.flatMap((id) => [id, id + 1]),
    all.positionOf(turn.top!)! + 1,
  );
  turn.adds = rangesOf(order);
}

/** A row added among selected rows, or to the foot of a selected block, is selected with them. */
function widenSelections({ history, literals, view }: Sheet): void {
  const added = rangesOf(literals.added.keys());
  const positions = history.all.positionsOf(added);
  for (const turn of [...history.turns, ...history.laterTurns].filter(({ kind }) => kind === "select")) {
    const isNamed = (position: number): boolean => includes(turn.names, history.all.idAt(position) ?? -1);
    for (let i = 0; i < positions.length; i += 2) {
      const [above, below] = [isNamed(positions[i] - 1), isNamed(positions[i + 1])];
      if (view === "stand" ? above && below : above || below) {
        turn.names = union(turn.names, history.all.idsAt(positions.subarray(i, i + 2)));
      }
    }
  }
}

export interface Written {
  /** Calls for the end of the chain, where this view must be the active one. */
  calls: CallCode[];
  moved: RowMove[];
}

export function writeSheet(sheet: Sheet, place: Place, rewriter: Rewriter): Written {
  const { history, literals, view } = sheet;
  const { cell } = place.chain;
  let [removed, cleared] = [NO_RANGES, NO_RANGES];
  for (const source of literals.changed) {
    const { code, ids } = source.literal.print();
    regroup(history, source, ids);
    removed = union(removed, rangesOf(source.literal.removed));
    cleared = union(cleared, rangesOf(source.literal.cleared));
    if (source.node) rewriter.replace(source.node, code(indentAt(cell.source, source.node.start!)));
  }
  widenSelections(sheet);
  const gone = union(removed, orphansOf(history, view, union(removed, cleared)));
  const isBlank = (id: number): boolean | undefined =>
    literals.changed.find(({ literal }) => literal.has(id))?.literal.isBlank(id);
  const { calls, rows } = renumber(history, gone, isBlank);

  let waiting: CallCode[] = [];
  const write = (turn: Turn): void => {
    const { link } = turn;
    const code = calls.get(turn);
    if (!link)
      waiting.push(...(code ?? [(indent: string) => `enter(${literals.started!.literal.print().code(indent)})`]));
    if (!link || !code) return;
    if (waiting.length > 0 || flatCode(code) !== sheet.written.get(turn)) {
      rewriter.replaceLink(link, [...waiting, ...code], turn.edit && commentsInside(turn.edit.object));
    }
    waiting = [];
  };
  history.turns.forEach(write);
  const atEnd = waiting.splice(0);
  history.laterTurns.slice(1).forEach(write);

  const moved = [...new Set([...literals.added.keys(), ...sheet.typed.keys()])].flatMap((id) => {
    const [from, to] = [history.shown.positionOf(id), rows.positionOf(id)];
    return from === undefined || to === undefined || from === to ? [] : [{ view, from: from + 1, to: to + 1 }];
  });
  return { calls: atEnd, moved };
}
