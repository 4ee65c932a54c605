// One cell from source to outcome.
import { setImmediate as nextTurn } from "node:timers/promises";
import { interruptModels } from "../../src/engine/host/client.js";
import { abandonWrites } from "../../src/io/output.js";
import { count, messageOf } from "../../src/shared/text.js";
import type { Bundle, Cell, Failure, Outcome } from "../calls.js";
import { startCell } from "../grid/registry.js";
import { showFailure, takeWarnings } from "../grid/show.js";
import { log } from "../log.js";
import { bundlesOf, showsItself } from "./bundle.js";
import { CellSupport, dropAwaits, evaluate } from "./evaluate.js";
import type { Notebook } from "./notebook.js";
import type { Output } from "./output.js";
import { forgetHalfLoadedModules } from "./process.js";
import { remember } from "./sources.js";
import { describeError, failure, placesOf } from "./traceback.js";

const MAX_WARNINGS = 20;

export class Runner {
  /** An interrupt skips `finally` blocks, so `abandon` clears this too. */
  #running?: CellSupport;

  constructor(
    private readonly output: Output,
    private readonly notebook: Notebook,
  ) {}

  async run({ code, count, silent, allowStdin, metadata }: Cell): Promise<Outcome> {
    const cell = (this.#running = new CellSupport(remember(code, count)));
    this.output.reset();
    this.notebook.allowStdin = allowStdin;
    if (!silent) startCell(metadata);
    let outcome: Outcome;
    try {
      const bundle = await this.#show(cell, silent);
      outcome = { result: bundle && this.output.result(bundle) };
    } catch (error) {
      outcome = { failure: describeError(error, cell) };
      if (!silent) this.#showForMending(error, cell);
    }
    this.#printWarnings();
    // Node reports unhandled rejections on the next turn, and they belong under this cell.
    await nextTurn();
    if (this.#running !== cell) return {};
    this.#running = undefined;
    return this.output.excess ? { failure: describeError(this.output.excess, cell) } : outcome;
  }

  async evaluate(expression: string): Promise<Outcome> {
    const cell = new CellSupport({ filename: "expression", code: expression, count: 0 });
    try {
      const [bundle] = await bundlesOf((await evaluate(cell)).value);
      return { result: this.output.result(bundle) };
    } catch (error) {
      return { failure: describeError(error, cell) };
    }
  }

  abandon(): Failure {
    const cell = this.#running;
    this.#running = undefined;
    this.notebook.pending.clear();
    dropAwaits();
    forgetHalfLoadedModules();
    abandonWrites();
    const where = interruptModels() ?? "The cell was interrupted.";
    this.#printWarnings();
    const { excess } = this.output;
    // A timer that a finished cell left behind has no error to end in.
    if (excess && !cell) this.output.report({ kind: "stream", name: "stderr", text: `${excess.message}\n` });
    if (excess) return describeError(excess, cell);
    return failure("Interrupted", `${where} Variables are kept.`, placesOf(undefined, cell), cell);
  }

  /** Runs the cell. Of its value's outputs, displays all but the last, which it returns. */
  async #show(cell: CellSupport, silent: boolean): Promise<Bundle | undefined> {
    const { value, name, declared } = await evaluate(cell);
    await Promise.all(this.notebook.pending);
    if (silent || value === undefined || (declared && !showsItself(value))) return undefined;
    const bundles = await bundlesOf(value, { source: cell.source.code, name });
    for (const bundle of bundles.slice(0, -1)) this.output.display(bundle);
    return bundles.at(-1);
  }

  /** A cell whose rows a model refused keeps its grid, so that they can be put right there. */
  #showForMending(error: unknown, cell: CellSupport): void {
    const line = placesOf(error, cell).findLast(({ source }) => source === cell.source)?.line;
    try {
      const bundle = showFailure(error, { source: cell.source.code, line });
      if (bundle) this.output.display(bundle);
    } catch (fault) {
      // The user's own error matters more than ours.
      log(`Could not show the session of a failed cell: ${messageOf(fault)}`);
    }
  }

  /** Those that no grid has shown. */
  #printWarnings(): void {
    const warnings = takeWarnings();
    const lines = warnings.slice(0, MAX_WARNINGS).map((warning) => `Warning: ${warning}\n`);
    if (warnings.length > MAX_WARNINGS)
      lines.push(`... and ${count(warnings.length - MAX_WARNINGS, "more warning")}.\n`);
    this.output.print("stderr", lines.join(""));
  }
}
