// Scenarios side by side: where each ended, why, and how it differs from a baseline.
import type { Stop } from "../../engine/host/protocol.js";
import { checkOptions } from "../../engine/options.js";
import { withProgress } from "../../engine/progress.js";
import { stepOf, stopOf } from "../../engine/session/lineage.js";
import type { SessionState } from "../../engine/session/state.js";
import { segmentCell } from "../../engine/store/view.js";
import { roundDecimal } from "../../shared/decimal.js";
import { CELLS, MEASURE, type Description, type Options } from "../../shared/description.js";
import { rolesOf } from "../../shared/roles.js";
import { count } from "../../shared/text.js";
import type { Cell, Column, Row } from "../../shared/types.js";
import { ownValue } from "../../shared/values.js";
import { curvesFigure } from "../charts/curves.js";
import { chartOptions } from "../charts/options.js";
import type { Figure } from "../charts/style.js";
import { mainColumn, measureWords, namesOf, standRoles, timeColumn, titleOf } from "../columns.js";
import { curvesOf, PLOT_OPTIONS, type PlotOptions } from "../plot/plot.js";
import { resultColumn, type Analysis, type Section } from "../result-table.js";
import { Cautions } from "../runs/cautions.js";
import { eachCourse, usualReading } from "../runs/course.js";
import { factorTable } from "../runs/factor-table.js";
import { summariesOf } from "../runs/model-calls.js";
import type { Reading } from "../runs/operations.js";
import type { Run } from "../runs/runs.js";
import { modelsOf, studyOf, type Scenario, type Study } from "../runs/series.js";
import { commonColumns, firstOf, requireLikeUnits, share, sharedColumn, type Shared } from "../shared-columns.js";
import { compareAnswer } from "./answer.js";
import { baselineOf } from "./baseline.js";

export interface CompareOptions extends PlotOptions {
  columns?: string | readonly string[];
  baseline?: string | Row;
}

