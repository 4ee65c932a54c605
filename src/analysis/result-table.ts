// A result as a plain table.
import type { Cell, Column } from "../shared/types.js";
import type { Factor, Series } from "./runs/series.js";

export interface ResultTable {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly (Cell | boolean)[])[];
}

export function levelsOf({ levels }: Series, factors: readonly Factor[]): Cell[] {
  return factors.map((factor) => levels.get(factor) ?? null);
}

/** The factors' columns and then the results'. A factor gives way to a result of its name: `variedTrees`, `trees`. */
export function sheetColumns(factors: readonly Factor[], results: readonly Column[]): Column[] {
  const taken = new Set<string>();
  const distinct = (column: Column): Column => {
    let { key } = column;
    for (let n = 2; taken.has(key); n++) key = `${column.key}${n}`;
    taken.add(key);
    return { ...column, key };
  };
  const own = results.map(distinct);
  const leading = factors.map(({ column, kind }) => {
    if (kind !== "label" || !taken.has(column.key)) return distinct(column);
    const key = `varied${column.key[0].toUpperCase()}${column.key.slice(1)}`;
    return distinct({ ...column, key, label: `Varied ${column.label}`, lines: ["Varied", ...column.lines] });
  });
  return [...leading, ...own];
}
