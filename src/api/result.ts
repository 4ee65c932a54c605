// The results of analyses: they have rows, can be written, and show as a table and a chart.
import { titleOf } from "../analysis/columns.js";
import type { Analysis, ResultTable } from "../analysis/result-table.js";
import { resultBundle, resultText } from "../display/result.js";
import { GystError } from "../engine/errors.js";
import { requireHeap } from "../engine/limits.js";
import { writeTable } from "../io/write/table.js";
import { count } from "../shared/text.js";
import type { Cell, Column } from "../shared/types.js";
import { Chart } from "./chart.js";
import { DISPLAY, INSPECT } from "./show.js";

export type ResultRow = Readonly<Record<string, Cell | boolean>>;

/** Some rows of a table as objects, if they fit in memory. */
export function rowObjects(table: ResultTable, rows: ArrayLike<number> | undefined, remedy: string): ResultRow[] {
  const { columns } = table;
  const { length } = rows ?? table;
  requireHeap(length * (32 + 20 * columns.length), `${count(length, "row")} as objects`, remedy);
  // Adding many keys one by one would give each row a hash table of its own; a copy shares the blank row's shape.
  const blank: Record<string, Cell | boolean> = Object.fromEntries(columns.map(({ key }) => [key, null]));
  return Array.from({ length }, (_, i) => {
    const row = { ...blank };
    columns.forEach(({ key }, column) => (row[key] = table.cell(rows ? rows[i] : i, column)));
    return Object.freeze(row);
  });
}

/** A table of results, with its chart. */
export class Result {
  readonly #analysis: Analysis;
  #rows?: ResultRow[];
  #chart?: Chart;

  /** @internal */
  constructor(analysis: Analysis) {
    this.#analysis = analysis;
  }

  /** The table's rows by column key. They are read-only, and are made when they are first asked for. */
  get rows(): ResultRow[] {
    return (this.#rows ??= rowObjects(this.#analysis.table, undefined, "Use write to put them in a file.")).slice();
  }

  /** The table's columns. */
  get columns(): Column[] {
    return structuredClone(this.#analysis.table.columns) as Column[];
  }

  /** What was left out, or may mislead. */
  get warnings(): string[] {
    return [...this.#analysis.warnings];
  }

  /** The chart by itself: `result.chart.save("figure.svg")`. */
  get chart(): Chart {
    return (this.#chart ??= new Chart(this.#analysis.figure()));
  }

  /** Writes every row to a CSV, TSV or Excel file: `write("results.xlsx")`. */
  write(path: string): void {
    const { table } = this.#analysis;
    const cell = (row: number, column: number): Cell => {
      const value = table.cell(row, column);
      return typeof value !== "boolean" ? value : value ? "yes" : null;
    };
    const columns = table.columns.map((column) => ({ ...column, label: titleOf(column) }));
    writeTable(path, { columns, length: table.length, cell });
  }

  /** Two outputs, since a notebook would show only the table of a bundle that held both. */
  [DISPLAY](): Record<string, unknown>[] {
    try {
      return [resultBundle(this.#analysis), this.chart[DISPLAY]()];
    } catch (error) {
      // The table is worth having even when there is nothing to draw.
      if (!(error instanceof GystError)) throw error;
      return [resultBundle({ ...this.#analysis, warnings: [...this.warnings, error.message] })];
    }
  }

  [INSPECT](): string {
    return resultText(this.#analysis);
  }
}
