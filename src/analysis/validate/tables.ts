// The tables of a validation.
import { keyOf } from "../../shared/names.js";
import type { Cell, Column } from "../../shared/types.js";
import { titleOf } from "../columns.js";
import { firstOf, lastOf, type Pair } from "../measured/pairs.js";
import type { Scored, Trial } from "../measured/trial.js";
import { tableOf, type Field } from "../report.js";
import { resultColumn, type ResultTable } from "../result-table.js";
import type { Accuracy } from "./accuracy.js";

const DECIMALS = 6;

const text = (key: string, ...lines: string[]): Column => resultColumn(key, lines);
const whole = (key: string, ...lines: string[]): Column => resultColumn(key, lines, 0);
const amount = (key: string, ...lines: string[]): Column => resultColumn(key, lines, DECIMALS);
const fixed = (shownDecimals: number, key: string, ...lines: string[]): Column => ({
  ...amount(key, ...lines),
  shownDecimals,
});
const shown = (isShown: boolean): string => (isShown ? "shown" : "not shown");

export interface Scores {
  readonly accuracy: Accuracy;
  readonly by?: string;
  readonly name?: string;
}

const STATISTICS: Field<Accuracy>[] = [
  [text("unit", "Unit"), ({ quantity }) => quantity.column.unit],
  [whole("n", "n"), ({ n }) => n],
  [whole("plots", "Plots"), ({ plots }) => plots],
  [amount("meanObserved", "Mean", "Observed"), ({ meanObserved }) => meanObserved],
  [amount("bias", "Bias"), ({ bias }) => bias],
  [fixed(1, "biasPercent", "Bias", "(%)"), (it) => it.percent(it.bias)],
  [amount("biasError", "SE of", "Bias"), ({ biasError }) => biasError],
  [amount("biasLow", "Bias", "2.5%"), ({ intervals }) => intervals.bias[0]],
  [amount("biasHigh", "Bias", "97.5%"), ({ intervals }) => intervals.bias[1]],
  [amount("rmse", "RMSE"), ({ rmse }) => rmse],
  [fixed(1, "rmsePercent", "RMSE", "(%)"), (it) => it.percent(it.rmse)],
  [amount("rmseLow", "RMSE", "2.5%"), ({ intervals }) => intervals.rmse[0]],
  [amount("rmseHigh", "RMSE", "97.5%"), ({ intervals }) => intervals.rmse[1]],
  [amount("mae", "MAE"), ({ mae }) => mae],
  [amount("noChangeRmse", "No-Change", "RMSE"), ({ noChangeRmse }) => noChangeRmse],
  [fixed(2, "skill", "Skill"), ({ skill }) => skill],
  [fixed(2, "efficiency", "Efficiency"), ({ efficiency }) => efficiency],
  [fixed(2, "growthEfficiency", "Growth", "Efficiency"), ({ growthEfficiency }) => growthEfficiency],
  [fixed(1, "smallestTolerance", "Smallest", "Tolerance (%)"), ({ smallestTolerance }) => smallestTolerance],
  [resultColumn("equivalenceP", ["Equivalence", "p"], 12), ({ equivalenceP }) => equivalenceP],
  [text("equivalence", "Equivalence", "of Means"), ({ isEquivalent }) => shown(isEquivalent)],
  [fixed(2, "slope", "Slope"), ({ slope }) => slope],
  [amount("slopeError", "SE of", "Slope"), ({ slopeError }) => slopeError],
  [text("slopeEquivalence", "Equivalence", "of Slope"), ({ hasEquivalentSlope }) => shown(hasEquivalentSlope)],
];

/** `grouping` heads the column that names each row's group. */
export function scoresTable(scores: readonly Scores[], grouping?: string): ResultTable {
  const groups: Field<Scores>[] = [
    [text("by", "By"), ({ by }) => by],
    [text("group", grouping ?? ""), ({ name }) => name],
  ];
  return tableOf(scores, [
    [text("column", "Column"), ({ accuracy }) => accuracy.quantity.column.key],
    ...(grouping ? groups : []),
    ...STATISTICS.map(([column, value]): Field<Scores> => [column, ({ accuracy }) => value(accuracy)]),
  ]);
}

function pairFields<Subject>({ time, unit }: Trial, pairOf: (subject: Subject) => Pair): Field<Subject>[] {
  return [
    [text("plot", "Plot"), (subject) => firstOf(pairOf(subject)).plot],
    [amount("from", `From (${time})`), (subject) => firstOf(pairOf(subject)).time],
    [amount("to", `To (${time})`), (subject) => lastOf(pairOf(subject)).time],
    [amount("length", `Length (${unit})`), (subject) => pairOf(subject).length],
  ];
}

function valueFields({ column, start, observed, predicted, ingrowth }: Scored): Field<number>[] {
  const values = Object.entries({
    Start: start,
    Observed: observed,
    Predicted: predicted,
    ...(ingrowth && { Ingrowth: ingrowth }),
  });
  return values.map(([part, own]) => [amount(column.key + part, part, titleOf(column)), (item) => own[item]]);
}

/** The table's other columns, under keys that are still free. */
function withOthers({ table }: Trial, fields: Field<number>[], lineOf: (item: number) => number): Field<number>[] {
  for (const [header, texts] of table.others) {
    const isNumber = texts.every((cell) => cell === "" || String(Number(cell)) === cell);
    const valueOf = (item: number): Cell =>
      !texts[lineOf(item)] ? null : isNumber ? Number(texts[lineOf(item)]) : texts[lineOf(item)];
    if (!fields.some(([{ key }]) => key === keyOf(header)))
      fields.push([(isNumber ? amount : text)(keyOf(header), header), valueOf]);
  }
  return fields;
}

export function pairsTable(trial: Trial): ResultTable {
  const { pairs, kept, projected, scored, unit, table } = trial;
  const fields: Field<number>[] = [
    ...pairFields(trial, (pair: number) => pairs[pair]),
    [amount("projectedLength", `Projected Length (${unit})`), (pair) => projected.lengths[pair]],
    ...scored.filter(({ lines }) => !lines).flatMap(valueFields),
  ];
  // A value that differs among a plot's trees is not the plot's.
  const isOfPlots = (texts: readonly string[]): boolean =>
    pairs
      .map(firstOf)
      .every(({ from, to }) => texts.slice(from, to).every((cell) => cell === "" || cell === texts[from]));
  const others = new Map([...table.others].filter(([, texts]) => table.view === "stand" || isOfPlots(texts)));
  return tableOf(
    kept,
    withOthers({ ...trial, table: { ...table, others } }, fields, (pair) => firstOf(pairs[pair]).from),
  );
}

export function treesTable(trial: Trial): ResultTable {
  const sizes = trial.scored.filter(({ lines }) => lines);
  const { pairs = new Int32Array(0), lines } = sizes[0] ?? {};
  const fields: Field<number>[] = [
    ...pairFields(trial, (item: number) => trial.pairs[pairs[item]]),
    [text("tree", "Tree"), (item) => trial.table.trees![lines![item]]],
    ...sizes.flatMap(valueFields),
  ];
  const items = [...pairs.keys()].filter((item) => !trial.projected.causes.has(pairs[item]));
  return tableOf(
    items,
    withOthers(trial, fields, (item) => lines![item]),
  );
}

export function skippedTable(trial: Trial): ResultTable {
  type Subject = Trial["skipped"][number];
  return tableOf(trial.skipped, [
    ...pairFields(trial, ({ pair }: Subject) => pair),
    [text("cause", "Cause"), ({ cause }) => cause],
  ]);
}
