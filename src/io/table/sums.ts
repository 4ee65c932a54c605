import type { Cell } from "../../shared/types.js";

/** Running sums, which give away a totals row that has no label. */
export class Sums {
  private readonly sums: Float64Array;
  private rows = 0;

  constructor(width: number) {
    this.sums = new Float64Array(width);
  }

  /** Whether the row lacks the first cell that all before it had, and its numbers are their sums. */
  isTotal(cells: readonly Cell[]): boolean {
    const { sums } = this;
    if (cells[0] === null) {
      const adds = (cell: Cell, i: number): boolean =>
        cell === null || (typeof cell === "number" && Math.abs(cell - sums[i]) <= Math.abs(cell) * 1e-6);
      if (this.rows > 1 && cells.filter(Boolean).length > 1 && cells.every(adds)) return true;
      this.rows = -Infinity;
    }
    this.rows++;
    for (let i = 0; i < cells.length; i++) if (typeof cells[i] === "number") sums[i] += cells[i] as number;
    return false;
  }
}
