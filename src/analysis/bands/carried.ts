// Which columns a model grows on from. It works others out anew at each step, and would forget an error put in them.
import { SHOCK_LENGTH } from "../../engine/host/shocks.js";
import { numbersIn, Simulation, type Subject } from "./simulate.js";

/** Large enough to outlast rounding, and small enough not to be refused. */
const NUDGE = 1.02;

/** Those of some Stand columns in which a change, made at any of some ages, still shows a step later. */
export function carriedColumns(subject: Subject, columns: readonly number[], ages: readonly number[]): number[] {
  if (ages.length === 0) return [...columns];
  const stand = subject.state.model.views.stand!;
  // Each trial is a draw with one shock, and the first changes nothing.
  const trials = [
    [ages[0], columns[0], 1, 0],
    ...columns.flatMap((at) => ages.map((age) => [age, at, NUDGE, 2 * 10 ** -stand[at].decimals])),
  ];
  const numbers = Float64Array.from(trials.flatMap((shock) => [1, ...shock]));
  const size = 1 + SHOCK_LENGTH;
  const courses = columns.map(() => trials.map((): number[] => []));
  const probe: Subject = {
    ...subject,
    // A regime that thins to a target would wipe out a change that the model does carry.
    plan: { ...subject.plan, regimes: undefined },
    inputs: [],
    parameters: undefined,
    shocks: (first, count) => numbers.slice(first * size, (first + count) * size),
  };
  new Simulation(probe, (rows, draws) =>
    columns.forEach((at, c) => {
      const values = numbersIn(rows, at);
      draws.forEach((draw, row) => courses[c][draw].push(values[row]));
    }),
  ).run(trials.length, ages.length, () => {});
  return columns.filter((at, c) => {
    const [plain] = courses[c];
    const forgets = (course: readonly number[]): boolean => {
      const changed = course.findIndex((value, step) => Math.abs(value - plain[step]) > 0);
      return changed >= 0 && changed + 1 < course.length && course[changed + 1] === plain[changed + 1];
    };
    return !courses[c].some((course, trial) => trials[trial][1] === at && forgets(course));
  });
}
