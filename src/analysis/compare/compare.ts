// Scenarios side by side: where each ended, why, and how it differs from a baseline.
import type { Stop } from "../../engine/host/protocol.js";
import { checkOptions } from "../../engine/options.js";
import { stopOf } from "../../engine/session/lineage.js";
import { roundDecimal } from "../../shared/decimal.js";
import { CELLS, MEASURE, type Description, type Options } from "../../shared/description.js";
import { count } from "../../shared/text.js";
import type { Column, Row } from "../../shared/types.js";
import { groupBy } from "../../shared/values.js";
import { curvesFigure } from "../charts/curves.js";
import { chartOptions } from "../charts/options.js";
import type { Figure } from "../charts/style.js";
import { declaredRemovals, resultColumn, titleOf, usualColumn } from "../columns.js";
import { curveOf, mainColumn, namesOf, PLOT_OPTIONS, timeColumn, type PlotOptions } from "../plot/plot.js";
import { levelsOf, sheetColumns, type ResultTable } from "../result-table.js";
import { requireWhole } from "../runs/gaps.js";
import { pieceAt, summariesOf } from "../runs/pieces.js";
import type { Run } from "../runs/runs.js";
import { modelsOf, studyOf, type Scenario, type Series } from "../runs/series.js";
import { mapTrajectories, standColumns } from "../runs/trajectory.js";
import { commonColumns, firstOf, namedColumn, requireLikeUnits, share, type Shared } from "../shared-columns.js";
import { baselineOf } from "./baseline.js";

export interface CompareOptions extends PlotOptions {
  columns?: string | readonly string[];
  baseline?: string | Row;
}

const COMPARE_OPTIONS: Options<CompareOptions> = {
  columns: { about: "The columns to compare and chart. Default: all that the models share.", ...MEASURE },
  baseline: { about: "The scenario to measure the others from: its name, or values that were varied.", ...CELLS },
  ...PLOT_OPTIONS,
};

export const COMPARE: Description = {
  parameters: "(scenarios, options?)",
  about: "Sessions side by side: a table of their end states, and a chart of how they got there.",
  example: `const unthinned = planted.grow({ to: { age: 25 } })
const thinned = planted.set({ thinTo: 300 }).grow({ to: { age: 25 } })
compare({ unthinned, thinned }, { columns: ["qmd", "greenWeight"] })`,
  takes: [{}, { options: COMPARE_OPTIONS }],
  gives: "result",
};

export interface Compared {
  /** The factors, what stopped each run, its end values, and their differences from the baseline. */
  readonly sheet: ResultTable;
  readonly factorCount: number;
  readonly valueCount: number;
  readonly baseline: string;
  readonly inBaseline: readonly boolean[];
  readonly models: string;
  readonly warnings: readonly string[];
  figure(): Figure;
}

const STOPPED: Record<Stop, (goal: string) => string> = {
  done: (goal) => `grown ${goal}`,
  reached: (goal) => `reached ${goal.replace(/^(down )?to /, "")}`,
  best: (goal) => `reached ${goal.replace(/^to /, "")}`,
  already: (goal) => `already at ${goal.replace(/^(down )?to /, "")} or beyond`,
  limit: (goal) => `hit the step limit on the way ${goal}`,
  refused: (goal) => `the model refused to go on ${goal}`,
  empty: (goal) => `no rows were left on the way ${goal}`,
};

function whatStopped({ state, ends, grown }: Run): string {
  const stop = stopOf(state, ends.at(-1)!.ids[0]);
  return stop ? STOPPED[stop.stop](stop.goal) : grown ? "selected part-way" : "not grown";
}

function endRows(runs: readonly Run[]): (Row | undefined)[] {
  const rows = new Map<Run, Row | undefined>();
  for (const [state, own] of groupBy(runs, (run) => run.state)) {
    const pieces = own.map(({ ends }) => pieceAt(state, ends.at(-1)!));
    summariesOf(state, pieces).forEach((row, i) => rows.set(own[i], row));
  }
  return runs.map((run) => rows.get(run));
}

