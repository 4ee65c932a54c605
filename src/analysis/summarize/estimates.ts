// Means over the plots of each sample, with their standard errors and totals.
import type { SessionState } from "../../engine/session/state.js";
import { withoutUnit } from "../../shared/names.js";
import type { Cell, Column } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { resultColumn, type ResultTable } from "../result-table.js";
import { variedColumn } from "../runs/factor-table.js";
import { compareLevels, type Sample } from "./samples.js";
import { basalAreaConstant, columnFor, type Tally } from "./tally.js";

/** The mean of each amount over `plots`, of which those that are not listed have none, and its standard error. */
function estimate(listed: readonly (readonly number[])[], plots: number, at: number): [mean: number, error: number] {
  const mean = listed.reduce((sum, amounts) => sum + amounts[at], 0) / plots;
  const squares = listed.reduce((sum, amounts) => sum + (amounts[at] - mean) ** 2, (plots - listed.length) * mean ** 2);
  return [mean, Math.sqrt(squares / (plots - 1) / plots)];
}

export function tableOf(
  state: SessionState,
  keys: readonly Column[],
  samples: readonly Sample[],
  tally: Tally,
  area?: number,
): ResultTable {
  const [trees, basalArea] = (["trees", "basalArea"] as const).map((role) =>
    tally.columns.indexOf(columnFor(state, role)!),
  );
  const diameter = columnFor(state, "qmd") ?? columnFor(state, "dbh");
  const constant = trees < 0 || basalArea < 0 ? NaN : basalAreaConstant(diameter, tally.columns[basalArea]);
  const rows = samples.flatMap(({ levels, visits }) => {
    const groups = groupBy(
      visits.flatMap(({ unit }) => tally.groups[unit]),
      (group) => JSON.stringify(group.levels),
    );
    return (
      [...groups.values()]
        // An empty plot counts among the plots, but its one blank row is no group.
        .filter((same) => same[0].levels.length === 0 || same.some(({ amounts }) => amounts[trees] !== 0))
        .sort((a, b) => compareLevels(a[0].levels, b[0].levels))
        .map((same) => ({
          levels: [...levels, ...same[0].levels],
          plots: visits.length,
          estimates: tally.columns.map((_, at) =>
            estimate(
              same.map(({ amounts }) => amounts),
              visits.length,
              at,
            ),
          ),
        }))
    );
  });

  type Entry = [Column, (row: (typeof rows)[number]) => Cell];
  const derived = (column: Column, suffix: string, word: string, lines = column.lines): Column => ({
    ...resultColumn(column.key + suffix, [word, ...lines], column.decimals),
    shownDecimals: column.shownDecimals,
  });
  const known = tally.columns.flatMap((column, at) =>
    rows.some(({ estimates }) => Number.isFinite(estimates[at][0])) ? [{ column, at }] : [],
  );
  const means = known.map(({ column, at }): Entry => [
    { ...column, type: "float", decimals: Math.max(column.decimals, 2) },
    (row) => row.estimates[at][0],
  ]);
  if (Number.isFinite(constant) && known.some(({ at }) => at === basalArea)) {
    const qmd = { ...resultColumn("qmd", ["QMD", `(${diameter!.unit})`], 3), unit: diameter!.unit, shownDecimals: 1 };
    means.splice(2, 0, [qmd, ({ estimates }) => Math.sqrt(estimates[basalArea][0] / estimates[trees][0] / constant)]);
  }
  const errors = known.map(({ column, at }): Entry => [
    { ...derived(column, "Error", "SE of"), decimals: Math.max(column.decimals, 2) },
    (row) => row.estimates[at][1],
  ]);
  const totals = known.map(({ column, at }): Entry => {
    const lines = [
      withoutUnit(column.label),
      ...(column.unit ? [`(${column.unit.replace(/\s*(\/|\bper\b).*$/, "")})`] : []),
    ];
    return [{ ...derived(column, "Total", "Total", lines), shownDecimals: 0 }, (row) => row.estimates[at][0] * area!];
  });
  const results: Entry[] = [
    ...means,
    ...(rows.some(({ plots }) => plots > 1)
      ? [[resultColumn("plots", ["Plots"], 0), ({ plots }) => plots] as Entry, ...errors]
      : []),
    ...(area ? totals : []),
  ];
  const isTaken = ({ key }: Column): boolean => results.some(([column]) => column.key === key);
  return {
    columns: [
      ...keys.map((column) => (isTaken(column) ? variedColumn(column) : column)),
      ...results.map(([column]) => column),
    ],
    length: rows.length,
    cell(row, column) {
      if (column < keys.length) return rows[row].levels[column];
      const value = results[column - keys.length][1](rows[row]);
      return Number.isFinite(value) ? value : null;
    },
  };
}
