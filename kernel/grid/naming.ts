// Rows as the matches that name them in code: `{ stand: "Creek", age: 15, count: 1 }`.
// A match has the keys that say which stand, age and tree it is, and others only where those fit more rows than were
// meant. Its `count` makes the code stop if a later change further up gives it more rows, or fewer.
import { GystError } from "../../src/engine/errors.js";
import { labelOf } from "../../src/engine/session/labels.js";
import { matchingPositions } from "../../src/engine/session/matching.js";
import { regimeOf } from "../../src/engine/session/run-names.js";
import { columnsOf, type SessionState } from "../../src/engine/session/state.js";
import { eachRange, RangesBuilder, sizeOf, subtract, type Ranges } from "../../src/engine/store/ranges.js";
import { cellAt, filledPositions, idAt } from "../../src/engine/store/view.js";
import { rolesOf, type Roles } from "../../src/shared/roles.js";
import type { Cell, Role } from "../../src/shared/types.js";

export type MatchCode = Record<string, unknown>;

/** What one match can stand for: a row, or a whole block. `block` is the extent of the block that it is in. */
interface Unit {
  from: number;
  to: number;
  block: [from: number, to: number];
}

/** A key of a match, and its value for a unit. */
type Key = [name: string, valueOf: (unit: Unit) => Cell];

/** More matches than this are not code that anyone could read. */
const MOST_MATCHES = 1000;
/** Each trial of a match reads the whole view, and the kernel cannot be interrupted meanwhile. */
const MOST_ROWS_READ = 100_000_000;
/** A row with no name is known by this many of its values. */
const TRAITS = 3;
const TRAIT_ROLES: readonly Role[] = ["species", "dbh", "siteIndex", "trees", "basalArea", "height"];
/** A list of this many ages, or of this many other numbers, is written as a range if that fits the same rows. */
const SHORTEST_AGE_RANGE = 4;
const SHORTEST_RANGE = 50;
const LONGEST_LIST = 10_000;
const MOST_UNITS = 100_000;

const distinct = <T>(values: T[]): T[] => [...new Set(values)];

export const tooManyToName = (): GystError =>
  new GystError(
    "These are too many separate rows to name in code. Highlight fewer, or choose them in code with where.",
  );

export function groupsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** A model's own column may be called `count`. */
const countKey = (state: SessionState): string =>
  columnsOf(state).some(({ key }) => key === "count") ? "rowCount" : "count";

export const withoutCount = (state: SessionState, match: MatchCode): MatchCode =>
  Object.fromEntries(Object.entries(match).filter(([name]) => name !== countKey(state)));

/** The rows of a match, or nothing if the engine refuses it. */
export function rowsFitting(state: SessionState, match: MatchCode): Ranges | undefined {
  try {
    return matchingPositions(state, [match]);
  } catch (error) {
    if (error instanceof GystError) return undefined;
    throw error;
  }
}

class Namer {
  private readonly roles: Roles;
  private readonly columns: number[];
  private rowsRead = 0;

  constructor(
    private readonly state: SessionState,
    private readonly areBlocks: boolean,
  ) {
    this.roles = rolesOf(state.model, state.active);
    this.columns = this.rankedColumns();
  }

  /** One match for all the units if that is exact, and otherwise the matches for each stand, age or tree among them. */
  name(units: Unit[]): MatchCode[] {
    const identities = groupsOf(units, (unit) =>
      this.identity(unit)
        .map(([name]) => name)
        .join(),
    );
    if (identities.length > 1) return identities.flatMap((group) => this.name(group));
    const keys = this.identity(units[0]);
    const sizes = keys.map(([, valueOf]) => distinct(units.map(valueOf)).length);
    const combinations = distinct(units.map((unit) => JSON.stringify(keys.map(([, valueOf]) => valueOf(unit))))).length;
    // Lists mean every combination of their values, so they must not be used for only some of those.
    const match = combinations === sizes.reduce((a, b) => a * b, 1) && this.exactMatch(units, keys);
    if (match) return [match];
    if (units.length === 1) return [this.byPosition(units[0], keys)];
    const valueOf = keys.find((_, i) => sizes[i] > 1)?.[1] ?? (({ from }: Unit) => from);
    const groups = groupsOf(units, valueOf);
    if (groups.length > MOST_MATCHES) throw tooManyToName();
    return groups.flatMap((group) => this.name(group));
  }

  private column(column: number): Key {
    const view = this.state.views[this.state.active];
    const valueOf = ({ from, block }: Unit): Cell => {
      let cell = cellAt(view, from, column);
      if (!this.roles.belongsToPlot(column)) return cell;
      for (let at = block[0]; cell === null && at < block[1]; at++) cell = cellAt(view, at, column);
      return cell;
    };
    return [this.roles.columns[column].key, valueOf];
  }

  /** Every column, those that describe a stand or tree best first, and treatments last since people change them. */
  private rankedColumns(): number[] {
    const { roles } = this;
    const rank = (column: number): number => {
      const role = roles.of(column)!;
      if (TRAIT_ROLES.includes(role)) return TRAIT_ROLES.indexOf(role) - TRAIT_ROLES.length;
      return ["treatment", "state"].includes(role) ? 2 : roles.columns[column].type === "char" ? 0 : 1;
    };
    return [...roles.columns.keys()].sort((a, b) => rank(a) - rank(b));
  }

