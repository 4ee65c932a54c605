// What a click acts on, in a forester's words. It follows the same rules as the kernel, which writes the code.
import type { GridTarget } from "../../../src/shared/comm.js";
import type { RowRange } from "../../../src/shared/payload.js";
import type { Roles } from "../../../src/shared/roles.js";
import { count, figure } from "../../../src/shared/text.js";
import type { Cell } from "../../../src/shared/types.js";
import { rowsIn, sizeOf, tidyRanges } from "./edits.js";
import type { GridRow } from "./rows.js";
import type { GridSheet } from "./sheet.js";

/** One stand at one age: a row of the Stand view, or a block of the others. */
interface Unit {
  from: number;
  to: number;
  name: Cell;
  age: Cell;
  label?: string;
}

/** A unit, and how many of its rows are acted on. */
type Share = Unit & { used: number };

const MOST_NAMED = 3;
const MOST_CHOICES = 100;

const isFilled = (row?: GridRow): boolean => row?.cells.some((cell) => (cell ?? null) !== null) ?? false;
const distinct = <T>(values: T[]): T[] => [...new Set(values)];
const listed = (words: unknown[]): string => new Intl.ListFormat("en-US").format(words.map(String));

/** Puts the targets in a view into words. It reads the rows that are at hand, and counts those that are not. */
export class TargetWords {
  private readonly units: Unit[] = [];
  private readonly selected: RowRange[];
  private readonly noun: string;
  private isComplete = true;

  constructor(
    private readonly sheet: GridSheet,
    private readonly roles: Roles,
  ) {
    this.noun = sheet.name === "stand" ? "stand" : "plot";
    const pages = sheet.stored.loaded.map(({ from, rows }): RowRange => [from, from + rows.length - 1]);
    const { rows, length } = sheet.stored.view;
    const selected: RowRange[] = [];
    for (const [from, to] of rows.length === length ? [[1, sheet.length]] : tidyRanges(pages)) {
      let unit: Unit | undefined;
      for (let number = from; number <= to; number++) {
        const row = sheet.row(number);
        if (!row || !isFilled(row) || sheet.name === "stand") unit = undefined;
        if (!row || !isFilled(row)) continue;
        if (!unit) this.units.push((unit = { from: number, to: number, name: null, age: null, label: row.label }));
        unit.to = number;
        unit.name ??= row.cells[roles.index("name")] ?? null;
        unit.age ??= row.cells[roles.clock] ?? null;
        if (row.selected) selected.push([number, number]);
      }
      this.isComplete &&= from === 1 && to >= sheet.length;
    }
    this.selected = tidyRanges(selected);
  }

  /** "Creek at age 15", "all 3 stands at age 10", "9 of the 20 rows of Mixed at age 45". */
  of({ rows = [], cursor = [] }: GridTarget): string {
    const lone = [cursor].flat();
    const ranges = tidyRanges([
      ...rows.map(([from, to]): RowRange => [from, Math.min(to, this.sheet.length)]).filter(([from, to]) => from <= to),
      ...lone.flatMap((row) => this.around(row)),
    ]);
    if (!ranges.every((range) => this.isAtHand(range))) {
      return lone.length > 0 ? `the ${this.noun} in row ${listed(lone.map(figure))}` : count(sizeOf(ranges), "row");
    }
    const pointed = this.sharesOf(ranges);
    if (pointed.length > 0) return this.describe(pointed);
    const { selectedCount } = this.sheet.stored.view;
    if (!this.isComplete && selectedCount === 0) return "every row";
    if (!this.isComplete && sizeOf(this.selected) < selectedCount) return `the ${count(selectedCount, "selected row")}`;
    return this.describe(this.sharesOf(this.selected.length > 0 ? this.selected : [[1, this.sheet.length]]));
  }

