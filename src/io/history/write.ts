// Working out the history columns for the rows or blocks that are to be written.
import { requireHeap } from "../../engine/limits.js";
import { inputOf, needsRefreshing, replacesSource } from "../../engine/session/inputs.js";
import { labelAlong, labelColumn, NO_LABEL, prefixedKey, REGIME } from "../../engine/session/labels.js";
import { legOf, legsOf, parentIn, type Leg } from "../../engine/session/lineage.js";
import { isCut, operationsIn, timeOf, type PlacedOperation } from "../../engine/session/operations.js";
import { hasNamedRuns, regimeAlong } from "../../engine/session/run-names.js";
import { completes, type StandList } from "../../engine/session/stand-list.js";
import type { SessionState } from "../../engine/session/state.js";
import type { WrittenOperation } from "../../engine/session/steps.js";
import { plotCell, withChanges, type Piece } from "../../engine/store/piece.js";
import { includes } from "../../engine/store/ranges.js";
import { locate } from "../../engine/store/view.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import { count } from "../../shared/text.js";
import type { Cell, Label, Row, ViewName } from "../../shared/types.js";
import { ownValue } from "../../shared/values.js";
import type { OutputColumn } from "../write/writer.js";
import { FROM_COLUMN, NOTHING_DONE, RECORD_COLUMN, REGIME_COLUMN, ROW_COLUMN, type RowRecord } from "./columns.js";

/** What a written row or block says of its past. */
interface Entry {
  /** The index of the nearest earlier one that it came from, or -1. */
  readonly parent: number;
  readonly label: Label;
  regime: string | null;
  readonly record: string | null;
}

/** The cells in which a row differs from another, apart from its treatments. */
function differences(roles: Roles, row: Piece, other: Piece): Row {
  const cells = roles.columns.map(({ key }, column) => [key, plotCell(row, column)] as const);
  return Object.fromEntries(
    cells.filter(([, cell], column) => roles.of(column) !== "treatment" && cell !== plotCell(other, column)),
  );
}

class Tracer {
  /** One more than the index of the written stand that each id is in, or was converted to. */
  private readonly written: Uint32Array;
  private readonly roles: Roles;

  constructor(
    private readonly state: SessionState,
    private readonly stands: StandList,
  ) {
    this.roles = rolesOf(state.model, state.active);
    this.written = new Uint32Array(state.nextId);
    for (let unit = 0; unit < stands.count; unit++)
      stands.eachIds(unit, (start, end) => this.written.fill(unit + 1, start, end));
    for (let unit = 0; state.steps.some(({ action }) => action === "convert") && unit < stands.count; unit++) {
      for (
        let leg = legOf(state, stands.oldestId(unit));
        leg.step.action === "convert" && leg.source >= 0;
        leg = legOf(state, leg.source)
      ) {
        this.written[leg.source] ||= unit + 1;
      }
    }
  }

  /** A stand's nearest written ancestor, and what was done since. */
  trace(unit: number): { parent: number; done: WrittenOperation[]; sameLeg: boolean } {
    const { state, stands } = this;
    const operations: PlacedOperation[] = [];
    const own = legOf(state, stands.oldestId(unit));
    let [leg, parent] = [own, -1];
    let legs: Leg[] | undefined;
    const history = (): Leg[] => (legs ??= legsOf(state, own.id));
    const indexOf = ({ index }: Leg): number => history().findIndex((other) => other.index === index);
    let isReplaced = false;
    for (let id; ; leg = legOf(state, id)) {
      const found = operationsIn(state.model, leg, leg.last);
      const outdated =
        found.length > 0 &&
        leg.step.action !== "read" &&
        leg.first === leg.last &&
        isCut(found[0]) &&
        needsRefreshing(state, history(), indexOf(leg) - 1, true);
      operations.unshift(
        ...found.map((operation, i) => (outdated && i === 0 ? { ...operation, outdated } : operation)),
      );
      if (leg.step.action === "grow") isReplaced = false;
      else if (leg !== own && (leg.step.action === "vary" || leg.step.action === "initialize")) {
        isReplaced ||= replacesSource(state, history(), indexOf(leg));
      }
      if ((id = parentIn(leg)) < 0) break;
      if (this.written[id] > 0 && this.written[id] <= unit) {
        parent = this.written[id] - 1;
        break;
      }
    }
    const base = (): Piece => stands.pieceOf(parent < 0 ? unit : parent);
    const done = operations.map(({ age, endAge, inYears, treatments, removals, waiting, was, outdated, lost }) => {
      const inView = waiting?.view === state.active;
      const isParent = inView && parent >= 0 && age === timeOf(state.model, base());
      if (inView) was = state.active === "stand" ? differences(this.roles, waiting, base()) : isParent ? {} : undefined;
      return { age, endAge, inYears, treatments, removals, was, outdated, lost };
    });
    const isDirect = leg.step.action !== "convert" && leg.step.view === state.active;
    const seen =
      parent < 0 ? undefined : isReplaced ? { ...NOTHING_DONE, outdated: true } : isDirect && this.asSeen(leg, parent);
    return {
      parent,
      done: seen ? [seen, ...done] : done,
      sameLeg: leg === own && own.last > own.first && operations.length === 0,
    };
  }

