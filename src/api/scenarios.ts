// compare() and economics(): results that have rows, can be written, and show as a table and a chart.
import type { Figure } from "../analysis/charts/style.js";
import { titleOf } from "../analysis/columns.js";
import { compareScenarios, type CompareOptions } from "../analysis/compare/compare.js";
import { appraise } from "../analysis/economics/economics.js";
import type { EconomicsOptions } from "../analysis/economics/terms.js";
import type { ResultTable } from "../analysis/result-table.js";
import type { Scenario } from "../analysis/runs/series.js";
import { GystError } from "../engine/errors.js";
import { viewPhrase } from "../engine/session/state.js";
import { writeTable } from "../io/write/table.js";
import { quote } from "../shared/text.js";
import type { Cell, Column } from "../shared/types.js";
import { isRecord } from "../shared/values.js";
import { Chart } from "./chart.js";
import { appraisalReport, comparisonReport, reportBundle, reportText, type Presentation } from "./result-tables.js";
import { stateOf, type Session } from "./session.js";
import { DISPLAY, INSPECT } from "./show.js";

/** Sessions by name, or one session by itself. */
export type Scenarios = Session | Readonly<Record<string, Session>>;

export type ResultRow = Readonly<Record<string, Cell | boolean>>;

/** A table of results, with its chart. */
export class Result {
  readonly #sheet: ResultTable;
  readonly #report: Presentation;
  readonly #figure: () => Figure;
  #rows?: ResultRow[];
  #chart?: Chart;

  /** @internal */
  constructor({ sheet, figure }: { sheet: ResultTable; figure: () => Figure }, report: Presentation) {
    this.#sheet = sheet;
    this.#report = report;
    this.#figure = figure;
  }

  /** The table's rows by column key. The rows are read-only. */
  get rows(): ResultRow[] {
    const { columns, rows } = this.#sheet;
    this.#rows ??= rows.map((cells) => Object.freeze(Object.fromEntries(columns.map(({ key }, i) => [key, cells[i]]))));
    return this.#rows.slice();
  }

  /** The table's columns. */
  get columns(): Column[] {
    return structuredClone(this.#sheet.columns) as Column[];
  }

  /** What was left out, or may mislead. */
  get warnings(): string[] {
    return [...this.#report.warnings];
  }

  /** The chart by itself: `result.chart.save("figure.svg")`. */
  get chart(): Chart {
    return (this.#chart ??= new Chart(this.#figure()));
  }

  /** Writes every row to a CSV, TSV or Excel file: `write("results.xlsx")`. */
  write(path: string): void {
    const { columns, rows } = this.#sheet;
    writeTable(
      path,
      columns.map((column) => ({ ...column, label: titleOf(column) })),
      rows.map((cells) => cells.map((cell) => (typeof cell !== "boolean" ? cell : cell ? "yes" : null))),
    );
  }

  /** Two outputs, since a notebook would show only the table of a bundle that held both. */
  [DISPLAY](): Record<string, unknown>[] {
    try {
      return [reportBundle(this.#report), this.chart[DISPLAY]()];
    } catch (error) {
      // The table is worth having even when there is nothing to draw.
      if (!(error instanceof GystError)) throw error;
      return [reportBundle({ ...this.#report, warnings: [...this.warnings, error.message] })];
    }
  }

  [INSPECT](): string {
    return reportText(this.#report);
  }
}

/** The value of each run at each rotation age. */
export class Appraisal extends Result {
  /** The row of each run's best age. */
  get best(): ResultRow[] {
    return this.rows.filter((row) => row.best);
  }
}

function scenariosOf(given: unknown, example: string): Scenario[] {
  const call = example.split("(")[0];
  const alone = stateOf(given);
  const entries = alone ? [[undefined, given] as const] : isRecord(given) ? Object.entries(given) : [];
  if (entries.length === 0) {
    const found = given === undefined || isRecord(given) ? "no sessions" : quote(given);
    throw new GystError(`${call} was given ${found}. Write it like ${example}.`);
  }
  return entries.map(([name, value]) => {
    const state = stateOf(value);
    if (!state)
      throw new GystError(`The scenario ${quote(name)} is ${quote(value)}, not a session. Write it like ${example}.`);
    if (state.selection[state.active].length > 0) return { name, state };
    const whose = name === undefined ? "" : ` in the scenario ${quote(name)}`;
    throw new GystError(
      `${call} works on selected rows, and none are selected in ${viewPhrase(state)}${whose}. Enter or select some first.`,
    );
  });
}

/** Scenarios side by side, as end states and trajectories: `compare({ unthinned, thinned }, { columns: ["qmd"] })`. */
export function compare(scenarios: Scenarios, options?: CompareOptions): Result {
  if (stateOf(options))
    throw new GystError("compare takes its scenarios in one object. Write it like compare({ a, b }).");
  const compared = compareScenarios(scenariosOf(scenarios, "compare({ unthinned, thinned })"), options);
  return new Result(compared, comparisonReport(compared));
}

/**
 * Net present value, land expectation value and equivalent annual income at each rotation age:
 * `economics(grown, { prices: { volume: 30 }, costs: { 0: 300, annual: 8 }, rate: 0.05 })`.
 */
export function economics(scenarios: Scenarios, options: EconomicsOptions): Appraisal {
  const appraised = appraise(scenariosOf(scenarios, "economics(grown, { prices, costs, rate })"), options);
  return new Appraisal(appraised, appraisalReport(appraised));
}
