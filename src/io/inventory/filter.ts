// The option `keep` in an inventory, where it matters whether it leaves out whole plots or only some of their trees.
import type { SessionState } from "../../engine/session/state.js";
import { rolesOf } from "../../shared/roles.js";
import { keepTests, type KeptValues } from "../table/keep.js";
import type { Layout } from "../table/layout.js";
import type { Settings } from "../table/options.js";
import { isEmpty, type RawRow, type Source } from "../table/source.js";
import type { Plan } from "./plan.js";

export class InventoryFilter {
  /** On the keys. A plot that fails is not in the inventory. */
  readonly ofPlots: KeptValues[] = [];
  /** On a tree's own values. A plot whose trees all fail counts as zero. */
  readonly ofTrees: KeptValues[] = [];
  /** On columns that only their values can show to be one or the other. */
  readonly open: KeptValues[] = [];

  /** What the open tests did, which shows a plot's value that was written on its first row alone. */
  keptLaterRow = false;
  refusedBlank = false;
  /** For each open test of a column that belongs to the plot, the last value of each block. */
  private readonly carried = new Map<KeptValues, WeakMap<object, unknown>>();

  constructor(state: SessionState, source: Source, layout: Layout, plan: Plan, { keep }: Settings) {
    const roles = rolesOf(state.model, state.active);
    for (const test of keepTests(state, source, layout, keep)) {
      const target = layout.targets[test.at];
      const isKey = plan.keys.some(({ at }) => at === test.at) || plan.samples.includes(test.at);
      const isTrees = test.at === plan.status?.at || (target >= 0 && !roles.belongsToPlot(target));
      (isKey ? this.ofPlots : isTrees ? this.ofTrees : this.open).push(test);
      if ((target >= 0 && !isTrees) || [...plan.facts.values()].includes(test.at))
        this.carried.set(test, new WeakMap());
    }
  }

  /** Whether a row of a block passes the open tests. `isFirst` is for the first row of its sample plot. */
  admits({ cells }: RawRow, block: object, isFirst: boolean): boolean {
    if (this.open.length === 0) return true;
    const failed = this.open.find((test) => {
      const carried = this.carried.get(test);
      if (!isEmpty(cells[test.at])) carried?.set(block, cells[test.at]);
      return !test.passes(carried ? carried.get(block) : cells[test.at]);
    });
    this.keptLaterRow ||= !failed && !isFirst;
    this.refusedBlank ||= !!failed && isEmpty(cells[failed.at]);
    return !failed;
  }

  get all(): KeptValues[] {
    return [...this.ofPlots, ...this.ofTrees, ...this.open];
  }
}

export const passes = (tests: readonly KeptValues[], { cells }: RawRow): boolean =>
  tests.length === 0 || tests.every((test) => test.passes(cells[test.at]));