const COMPARE_OPTIONS: Options<CompareOptions> = {
  columns: { about: "The columns to compare and chart. Default: all that the models share.", ...MEASURE },
  baseline: {
    about: "The scenario to measure the others from: its name, a regime's, or values that were varied.",
    ...CELLS,
  },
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

const STOPPED: Record<Stop, (goal: string) => string> = {
  done: (goal) => `grown ${goal}`,
  reached: (goal) => `reached ${goal.replace(/^(down )?to /, "")}`,
  best: (goal) => `reached ${goal.replace(/^to /, "")}`,
  already: (goal) => `already at ${goal.replace(/^(down )?to /, "")} or beyond`,
  limit: (goal) => `hit the step limit on the way ${goal}`,
  refused: (goal) => `the model refused to go on ${goal}`,
  empty: (goal) => `no rows were left on the way ${goal}`,
};

function whatStopped({ state, selected, ends, grown }: Run): string {
  const id = selected.oldestId(ends.at(-1)!);
  const stop = stopOf(state, id);
  if (stop) return STOPPED[stop.stop](stop.goal);
  return !grown ? "not grown" : stepOf(state, id).action === "read" ? "read from a file" : "selected part-way";
}

const RUNS_AT_ONCE = 4096;
/** Among this many runs, it is quick to find out whether all stopped for one reason. */
const MOST_STOPS_READ = 1000;

/** Each column's last value in each run, with NaN for a blank. A removal would be blank by then, so it is the run's total. */
function endValues(study: Study, columns: readonly Shared[], x: Shared, cautions: Cautions): Float64Array[] {
  const runs = study.series.map(({ run }) => run);
  const values = columns.map(() => new Float64Array(runs.length));
  const indexes = new Map(
    [...x.keys()].map((state) => [
      state,
      columns.map((shared) => state.model.views.stand!.indexOf(shared.get(state)!)),
    ]),
  );
  withProgress("Comparing runs", runs.length, (report) => {
    for (let done = 0; done < runs.length; report(done)) {
      const { state } = runs[done];
      const batch = runs.slice(done, done + RUNS_AT_ONCE);
      const others = batch.findIndex((run) => run.state !== state);
      const pieces = batch
        .slice(0, others < 0 ? undefined : others)
        .map(({ selected, ends }) => selected.pieceOf(ends.at(-1)!));
      for (const stand of summariesOf(state, pieces)) {
        indexes
          .get(state)!
          .forEach((at, c) => (values[c][done] = Number((stand && segmentCell(stand.segments[0], 0, at)) ?? NaN)));
        done++;
      }
    }
  });

  const removals = columns.flatMap((_, c) =>
    [...indexes].some(([{ model }, at]) => rolesOf(model, "stand").of(at[c]) === "removal") ? c : [],
  );
  const readingOf = (state: SessionState): Reading => usualReading(state, timeColumn(state, x.get(state)));
  eachCourse(
    removals.length > 0 ? runs : [],
    { readingOf, sides: () => false, doing: "Adding up cuts" },
    (course, i) => {
      cautions.checkWhole(course, i, "compare");
      for (const c of removals) {
        const { key, decimals } = columns[c].get(course.run.state)!;
        values[c][i] = roundDecimal(
          course.points.reduce((sum, { cut }) => sum + Number(ownValue(cut?.removals, key) ?? 0), 0),
          decimals,
        );
      }
    },
  );
  return values;
}

function differenceColumn(column: Column): Column {
  const { key, label, lines } = column;
  return { ...column, key: `${key}Difference`, label: `Difference in ${label}`, lines };
}

export function compareScenarios(scenarios: readonly Scenario[], given: unknown): Analysis {
  const options = checkOptions(given, COMPARE_OPTIONS, 'compare({ a, b }, { baseline: "a" })');
  const states = [...new Set(scenarios.map(({ state }) => state))];
  const [roles] = states.map((state) => standRoles(state, "compare"));
  const x =
    options.x === undefined
      ? requireLikeUnits(share(states, (state) => timeColumn(state)))
      : sharedColumn(states, options.x);
  const named = namesOf("columns", options.columns)?.map((name) => sharedColumn(states, name));
  const { common, reasons } = named ? { common: named, reasons: [] } : commonColumns(states, x);
  const study = studyOf(scenarios);
  const { series } = study;
  const baseline = baselineOf(study, options.baseline);
  const cautions = new Cautions(study).checkEnds();

  const candidates = [...new Map([x, ...common].map((shared) => [firstOf(shared), shared])).values()];
  const all = endValues(study, candidates, x, cautions);
  // Unless they were asked for, blank columns say nothing, and nor do those that repeat a label.
  const informs = (shared: Shared, c: number): boolean =>
    series.some(({ run }, i) => all[c][i] !== run.label[firstOf(shared).key] && !Number.isNaN(all[c][i]));
  const kept = candidates.flatMap((shared, c) => (named || c === 0 || informs(shared, c) ? c : []));
  const [shown, values] = [kept.map((c) => candidates[c]), kept.map((c) => all[c])];
  const columns = shown.map((shared) => ({
    ...firstOf(shared),
    decimals: Math.max(...[...shared.values()].map(({ decimals }) => decimals)),
  }));

  const partners = Int32Array.from(series, (_, i) => (baseline.members.has(i) ? i : baseline.partnerOf(i)));
  const unpaired = partners.filter((partner) => partner < 0).length;
  const cell = (row: number, column: number): Cell => {
    if (column === 0) return whatStopped(series[row].run);
    const c = (column - 1) % columns.length;
    const value = column <= columns.length ? values[c][row] : values[c][row] - values[c][partners[row]];
    return Number.isNaN(value) ? null : column <= columns.length ? value : roundDecimal(value, columns[c].decimals);
  };
  const results = [resultColumn("stopped", ["Stopped"]), ...columns, ...columns.map(differenceColumn)];
  const table = factorTable(study, { columns: results, length: series.length, cell }, (row) => series[row]);

  const { naming, firstResult } = table;
  const rows = Uint32Array.from(series.keys());
  const others = rows.filter((row) => !baseline.members.has(row));
  // What was not asked for is shown only where it tells the reader something. The rows have it all.
  const worthShowing = [...columns.keys()].filter((c) => named || !columns[c].folded);
  const isFixed = (c: number): boolean =>
    (c === 0 || (!named && ["siteIndex", "year"].includes(columns[c].role!))) &&
    others.every((row) => !cell(row, columns.length + 1 + c));
  const differing = worthShowing.filter((c) => columns.length === 1 || !isFixed(c));
  const stops = new Set(Array.from(rows.subarray(0, MOST_STOPS_READ), (row) => cell(row, 0)));
  const stop = stops.size === 1 && rows.length <= MOST_STOPS_READ ? [...stops][0] : undefined;
  const isEndSaid = String(stop).endsWith(` ${values[0][0]}`) && values[0].every((end) => end === values[0][0]);
  const ends = worthShowing.filter((c) => others.length === 0 || differing.includes(c) || (c === 0 && !isEndSaid));
  const sections: Section[] = [
    {
      heading: "End states",
      note: `${modelsOf(study)}${stop ? `. ${rows.length > 1 ? "All runs" : "The run"}: ${stop}` : ""}`,
      rows,
      naming,
      columns: [...naming, ...(stop ? [] : [firstResult]), ...ends.map((c) => firstResult + 1 + c)],
    },
    {
      heading: `Differences from ${baseline.name}`,
      rows: others,
      naming,
      columns: [...naming, ...differing.map((c) => firstResult + 1 + columns.length + c)],
      signed: true,
    },
  ];
  const answer = (): string[] => {
    const measured = shown.map(firstOf);
    const c = measured.indexOf(named ? firstOf(named[0]) : mainColumn(roles, measured.slice(1), "product")!);
    if (c < 0) return [];
    return compareAnswer({
      study,
      column: columns[c],
      isStanding: roles.of(roles.columns.indexOf(measured[c])) === "product",
      valueOf: (run) => values[c][run],
      whenOf: (run) => `${columns[0].role === "year" ? "in" : "at"} ${measureWords(columns[0])} ${values[0][run]}`,
      baselineOf: (run) => partners[run],
    });
  };
  const figure = (): Figure => {
    const measured = shown.slice(1).map(firstOf);
    const usual = [roles.column("basalArea"), mainColumn(roles, measured, "product") ?? firstOf(x)];
    const ys = named ?? shown.filter((shared) => usual.includes(firstOf(shared)));
    return curvesFigure({
      ...chartOptions(options),
      study,
      x: titleOf(firstOf(x)),
      ys: ys.map((shared) => titleOf(firstOf(shared))),
      curvesOf: (some) => curvesOf(some, (state) => [x, ...ys].map((shared) => shared.get(state)!)),
    });
  };
  const warnings = [...reasons.map((reason) => `${reason}, so it is left out.`), ...cautions.warnings()];
  if (unpaired > 0) {
    warnings.push(
      `The baseline has no run of the same stand and labels for ${count(unpaired, "run")}, whose differences are blank.`,
    );
  }
  return { table, sections: sections.filter((section) => section.rows.length > 0), warnings, answer, figure };
}
