// The columns that a grid shows.
import type { Roles } from "../../../src/shared/roles.js";
import { columnOrder, isFolded, type ColumnOrder } from "../../../src/shared/shown-columns.js";
import type { Format } from "../../../src/shared/types.js";
import { own } from "../../../src/shared/values.js";
import type { GridSheet } from "./sheet.js";

export class ShownColumns {
  /** Whether the user has asked for all of them. That is not written as code. */
  isUnfolded = false;
  readonly plan: ColumnOrder;
  /** A column that has had a value stays, so that it does not vanish under someone who clears it. */
  private readonly filled = new Set<number>();

  constructor(private readonly roles: Roles) {
    this.plan = columnOrder(roles);
  }

  /** By their indexes in the model. */
  indexesFor(sheet: GridSheet, format: Format): number[] {
    for (const column of sheet.filledColumns) this.filled.add(column);
    const { order } = this.plan;
    const shown = order.filter((at) => this.isUnfolded || !this.isAway(at, format));
    return shown.length > 0 ? shown : order.slice(0, 1);
  }

  /** How many are hidden or folded away, or would be if they had not been asked for. */
  countAway(format: Format): number {
    return this.plan.order.filter((at) => this.isAway(at, format)).length;
  }

  isAway(at: number, { hidden }: Format): boolean {
    return own(hidden, this.roles.columns[at].key) ?? isFolded(this.roles, at, this.filled.has(at));
  }
}
