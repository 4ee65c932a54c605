// A table of results whose rows are told apart by the factors of a study.
import { prefixedKey } from "../../engine/session/labels.js";
import type { Column } from "../../shared/types.js";
import type { ResultTable } from "../result-table.js";
import type { Factor, Series, Study } from "./series.js";

export interface FactorTable extends ResultTable {
  /** The index of the first of the results' own columns. */
  readonly firstResult: number;
  /** The columns that name a row for a reader. */
  readonly naming: readonly number[];
}

export function variedColumn(column: Column): Column {
  return {
    ...column,
    key: prefixedKey("varied", column.key),
    label: `Varied ${column.label}`,
    lines: ["Varied", ...column.lines],
  };
}

/**
 * The factors' columns and then the results'. A factor gives way to a result of its name: `variedTrees`, `trees`. A
 * regime that nobody named comes last, so that the columns before it keep their places in a written file.
 */
export function factorTable(study: Study, results: ResultTable, seriesOf: (row: number) => Series): FactorTable {
  const taken = new Set<string>();
  const distinct = (column: Column): Column => {
    let { key } = column;
    for (let n = 2; taken.has(key); n++) key = `${column.key}${n}`;
    taken.add(key);
    return { ...column, key };
  };
  const own = results.columns.map(distinct);
  const describe = ({ column, kind }: Factor): Column =>
    distinct(kind === "label" && taken.has(column.key) ? variedColumn(column) : column);
  const isLast = ({ kind }: Factor): boolean => kind === "regime" && !study.named;
  const [leading, trailing] = [study.listed.filter((factor) => !isLast(factor)), study.listed.filter(isLast)];
  const factors = [...leading, ...own.map(() => undefined), ...trailing];
  return {
    columns: [...leading.map(describe), ...own, ...trailing.map(describe)],
    length: results.length,
    firstResult: leading.length,
    naming: study.factors.map((factor) => factors.indexOf(factor)),
    cell(row, column) {
      const factor = factors[column];
      return factor ? (seriesOf(row).levels.get(factor) ?? null) : results.cell(row, column - leading.length);
    },
  };
}
