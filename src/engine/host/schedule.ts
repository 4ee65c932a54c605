// A regime inside the grow loop: which of its treatments are due, and where a step must end to meet one.
import type { Cell } from "../../shared/types.js";
import { NumberList } from "../store/ranges.js";
import type { TextPool } from "../store/texts.js";
import type { OutputLines, ScaledLines } from "./codec/scaled-lines.js";
import { MISSES, type Batch, type Task } from "./protocol.js";

/** Cells to set, and when: once at an age, or whenever all of some Stand columns are at or above their values. */
export interface Prescription<Value = Cell> {
  readonly age: number;
  readonly when: readonly (readonly [column: number, least: number])[];
  readonly cells: readonly (readonly [column: number, value: Value])[];
}

/** Regimes travel as plain numbers, since a sweep has thousands. Text becomes a code among the batch's texts. */
export function encodeRegime(regime: readonly Prescription[], texts: TextPool, numbers: number[]): void {
  numbers.push(regime.length);
  for (const { age, when, cells } of regime) {
    numbers.push(age, when.length, cells.length);
    for (const [column, least] of when) numbers.push(column, least);
    for (const [column, cell] of cells)
      numbers.push(column, typeof cell === "string" ? texts.codeOfString(cell) : (cell ?? NaN));
  }
}

/** Gives the cell in a column of the Stand view. */
export type StandRow = (column: number) => number;

const [LATE, PAST, NEVER] = MISSES.keys();

export class Schedule {
  readonly misses = new NumberList();
  /** Where the step that was split for a treatment would have ended, so that later steps keep their ages. */
  resumeAt = Infinity;
  private regime: Prescription<number>[] = [];
  /** For each treatment, whether it has been given or given up. */
  private settled: boolean[] = [];
  /** No treatment can fall due before this age. */
  private quietUntil = Infinity;
  private readonly timing: NonNullable<Task["timing"]>;
  private unit = -1;
  private at = 0;

  constructor(
    private readonly batch: Batch,
    private readonly out: OutputLines,
    /** The Stand row for some lines; none if the model will not sum them. */
    private readonly standOf: (lines: ScaledLines, from: number, to: number) => StandRow | undefined,
  ) {
    this.timing = batch.task.timing!;
  }

  /** Takes up the next unit's regime. */
  begin(input: ScaledLines): void {
    const numbers = this.batch.regimes!;
    const next = (): number => numbers[this.at++];
    const pairs = (length: number): [number, number][] => {
      const list: [number, number][] = [];
      while (list.length < length) list.push([next(), next()]);
      return list;
    };
    this.unit++;
    this.resumeAt = Infinity;
    this.regime = [];
    for (let left = next(); left > 0; left--) {
      const [age, triggers, cells] = [next(), next(), next()];
      this.regime.push({ age, when: pairs(triggers), cells: pairs(cells) });
    }
    const start = this.ageOf(input, 0, input.length);
    this.settled = this.regime.map(({ age }, i) => age < start && this.miss(i, PAST));
    this.lookAhead();
  }

  end(): void {
    this.settled.forEach((settled, i) => settled || this.miss(i, NEVER));
  }

  ageOf(lines: ScaledLines, from: number, to: number): number {
    if (this.timing.clock < 0) return NaN;
    let age = NaN;
    for (let line = from; line < to && age !== age; line++) age = lines.get(line, this.timing.clock);
    return age !== age && this.timing.fromZero ? 0 : age;
  }

  /** Sets the cells of the treatments that are due, and returns whether there were any. */
  treat(lines: ScaledLines, from: number, to: number): boolean {
    const now = this.ageOf(lines, from, to);
    return !(now < this.quietUntil) && this.treatAt(now, lines, from, to);
  }

  private lookAhead(): void {
    this.quietUntil = this.regime.reduce(
      (least, { age, when }, i) => (when.length > 0 ? -Infinity : this.settled[i] ? least : Math.min(least, age)),
      Infinity,
    );
  }

  private treatAt(now: number, lines: ScaledLines, from: number, to: number): boolean {
    const { regime, settled, out } = this;
    let stand: StandRow | undefined;
    let taken: number[] | undefined;
    for (let i = 0; i < regime.length; i++) {
      const { age, when, cells } = regime[i];
      if (when.length === 0 ? settled[i] || !(now >= age) : !(stand ??= this.standOf(lines, from, to))) continue;
      if (!when.every(([column, least]) => stand!(column) >= least)) continue;
      // A cell holds one value, so a second treatment that needs it waits for the next step.
      if (cells.some(([column]) => taken?.includes(column))) continue;
      if (now > age) this.miss(i, LATE);
      settled[i] = true;
      for (const [column, value] of cells) {
        (taken ??= []).push(column);
        const cell =
          lines === out && out.layout[column].type === "char"
            ? out.texts.codeFrom(this.batch.input.texts, value)
            : value;
        for (let line = from; line < to; line++) lines.set(line, column, cell);
      }
    }
    if (taken) this.lookAhead();
    return taken !== undefined;
  }

  /** The next age at which a step must end, if the model's steps can be shortened. */
  nextStop(now: number): number {
    if (this.timing.step < 0) return Infinity;
    if (now >= this.resumeAt) this.resumeAt = Infinity;
    let least = this.resumeAt;
    for (const { age } of this.regime) if (age > now && age < least) least = age;
    return least;
  }

  private miss(treatment: number, kind: number): true {
    for (const number of [this.unit, treatment, kind]) this.misses.push(number);
    return true;
  }
}
