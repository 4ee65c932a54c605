// A validation in plain words.
import { withoutUnit } from "../../shared/names.js";
import { count } from "../../shared/text.js";
import { extentOf, type Scored, type Trial } from "../measured/trial.js";
import { listOf, significant } from "../report.js";
import type { Accuracy } from "./accuracy.js";

const FEWEST_PLOTS = 10;

const nameOf = ({ column, lines }: Scored): string => withoutUnit(column.label) + (lines ? " of surviving trees" : "");
const withUnit = (value: number, { column }: Scored): string =>
  [significant(value), column.unit].filter(Boolean).join(" ");

function sentence(accuracy: Accuracy, tolerance: number): string {
  const { quantity, bias, rmse, skill, noChangeRmse, smallestTolerance } = accuracy;
  const size = (value: number): string =>
    Number.isFinite(accuracy.percent(value)) ? `${accuracy.percent(value).toFixed(1)}%` : withUnit(value, quantity);
  const lean = size(Math.abs(bias)) === "0.0%" ? "right" : `${size(Math.abs(bias))} too ${bias > 0 ? "low" : "high"}`;
  const baseline = Number.isNaN(skill)
    ? ""
    : `, which is ${skill > 0 ? "better than" : skill < 0 ? "worse than" : "the same as"} assuming no change (${significant(noChangeRmse)})`;
  const test = Number.isFinite(smallestTolerance)
    ? ` A bias within ${tolerance}% is ${accuracy.isEquivalent ? "shown" : "not shown"}; the smallest tolerance that passes is ${smallestTolerance.toFixed(1)}%.`
    : "";
  return `${nameOf(quantity)}: the model is ${lean} on average. A typical error is ${withUnit(rmse, quantity)}${baseline}.${test}`;
}

export function verdictOf(trial: Trial, accuracies: readonly Accuracy[], tolerance: number): string[] {
  const { model, kept, projected, unit } = trial;
  const lengths = new Float64Array(kept.map((pair) => projected.lengths[pair])).sort();
  const span = [...new Set([lengths[0], lengths.at(-1)])].join(" to ");
  const keys = (test: (accuracy: Accuracy) => boolean): string[] =>
    accuracies.filter(test).map(({ quantity }) => quantity.column.key);
  const passes = ({ isEquivalent, skill }: Accuracy): boolean => isEquivalent && !(skill < 0);
  const [good, worse] = [keys(passes), keys(({ skill }) => skill < 0)];
  const unproven = keys((accuracy) => !passes(accuracy) && !(accuracy.skill < 0));
  const findings = [
    good.length > 0 && `has a bias within ${tolerance}% for ${listOf(good)}`,
    unproven.length > 0 && `is not shown to have a bias within ${tolerance}% for ${listOf(unproven)}`,
    worse.length > 0 && `does worse than assuming no change for ${listOf(worse)}`,
  ].filter(Boolean);
  return [
    `On ${extentOf(trial)}, over ${span} ${unit === "yr" ? "years" : unit}, ${model.name} ${findings.join(", and ")}.`,
    ...accuracies.map((accuracy) => sentence(accuracy, tolerance)),
  ];
}

export function notesOf({ table, scored, projected, kept, ofCohort }: Trial): string[] {
  const { roles, filled } = table;
  const given = filled
    .filter((at) => at < projected.start.lines.width && roles.of(at) !== "name")
    .map((at) => roles.columns[at].key);
  const ingrowth = scored.flatMap((quantity) => {
    const mean =
      quantity.ingrowth && kept.reduce((sum, pair) => sum + (quantity.ingrowth![pair] || 0), 0) / kept.length;
    return mean === undefined ? [] : `${quantity.column.key} (${withUnit(mean, quantity)})`;
  });
  return [
    "An error is observed minus projected, so a positive bias means that the model is too low. Intervals and tests treat plots, not pairs, as independent.",
    `The model was given these columns of each starting visit: ${given.join(", ")}.`,
    ...(ofCohort
      ? ["Totals are of the starting trees that survived, each standing for as many trees as it did at the start."]
      : []),
    ...(ingrowth.length > 0
      ? [`Ingrowth is left out of ${listOf(ingrowth)}. The amounts are its means for a pair.`]
      : []),
  ];
}

export function cautionsOf({ model }: Trial, accuracies: readonly Accuracy[], dataHash: () => string): string[] {
  const plots = Math.min(...accuracies.map((accuracy) => accuracy.plots));
  const worse = accuracies.filter(({ skill }) => skill < 0).map(({ quantity }) => quantity.column.key);
  return [
    worse.length > 0 &&
      `Skill is below 0 for ${listOf(worse)}: the starting values are nearer the later ones than the model's are.`,
    plots === 1 && "With one plot, there are no standard errors, intervals or tests.",
    plots > 1 && plots < FEWEST_PLOTS && `With only ${count(plots, "plot")}, the intervals are too narrow.`,
    !!model.fitted &&
      model.fitted.dataHash === dataHash() &&
      "The model was fitted to these same measurements, so they flatter it. The fit's cross-validated RMSE is the fairer figure.",
  ].filter((warning) => warning !== false);
}
