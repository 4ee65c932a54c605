// All the draws of one run, by column and age.
import { summaryOf } from "../../engine/actions/plan.js";
import { GystError } from "../../engine/errors.js";
import { rowLimit } from "../../engine/limits.js";
import { GROW_DEFAULTS } from "../../shared/action-options.js";
import { rolesOf } from "../../shared/roles.js";
import { count } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { carriedColumns } from "./carried.js";
import { gather } from "./gather.js";
import type { Carried, Residual } from "./residuals.js";
import { numbersIn, Simulation, type Subject } from "./simulate.js";

/** A larger share of draws that are left out may move a band. */
export const TOLERATED_LOSS = 0.01;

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
  /** How many draws were never at each age, although they were not refused. */
  readonly strays: readonly number[];
  /** For each column and age, how many draws were blank where others had a value. */
  readonly blanks: readonly (readonly number[])[];
  /** Why each draw that was refused was. */
  readonly refusals: readonly string[];
  readonly warnings: readonly string[];
}

export interface Wanted {
  readonly columns: readonly Column[];
  readonly draws: number;
  readonly residual?: Residual;
}

/** The same run, grown until its clock reaches an age. */
function toLastAge(subject: Subject, clock: Column, value: number): Subject {
  const { state, plan } = subject;
  const own = plan.units.roles.columns.findIndex(({ key }) => key === clock.key);
  const summed = own < 0;
  const column = summed ? state.model.views.stand!.indexOf(clock) : own;
  const steps = plan.task.goal.steps + GROW_DEFAULTS.limit;
  const goal = { ...plan.task.goal, kind: "to" as const, steps, column, value, summed };
  return { ...subject, plan: { ...plan, task: { ...plan.task, goal, ...(summed && { summary: summaryOf(state) }) } } };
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
  const ages = steps.map((step) => all[step]);
  const carries =
    state.active === "stand" && stand.indexOf(clock) === (plan.task.timing?.clock ?? plan.units.roles.clock);
  const indexOf = (key: string): number => stand.findIndex((column) => column.key === key);
  const carriedOf: Carried = (keys, when) =>
    new Map(carriedColumns(subject, keys.map(indexOf), when).map((at) => [stand[at].key, at]));
  const errors = residual?.along(all, carries ? carriedOf : undefined);

  const grid = { clock: stand.indexOf(clock), ages, steps: all.length, draws };
  const indexes = columns.map(({ key }) => indexOf(key));
  let own: Subject = { ...subject, shocks: errors?.shocks };
  let found = gather(own, grid, indexes, report);
  // A draw may move the starting age, and the same number of steps then ends at another age.
  if (found.strays.at(-1)! > 0 && plan.task.goal.kind === "for") {
    own = toLastAge(own, clock, all.at(-1)!);
    found = gather(own, grid, indexes, report);
  }
  const { cells, blanks, absent, strays } = found;
  // A column's own error already holds the effect of the errors in the others, so it is added to a run without them.
  const apart = [...columns.keys()].filter((c) => errors?.shocks && errors.added?.includes(columns[c].key));
  if (apart.length > 0) {
    const plain = gather(
      { ...own, shocks: undefined },
      grid,
      apart.map((c) => indexes[c]),
      report,
    );
    apart.forEach((c, i) => {
      [cells[c], blanks[c]] = [plain.cells[i], plain.blanks[i]];
      absent.forEach((some, place) => some.forEach((draw) => (cells[c][place * draws + draw] = NaN)));
    });
  }

  const counts = absent.map((some) => draws - some.length);
  // A column that is blank in every draw has no band, and needs no word about it.
  const partBlanks = blanks.map((some) => some.map((number, place) => (number < counts[place] ? number : 0)));
  const values = cells.map((column, c) =>
    steps.map((step, place) => {
      const some = column.subarray(place * draws, (place + 1) * draws);
      // The draws that lack a value are the poorest or the best, so a band of the rest would mislead.
      if (Math.max(strays[place], partBlanks[c][place]) > TOLERATED_LOSS * draws) some.fill(NaN);
      else errors?.add(columns[c].key, step, some);
      return some;
    }),
  );
  const barred = new Set(parameters?.barred);
  const refusals = [
    ...[...barred].map(() => "A parameter was drawn outside its range."),
    ...[...found.refusals].flatMap(([draw, code]) =>
      barred.has(draw) ? [] : (state.model.errors.get(code) ?? `It returned code ${code}.`),
    ),
  ];
  const warnings = [...found.remarks]
    .filter(([, times]) => subject.inputs.length > 0 && times > TOLERATED_LOSS * draws)
    .map(([code]) => `The model warned of some drawn values: ${state.model.errors.get(code) ?? `code ${code}.`}`);
  if (errors?.warning) warnings.push(errors.warning);
  return { ages, values, counts, strays, blanks: partBlanks, refusals, warnings };
}