  /** What a dialog offers: the present target, the selected rows, then single stands or plots, selected ones first. */
  choices(present: GridTarget, isShown: (row: number) => boolean): [words: string, target: GridTarget][] {
    const selected = this.sharesOf(this.selected);
    const isSame = (a: Unit, b: Unit): boolean => a.from === b.from;
    const first = selected.slice(0, MOST_CHOICES);
    const others = this.units.slice(-MOST_CHOICES).filter((unit) => !first.some((each) => isSame(each, unit)));
    const singles = [...first, ...others]
      .slice(0, MOST_CHOICES)
      .flatMap(({ from, to }) => rowsIn([[from, to]]).find(isShown) ?? [])
      .map((cursor): GridTarget => ({ cursor }));
    const choices = new Map<string, GridTarget>();
    for (const target of [present, {}, ...singles]) {
      const words = this.of(target);
      if (!choices.has(words)) choices.set(words, target);
    }
    return [...choices];
  }

  /** The rows that a lone cursor stands for. */
  private around(row: number): RowRange[] {
    const unit = this.units.find(({ from, to }) => from <= row && row <= to);
    if (!unit) return this.sheet.row(row) ? [] : [[row, row]];
    const isCutOff = this.noun === "plot" && !(this.sheet.row(unit.to + 1) && this.sheet.row(unit.from - 1 || 1));
    return [isCutOff ? [unit.from - 1 || 1, unit.to + 1] : [unit.from, unit.to]];
  }

  private isAtHand([from, to]: RowRange): boolean {
    for (let row = from; row <= to && !this.isComplete; row++) if (!this.sheet.row(row)) return false;
    return true;
  }

  private sharesOf(ranges: readonly RowRange[]): Share[] {
    let next = 0;
    return this.units.flatMap((unit) => {
      while (ranges[next]?.[1] < unit.from) next++;
      let used = 0;
      for (let i = next; ranges[i]?.[0] <= unit.to; i++) {
        used += Math.min(ranges[i][1], unit.to) - Math.max(ranges[i][0], unit.from) + 1;
      }
      return used > 0 ? { ...unit, used } : [];
    });
  }

  private describe(shares: Share[]): string {
    if (shares.length === 0) return "no rows";
    const used = shares.reduce((sum, share) => sum + share.used, 0);
    const all = sizeOf(shares.map(({ from, to }) => [from, to]));
    const whole = shares.length === 1 ? this.one(shares[0]) : this.who(shares) + this.when(shares);
    return used < all ? `${figure(used)} of the ${count(all, "row")} of ${whole}` : whole;
  }

  private one(unit: Unit): string {
    const { name, age, label, from } = unit;
    if (name === null) return `the ${this.noun} in row ${figure(from)}${this.when([unit])}`;
    const twins = this.units.filter((each) => each.name === name && each.age === age && each.label === label);
    const notes = [label, twins.length > 1 && `row ${figure(from)}`].filter(Boolean).join(", ");
    const called = typeof name === "number" || /^\d+$/.test(name) ? `${this.noun} ${name}` : name;
    return `${called}${this.when([unit])}${notes && ` (${notes})`}`;
  }

  private who(units: Unit[]): string {
    const names = distinct(units.map(({ name }) => name));
    const runs = distinct(units.map(({ name, label }) => JSON.stringify([name, label])));
    if (names.includes(null)) {
      return `${units.length === this.units.length && this.isComplete ? "all " : ""}${count(units.length, this.noun)}`;
    }
    const isAll = this.isComplete && names.length === distinct(this.units.map(({ name }) => name)).length;
    const many = `${isAll ? "all " : ""}${count(names.length, this.noun)}`;
    const stands = names.length > MOST_NAMED || (isAll && names.length > 2) ? many : listed(names);
    if (units.length === names.length) return stands;
    return `${count(units.length, runs.length === units.length ? "run" : this.noun === "stand" ? "row" : "block")} of ${stands}`;
  }

  private when(units: Unit[]): string {
    const ages = distinct(units.map(({ age }) => age));
    if (!ages.every((age) => typeof age === "number")) return "";
    const isYear = this.roles.of(this.roles.clock) === "year";
    if (ages.length === 1) return `${isYear ? " in year" : " at age"} ${ages[0]}`;
    ages.sort((a, b) => a - b);
    return `${isYear ? " in years" : " at ages"} ${ages[0]} ${ages.length === 2 ? "and" : "to"} ${ages.at(-1)}`;
  }
}
