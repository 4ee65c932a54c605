// Means over the plots of each sample, with their standard errors and totals.
import type { SessionState } from "../../engine/session/state.js";
import { withoutUnit } from "../../shared/names.js";
import type { Cell, Column } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { resultColumn, type ResultColumn, type ResultTable } from "../result-table.js";
import { variedColumn } from "../runs/factor-table.js";
import { compareLevels, samplePlotOf, weightOf, type Sample, type Visit } from "./samples.js";
import { basalAreaConstant, columnFor, type Tally } from "./tally.js";

/** A sample plot's weight, and the weighted sums of one group's amounts over its blocks. */
interface PlotSums {
  readonly weight: number;
  readonly sums: readonly number[];
}

interface GroupSums {
  readonly levels: readonly Cell[];
  readonly plots: PlotSums[];
}

/** The number of a sample's plots, and the sums of their weights and of the squares of those. */
interface Weights {
  readonly plots: number;
  readonly sum: number;
  readonly squares: number;
}

/**
 * The ratio of an amount's sum to the sum of the weights, and its standard error. Plots that are not listed have none of
 * the amount. With whole plots alone, these are the usual mean and its standard error.
 */
function estimate(listed: readonly PlotSums[], all: Weights, at: number): [mean: number, error: number] {
  const mean = listed.reduce((total, { sums }) => total + sums[at], 0) / all.sum;
  const unlisted = Math.max(0, all.squares - listed.reduce((total, { weight }) => total + weight ** 2, 0));
  const squares = listed.reduce(
    (total, { weight, sums }) => total + (sums[at] - weight * mean) ** 2,
    unlisted * mean ** 2,
  );
  return [mean, all.plots > 1 ? Math.sqrt(squares / (all.plots - 1) / all.plots) * (all.plots / all.sum) : NaN];
}

/** A sample's groups, each with its sums on the plots that have it, and the weights of all the plots. */
function sumsOf(visits: readonly Visit[], tally: Tally): { groups: GroupSums[]; weights: Weights } {
  const groups = new Map<string, GroupSums>();
  const weights = { plots: 0, sum: 0, squares: 0 };
  for (const parts of groupBy(visits, samplePlotOf).values()) {
    const weight = parts.reduce((total, part) => total + weightOf(part), 0);
    weights.plots++;
    weights.sum += weight;
    weights.squares += weight ** 2;
    const found = parts.flatMap((part) => tally.groups[part.unit].map((group) => ({ group, share: weightOf(part) })));
    for (const [key, same] of groupBy(found, ({ group }) => JSON.stringify(group.levels))) {
      if (!groups.has(key)) groups.set(key, { levels: same[0].group.levels, plots: [] });
      const sums = tally.columns.map((_, at) =>
        same.reduce((total, { group, share }) => total + share * group.amounts[at], 0),
      );
      groups.get(key)!.plots.push({ weight, sums });
    }
  }
  return { groups: [...groups.values()], weights };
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
  const rows = samples.flatMap(({ levels, visits, part }) => {
    const { groups, weights } = sumsOf(visits, tally);
    return (
      groups
        // An empty plot counts among the plots, but its one blank row is no group.
        .filter((group) => group.levels.length === 0 || group.plots.some(({ sums }) => sums[trees] !== 0))
        .sort((a, b) => compareLevels(a.levels, b.levels))
        .map((group) => ({
          levels: [...levels, ...group.levels],
          plots: weights.plots,
          part,
          estimates: tally.columns.map((_, at) => estimate(group.plots, weights, at)),
        }))
    );
  });

  type Entry = [ResultColumn, (row: (typeof rows)[number]) => Cell];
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
    return [
      {
        ...derived(column, "Total", /^total\b/i.test(column.label) ? "Sum of" : "Total", lines),
        shownDecimals: 0,
        grouped: true,
      },
      (row) => row.estimates[at][0] * area! * row.part,
    ];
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