  /** The keys that a unit's match always has. */
  private identity(unit: Unit): Key[] {
    const { roles } = this;
    const isFilled = (column: number): boolean => column >= 0 && this.column(column)[1](unit) !== null;
    const plot = [roles.index("name"), roles.clock].filter(isFilled);
    const isTree = this.state.active !== "stand" && !this.areBlocks;
    const tree = isTree ? [roles.index("species"), roles.index("dbh")].filter(isFilled) : [];
    const known = [...plot, ...tree];
    if (!plot.includes(roles.index("name")) || (isTree && !tree.includes(roles.index("dbh")))) {
      const others = this.columns.filter((column) => !known.includes(column) && isFilled(column));
      const traits = others.filter((column) => roles.of(column) !== "treatment");
      known.push(...(known.length + traits.length > 0 ? traits : others).slice(0, TRAITS));
    }
    return known.map((column) => this.column(column));
  }

  /** The keys that can tell a unit from others of the same stand and age. */
  private distinctions(unit: Unit): Key[] {
    const { state } = this;
    const idOf = ({ from }: Unit): number => idAt(state.views[state.active], from);
    const labels = Object.keys(labelOf(state, idOf(unit)));
    return [
      ...labels.map((name): Key => [name, (each) => labelOf(state, idOf(each))[name] ?? null]),
      ["regime", (each) => regimeOf(state, idOf(each))],
      ...this.columns.map((column) => this.column(column)),
    ];
  }

  private exactMatch(units: Unit[], identity: Key[]): MatchCode | undefined {
    const wanted = units.reduce((all, { from, to }) => all.add(from, to), new RangesBuilder()).finish();
    const valuesOf = ([name, valueOf]: Key): MatchCode => {
      const values = distinct(units.map(valueOf));
      return { [name]: values.length === 1 ? values[0] : values };
    };
    let values: MatchCode = Object.assign({}, ...identity.map(valuesOf));
    let best = this.trial(values, wanted);
    for (const key of best.surplus > 0 ? this.distinctions(units[0]) : []) {
      const more = valuesOf(key);
      if (best.surplus === 0 || Object.hasOwn(values, key[0]) || Array.isArray(more[key[0]])) continue;
      const tried = this.trial({ ...values, ...more }, wanted);
      if (tried.surplus < best.surplus) [values, best] = [{ ...values, ...more }, tried];
    }
    if (best.surplus > 0) return undefined;
    for (const [name, list] of Object.entries(values)) {
      if (!Array.isArray(list)) continue;
      const isClock = name === this.roles.columns[this.roles.clock]?.key;
      if (list.length >= (isClock ? SHORTEST_AGE_RANGE : SHORTEST_RANGE) && list.every(Number.isFinite)) {
        const sorted = list.toSorted((a, b) => a - b);
        const ranged = { ...values, [name]: { from: sorted[0], to: sorted.at(-1) } };
        const tried = this.trial(ranged, wanted);
        if (tried.surplus === 0) [values, best] = [ranged, tried];
      }
      if (values[name] === list && list.length > LONGEST_LIST) throw tooManyToName();
    }
    return { ...best.match, [countKey(this.state)]: units.length };
  }

  /** How many unwanted rows some values fit. Where they would take a wanted row's copy, the match asks for the row. */
  private trial(values: MatchCode, wanted: Ranges): { match: MatchCode; surplus: number } {
    const plain = { ...values, ...(this.areBlocks && { wholeBlock: true }) };
    for (const match of [plain, { ...plain, original: true }]) {
      this.rowsRead += this.state.views[this.state.active].length;
      if (this.rowsRead > MOST_ROWS_READ) throw tooManyToName();
      const found = rowsFitting(this.state, match);
      if (found && subtract(wanted, found).length === 0) return { match, surplus: sizeOf(found) - sizeOf(wanted) };
    }
    return { match: plain, surplus: Infinity };
  }

  /** For twins, which no value tells apart. */
  private byPosition(unit: Unit, identity: Key[]): MatchCode {
    const traits = this.columns.map((column) => this.column(column)).filter(([, valueOf]) => valueOf(unit) !== null);
    const values = [...identity, ...traits.slice(0, TRAITS)].map(([name, valueOf]) => [name, valueOf(unit)]);
    return { rowNumber: unit.from + 1, ...Object.fromEntries(values), ...(this.areBlocks && { wholeBlock: true }) };
  }
}

/**
 * Matches that name exactly the filled rows at these positions of the active view.
 * With `byBlock`, a block that is there in full is named as a block, so that trees added to it later belong to it.
 */
export function matchesFor(state: SessionState, positions: Ranges, byBlock = false): MatchCode[] {
  const [rows, blocks]: Unit[][] = [[], []];
  const isStand = state.active === "stand";
  eachRange(filledPositions(state.views[state.active]), (top, end) => {
    const addUnits = (from: number, to: number): void => {
      if (byBlock && !isStand && to - from === end - top) return void blocks.push({ from, to, block: [top, end] });
      for (let at = from; at < to; at++) rows.push({ from: at, to: at + 1, block: isStand ? [at, at] : [top, end] });
    };
    eachRange(positions, addUnits, top, end);
  });
  if (rows.length + blocks.length > MOST_UNITS) throw tooManyToName();
  const named = (units: Unit[]): MatchCode[] =>
    units.length > 0 ? new Namer(state, units === blocks).name(units) : [];
  const matches = [...named(blocks), ...named(rows)];
  if (matches.length > MOST_MATCHES) throw tooManyToName();
  return matches;
}
