// All the draws of one run, by column and age.
import { GystError } from "../../engine/errors.js";
import { rowLimit } from "../../engine/limits.js";
import { SCALED_BLANK, type Chunk } from "../../engine/store/chunk.js";
import { rolesOf } from "../../shared/roles.js";
import { count } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import type { Residual } from "./residuals.js";
import { numbersIn, Simulation, type Subject } from "./simulate.js";

/** The ages that a run passes through when nothing is drawn, and the Stand column that holds them. */
export function agesOf(subject: Subject): { clock: Column; ages: number[] } {
  const { state, plan } = subject;
  const roles = rolesOf(state.model, "stand");
  const clocks = [roles.index("age"), roles.index("year")].filter((at) => at >= 0);
  const found = clocks.map((): number[] => []);
  const plain = new Simulation({ ...subject, inputs: [], parameters: undefined }, (rows) =>
    clocks.forEach((at, i) => found[i].push(...numbersIn(rows, at).subarray(0, rows.length))),
  );
  plain.run(1, plan.task.goal.steps, () => {});
  const which = found.findIndex((ages) => ages.length > 1 && ages.slice(1).every((age, i) => age > (ages[i] || 0)));
  if (which >= 0) return { clock: roles.columns[clocks[which]], ages: found[which].map((age) => age || 0) };
  throw new GystError(
    `bands follows a stand along its age or year, and that of ${plan.units.place(subject.unit)} does not rise as ${state.model.name} grows it.`,
  );
}

export interface RunDraws {
  /** The ages that are kept. */
  readonly ages: readonly number[];
  /** For each column and each of those ages, a value for each draw. A draw that was refused has NaN from then on. */
  readonly values: readonly (readonly Float64Array[])[];
  /** How many draws reached each age. */
  readonly counts: readonly number[];
  /** Why each draw that was refused was. */
  readonly refusals: readonly string[];
  readonly warning?: string;
}

export interface Wanted {
  readonly columns: readonly Column[];
  readonly draws: number;
  readonly residual?: Residual;
}

/** Puts each number of a column in its row's place among the blanks of `into`. A row that has no place has -1. */
function scatter({ columns, scales }: Chunk, column: number, targets: Int32Array, into: Float64Array): void {
  const values = columns[column];
  if (values instanceof Int32Array) return scatterScaled(values, scales![column], targets, into);
  for (let row = 0; row < targets.length; row++) if (targets[row] >= 0) into[targets[row]] = values[row];
}

function scatterScaled(values: Int32Array, scale: number, targets: Int32Array, into: Float64Array): void {
  const blank = SCALED_BLANK | 0;
  for (let row = 0; row < targets.length; row++) {
    const target = targets[row];
    const value = values[row];
    if (target >= 0 && value !== blank) into[target] = value / scale;
  }
}

export function drawRun(
  subject: Subject,
  { clock, ages: all }: ReturnType<typeof agesOf>,
  { columns, draws, residual }: Wanted,
  report: (done: number) => void,
): RunDraws {
  const { state, plan, parameters } = subject;
  const { every } = plan.task.goal;
  const steps = [...all.keys()].filter(
    (step) => step === 0 || step === all.length - 1 || (every > 0 && step % every === 0),
  );
  if (steps.length * (columns.length + 1) * draws > rowLimit(2)) {
    throw new GystError(
      `${count(draws, "draw")} of ${count(columns.length, "column")} at ${count(steps.length, "age")} would not fit in memory. ` +
        "Ask for fewer draws or columns, or keep fewer steps, like grow: { every: 5 }.",
    );
  }
  const stand = state.model.views.stand!;
  const indexes = columns.map(({ key }) => stand.findIndex((column) => column.key === key));
  const placeOf = new Map(steps.map((step, place) => [all[step], place]));
  const cells = columns.map(() => new Float64Array(steps.length * draws).fill(NaN));
  const counts = steps.map(() => 0);
  const barred = new Set(parameters?.barred);
  const carries =
    state.active === "stand" && stand.indexOf(clock) === (plan.task.timing?.clock ?? plan.units.roles.clock);
  const errors = residual?.along(all, carries ? stand : undefined);

  const simulation = new Simulation({ ...subject, shocks: errors?.shocks }, (rows, drawOf) => {
    const ages = numbersIn(rows, stand.indexOf(clock));
    const targets = drawOf.map((draw, row) => {
      const place = barred.has(draw) ? undefined : placeOf.get(ages[row] || 0);
      if (place === undefined) return -1;
      counts[place]++;
      return place * draws + draw;
    });
    indexes.forEach((at, c) => scatter(rows, at, targets, cells[c]));
  });
  simulation.run(draws, all.length, report);

  const values = cells.map((own, c) =>
    steps.map((step, place) => {
      const some = own.subarray(place * draws, (place + 1) * draws);
      errors?.add(columns[c].key, step, some);
      return some;
    }),
  );
  const refusals = [
    ...[...barred].map(() => "A parameter was drawn outside its range."),
    ...[...simulation.refusals].flatMap(([draw, code]) =>
      barred.has(draw) ? [] : (state.model.errors.get(code) ?? `It returned code ${code}.`),
    ),
  ];
  return { ages: steps.map((step) => all[step]), values, counts, refusals, warning: errors?.warning };
}