  /** How the row before a leg's last was when the run went through it, if the file does not show it so. */
  private asSeen(leg: Leg, parent: number): WrittenOperation | undefined {
    const { state, stands, roles } = this;
    const starts = leg.first === leg.last;
    if (!starts && (stands.noun === "block" || locate(stands.view, stands.start(parent))[0].patches.length === 0))
      return undefined;
    const now = stands.pieceOf(parent);
    const legs = starts ? legsOf(state, leg.id) : [];
    const then = starts ? inputOf(state, legs[legs.length - 2], leg) : withChanges(now, []);
    const isAsked = includes(state.selection[state.active], now.segments[0].firstId);
    const was = then && stands.noun === "row" && !isAsked ? differences(roles, then, now) : {};
    const outdated =
      starts &&
      leg.step.action === "grow" &&
      needsRefreshing(state, legs, legs.length - 2, operationsIn(state.model, leg).some(isCut));
    if (!outdated && Object.keys(was).length === 0) return undefined;
    return { ...NOTHING_DONE, was, ...(outdated && { outdated }) };
  }
}

function entriesOf(state: SessionState, stands: StandList): Entry[] {
  const tracer = new Tracer(state, stands);
  const entries: Entry[] = [];
  for (let unit = 0; unit < stands.count; unit++) {
    const { parent, done, sameLeg } = tracer.trace(unit);
    let { label, regime } = entries[parent] ?? { label: NO_LABEL, regime: null };
    const record: RowRecord = done.length > 0 ? { done } : {};
    if (!sameLeg) {
      const legs = legsOf(state, stands.oldestId(unit));
      const own = labelAlong(state, legs);
      regime = regimeAlong(state, legs, own);
      const full = REGIME in own ? { ...own, [REGIME]: regime } : own;
      if (full !== label && JSON.stringify(full) !== JSON.stringify(label)) label = record.label = full;
    }
    entries.push({ parent, label, regime, record: record.label || record.done ? JSON.stringify(record) : null });
  }
  // A branch's first row has its treatment still waiting, and a pivot table must not count it with the untreated.
  const children = new Uint32Array(entries.length);
  for (const { parent } of entries) if (parent >= 0) children[parent]++;
  for (const { parent, label, regime } of entries) {
    const startsBranch = children[parent] === 1 && label !== (entries[entries[parent].parent]?.label ?? NO_LABEL);
    if (startsBranch && entries[parent].label === label) entries[parent].regime = regime;
  }
  return entries;
}

/** Whether names and ages alone would give the same runs again, so that the table needs no history. */
function speaksForItself(state: SessionState, stands: StandList, entries: readonly Entry[]): boolean {
  const roles = rolesOf(state.model, state.active);
  const name = roles.index("name");
  const lastOfName = new Map<Cell, number>();
  return entries.every(({ parent, record }, unit) => {
    const own = stands.cellOf(unit, name);
    const last = lastOfName.get(own) ?? -1;
    lastOfName.set(own, unit);
    if (record !== null || parent !== last || (own === null && parent >= 0)) return false;
    if (parent < 0 || Number(stands.cellOf(unit, roles.clock)) > Number(stands.cellOf(parent, roles.clock) ?? NaN))
      return true;
    return entries[parent].parent < 0 && completes(stands, unit, parent);
  });
}

export interface WrittenHistory {
  readonly columns: readonly (OutputColumn & { key: string })[];
  /** The cells for a row or block. `numberOf` gives the number that each is written under. */
  cellsOf(unit: number, numberOf: (unit: number) => number): Cell[];
}

/** The columns for a table whose runs have these labels, and for all the history that it may have. */
export function historyColumns(
  state: SessionState,
  view: ViewName,
  keys: readonly string[] | undefined,
): WrittenHistory["columns"] {
  const varied = keys?.map((key) => {
    const { label, type, decimals } = labelColumn(state.model, key);
    return { key: prefixedKey("varied", key), label: `Varied ${label}`, type, decimals };
  });
  return [
    ...(varied ? [REGIME_COLUMN, ...varied] : []),
    ...(view === "stand" ? [ROW_COLUMN] : []),
    FROM_COLUMN,
    RECORD_COLUMN,
  ];
}

/** The history of some stands of the active view. Unless `labelKeys` fixes the columns, there is none if none is needed. */
export function historyOf(
  state: SessionState,
  stands: StandList,
  labelKeys?: readonly string[],
): WrittenHistory | undefined {
  // A step from a version 1 file has no ledger, and a history with its treatments missing would be believed.
  if (state.steps.some(({ action, ledger }) => action === "grow" && !ledger)) return undefined;
  const named = hasNamedRuns(state);
  if (
    !labelKeys &&
    !named &&
    !state.steps.some(({ action, descent }) => descent && (action === "grow" || action === "read"))
  )
    return undefined;
  requireHeap(
    stands.count * 64,
    `The history of ${count(stands.count, stands.noun)}`,
    "Keep fewer steps, or use gyst run.",
  );
  const entries = entriesOf(state, stands);
  if (!labelKeys && speaksForItself(state, stands, entries)) return undefined;
  const found = (): string[] => [
    ...new Set([...new Set(entries.map(({ label }) => label))].flatMap((label) => Object.keys(label))),
  ];
  const keys = labelKeys ?? (named ? found().filter((key) => key !== REGIME) : undefined);
  return {
    columns: historyColumns(state, state.active, keys),
    cellsOf(unit, numberOf) {
      const { parent, label, regime, record } = entries[unit];
      const names = keys ? [regime, ...keys.map((key) => ownValue(label, key) ?? null)] : [];
      return [
        ...names,
        ...(stands.noun === "row" ? [numberOf(unit)] : []),
        parent < 0 ? null : numberOf(parent),
        record,
      ];
    },
  };
}
