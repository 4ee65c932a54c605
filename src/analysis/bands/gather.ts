// Runs the draws, and sorts the values of their rows by age.
import { SCALED_BLANK, type Chunk } from "../../engine/store/chunk.js";
import { numbersIn, Simulation, type Subject } from "./simulate.js";

export interface Grid {
  /** The Stand column that holds the ages. */
  readonly clock: number;
  /** The ages that are kept. */
  readonly ages: readonly number[];
  /** About how many steps each draw takes. */
  readonly steps: number;
  readonly draws: number;
}

export interface Gathered {
  /** For each column, all the draws at the first age, then all those at the next, and so on. */
  readonly cells: Float64Array[];
  /** For each column and age, how many draws had a row with a blank. */
  readonly blanks: number[][];
  /** For each age, the draws that had no row, and how many of those were not refused. */
  readonly absent: readonly (readonly number[])[];
  readonly strays: readonly number[];
  readonly refusals: Simulation["refusals"];
  readonly remarks: Simulation["remarks"];
}

type OnBlank = (target: number) => void;

/** Puts each number of a column in its row's place among the blanks of `into`. A row that has no place has -1. */
function scatter(
  { columns, scales }: Chunk,
  column: number,
  targets: Int32Array,
  into: Float64Array,
  onBlank: OnBlank,
): void {
  const values = columns[column];
  if (values instanceof Int32Array) return scatterScaled(values, scales![column], targets, into, onBlank);
  for (let row = 0; row < targets.length; row++) {
    const target = targets[row];
    if (target >= 0 && Number.isNaN((into[target] = values[row]))) onBlank(target);
  }
}

function scatterScaled(
  values: Int32Array,
  scale: number,
  targets: Int32Array,
  into: Float64Array,
  onBlank: OnBlank,
): void {
  const blank = SCALED_BLANK | 0;
  for (let row = 0; row < targets.length; row++) {
    const target = targets[row];
    const value = values[row];
    if (target < 0) continue;
    if (value !== blank) into[target] = value / scale;
    else onBlank(target);
  }
}

function zerosIn(flags: Uint8Array): number[] {
  const found: number[] = [];
  for (let at = flags.indexOf(0); at >= 0; at = flags.indexOf(0, at + 1)) found.push(at);
  return found;
}

export function gather(
  subject: Subject,
  { clock, ages, steps, draws }: Grid,
  columns: readonly number[],
  report: (done: number) => void,
): Gathered {
  const placeOf = new Map(ages.map((age, place) => [age, place]));
  const cells = columns.map(() => new Float64Array(ages.length * draws).fill(NaN));
  const blanks = columns.map(() => ages.map(() => 0));
  const present = new Uint8Array(ages.length * draws);
  const barred = new Set(subject.parameters?.barred);
  const simulation = new Simulation(subject, (rows, drawOf) => {
    const times = numbersIn(rows, clock);
    const targets = drawOf.map((draw, row) => {
      const place = barred.has(draw) ? undefined : placeOf.get(times[row] || 0);
      if (place === undefined) return -1;
      present[place * draws + draw] = 1;
      return place * draws + draw;
    });
    columns.forEach((at, c) =>
      scatter(rows, at, targets, cells[c], (target) => blanks[c][Math.floor(target / draws)]++),
    );
  });
  simulation.run(draws, steps, report);
  const { refusals, remarks } = simulation;
  const absent = ages.map((_, place) => zerosIn(present.subarray(place * draws, (place + 1) * draws)));
  const strays = absent.map((some) => some.filter((draw) => !barred.has(draw) && !refusals.has(draw)).length);
  return { cells, blanks, absent, strays, refusals, remarks };
}