/** Each run's last values. A removal column would be blank by then, so it gives the total of all thinnings. */
function endValues(runs: readonly Run[], columns: readonly Shared[], warnings: Set<string>): (number | null)[][] {
  const isRemoval = (shared: Shared): boolean =>
    [...shared].some(([{ model }, { key }]) => [...declaredRemovals(model.views.stand!).values()].includes(key));
  const removals = columns.map(isRemoval);
  const cuts = !removals.includes(true)
    ? []
    : mapTrajectories(runs, (trajectory, i) => {
        requireWhole(trajectory, runs[i], "compare", warnings);
        return trajectory.points.filter(({ cut }) => cut);
      });
  return endRows(runs).map((row, i) =>
    columns.map((shared, c) => {
      const { key, decimals } = shared.get(runs[i].state)!;
      if (!removals[c]) return (row?.[key] ?? null) as number | null;
      return roundDecimal(
        cuts[i].reduce((sum, cut) => sum + Number(cut.row[key]), 0),
        decimals,
      );
    }),
  );
}

function differenceColumn(column: Column): Column {
  const { key, label, lines } = column;
  return { ...column, key: `${key}Difference`, label: `Difference in ${label}`, lines };
}

export function compareScenarios(scenarios: readonly Scenario[], given: unknown): Compared {
  const known = checkOptions(given, COMPARE_OPTIONS, 'compare({ a, b }, { baseline: "a" })');
  const options = chartOptions(known);
  const states = [...new Set(scenarios.map(({ state }) => state))];
  for (const state of states) standColumns(state, "compare");
  const study = studyOf(scenarios);
  const { series, factors } = study;
  const baseline = baselineOf(study, known.baseline);

  const x =
    known.x === undefined
      ? requireLikeUnits(share(states, (state) => timeColumn(state, state.model.views.stand!)))
      : namedColumn(states, known.x);
  const named = namesOf("columns", known.columns)?.map((name) => namedColumn(states, name));
  const { common, reasons } = named ? { common: named, reasons: [] } : commonColumns(states, x);
  const warnings = new Set(reasons.map((reason) => `${reason}, so it is left out.`));
  const candidates = [...new Map([x, ...common].map((shared) => [firstOf(shared), shared])).values()];
  const all = endValues(
    series.map(({ run }) => run),
    candidates,
    warnings,
  );
  // Unless they were asked for, blank columns say nothing, and nor do those that repeat a label.
  const informs = (shared: Shared, c: number): boolean =>
    series.some(({ run }, i) => all[i][c] !== (run.label[firstOf(shared).key] ?? null) && all[i][c] !== null);
  const kept = candidates.flatMap((shared, c) => (named || c === 0 || informs(shared, c) ? c : []));
  const shown = kept.map((c) => candidates[c]);
  const columns = shown.map((shared) => ({
    ...firstOf(shared),
    decimals: Math.max(...[...shared.values()].map(({ decimals }) => decimals)),
  }));
  const values = new Map(series.map((one, i) => [one, kept.map((c) => all[i][c])]));

  const unpaired = series.filter((one) => !baseline.members.has(one) && !baseline.partnerOf(one)).length;
  if (unpaired > 0)
    warnings.add(
      `The baseline has no run of the same stand and labels for ${count(unpaired, "run")}, whose differences are blank.`,
    );
  const differences = (one: Series): (number | null)[] => {
    const base = values.get(baseline.members.has(one) ? one : baseline.partnerOf(one)!);
    return values
      .get(one)!
      .map((value, c) =>
        value === null || !base || base[c] === null ? null : roundDecimal(value - base[c], columns[c].decimals),
      );
  };

  const figure = (): Figure => {
    const firsts = shown.map(firstOf);
    const usual = [usualColumn(firsts, "basalArea"), mainColumn(firsts, firsts[0], "volume", "yield")];
    const ys = named ?? shown.filter((shared) => usual.includes(firstOf(shared)));
    return curvesFigure({
      ...options,
      study,
      x: titleOf(firstOf(x)),
      ys: ys.map((shared) => titleOf(firstOf(shared))),
      curvesOf: (some) =>
        mapTrajectories(
          some.map(({ run }) => run),
          ({ points }, i) => {
            const { state } = some[i].run;
            return curveOf(
              points,
              x.get(state)!,
              ys.map((shared) => shared.get(state)!),
            );
          },
        ),
    });
  };
  return {
    sheet: {
      columns: sheetColumns(factors, [
        resultColumn("stopped", ["Stopped"]),
        ...columns,
        ...columns.map(differenceColumn),
      ]),
      rows: series.map((one) => [
        ...levelsOf(one, factors),
        whatStopped(one.run),
        ...values.get(one)!,
        ...differences(one),
      ]),
    },
    factorCount: factors.length,
    valueCount: columns.length,
    baseline: baseline.name,
    inBaseline: series.map((one) => baseline.members.has(one)),
    models: modelsOf(study),
    warnings: [...warnings],
    figure,
  };
}
