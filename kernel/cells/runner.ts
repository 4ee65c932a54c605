// One cell from source to outcome.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Bundle, Cell, Failure, Outcome } from "../calls.js";
import { bundleOf, showsItself } from "./bundle.js";
import { CellSupport, dropAwaits, evaluate } from "./evaluate.js";
import type { Notebook } from "./notebook.js";
import type { Output } from "./output.js";
import { remember } from "./sources.js";
import { describeError, failure, placesOf } from "./traceback.js";

export class Runner {
  /** An interrupt skips `finally` blocks, so `abandon` clears this too. */
  #running?: CellSupport;

  constructor(
    private readonly output: Output,
    private readonly notebook: Notebook,
  ) {}

  async run({ code, count, silent, allowStdin }: Cell): Promise<Outcome> {
    const cell = (this.#running = new CellSupport(remember(code, count)));
    this.output.reset();
    this.notebook.allowStdin = allowStdin;
    let outcome: Outcome;
    try {
      const bundle = await this.#show(cell, silent);
      outcome = { result: bundle && this.output.result(bundle) };
    } catch (error) {
      outcome = { failure: describeError(error, cell) };
    }
    // Node reports unhandled rejections on the next turn, and they belong under this cell.
    await nextTurn();
    if (this.#running !== cell) return {};
    this.#running = undefined;
    return this.output.excess ? { failure: describeError(this.output.excess, cell) } : outcome;
  }

  async evaluate(expression: string): Promise<Outcome> {
    const cell = new CellSupport({ filename: "expression", code: expression, count: 0 });
    try {
      return { result: this.output.result(await bundleOf((await evaluate(cell)).value)) };
    } catch (error) {
      return { failure: describeError(error, cell) };
    }
  }

  abandon(): Failure {
    const cell = this.#running;
    this.#running = undefined;
    this.notebook.pending.clear();
    dropAwaits();
    if (this.output.excess) return describeError(this.output.excess, cell);
    return failure("Interrupted", "The cell was interrupted. Variables are kept.", placesOf(undefined, cell), cell);
  }

  async #show(cell: CellSupport, silent: boolean): Promise<Bundle | undefined> {
    const { value, declared } = await evaluate(cell);
    await Promise.all(this.notebook.pending);
    if (silent || value === undefined || (declared && !showsItself(value))) return undefined;
    return bundleOf(value);
  }
}
