// Single calls to a library, with cells as the very text that goes in and comes out.
import { act } from "../../engine/actions/act.js";
import { ModelError } from "../../engine/errors.js";
import { hooks } from "../../engine/hooks.js";
import { tell } from "../../engine/host/channel.js";
import type { Model } from "../../engine/model/model.js";
import { appendRows } from "../../engine/session/append.js";
import { rowsAt } from "../../engine/session/rows.js";
import { activate, newState, selectedPositions } from "../../engine/session/state.js";
import { RowsBuilder } from "../../engine/store/lines.js";
import { planOf, type Action } from "../../engine/verbs/action.js";
import { fixedText } from "../../shared/decimal.js";
import type { Column, ENTRIES } from "../../shared/types.js";

export type Entry = (typeof ENTRIES)[number];

/** A row or a block. A blank cell is "". */
export type Table = readonly (readonly string[])[];

export interface Call {
  readonly entry: Entry;
  readonly input: Table;
  /** The work string going in. */
  readonly work: Uint8Array;
}

export type Result =
  | { readonly kind: "output"; readonly output: Table; readonly work: Uint8Array }
  | { readonly kind: "refused"; readonly code: number }
  /** `text` continues a sentence that starts with the entry point's name. */
  | { readonly kind: "broken"; readonly text: string };

/** A call that gave rows. */
export type Success = Call & { readonly output: Table };

class Overdue extends Error {}

/** The output as GYST would store it and pass it on. Nothing if a number column holds something else. */
export function rounded(table: Table, columns: readonly Column[]): Table | undefined {
  const rows = table.map((row) =>
    row.map((cell, i) => (cell === "" || columns[i].type === "char" ? cell : fixedText(cell, columns[i].decimals))),
  );
  return rows.every((row) => !row.includes(undefined)) ? (rows as Table) : undefined;
}

function actionOf({ name, to }: Entry): Action {
  if (name.endsWith("_ini")) return { kind: "initialize" };
  return name.endsWith("_grow") ? { kind: "grow", options: { for: 1 } } : { kind: "convert", to };
}

export class Probe {
  /** The model with every column as text, which the engine neither rounds nor checks. */
  private readonly verbatim: Model;

  constructor(
    readonly model: Model,
    private readonly seconds: number,
  ) {
    const views = Object.entries(model.views).map(([view, columns]) => [
      view,
      columns.map((column) => ({ ...column, type: "char" })),
    ]);
    this.verbatim = { ...model, independentRows: false, views: Object.fromEntries(views) as Model["views"] };
  }

  /** The same library, described otherwise. */
  with(changes: Partial<Model>): Probe {
    return new Probe({ ...this.model, ...changes }, this.seconds);
  }

  columns(view: Entry["from"]): readonly Column[] {
    return this.model.views[view]!;
  }

  /** Ends the library's process, so that the next call finds it freshly loaded. */
  restart(): void {
    tell({ type: "cancel", hash: this.model.hashes.library });
  }

  call(call: Call): Result {
    const usual = { ...hooks };
    hooks.print = hooks.warn = () => {};
    hooks.progress = ({ seconds, finished }) => {
      if (!finished && seconds > this.seconds) throw new Overdue();
    };
    try {
      return this.run(call);
    } catch (error) {
      if (error instanceof Overdue) {
        return { kind: "broken", text: `did not return within ${this.seconds} s. Look for a loop that cannot end.` };
      }
      if (!(error instanceof ModelError)) throw error;
      return error.code === null ? { kind: "broken", text: error.text } : { kind: "refused", code: error.code };
    } finally {
      Object.assign(hooks, usual);
    }
  }

  private run({ entry, input, work }: Call): Result {
    const rows = new RowsBuilder(this.verbatim.views[entry.from]!);
    for (const row of input) rows.add(row.map((cell) => cell || null));
    const empty = activate({ ...newState(this.verbatim), work }, entry.from);
    const entered = appendRows(empty, rows.finish(), { action: "enter" });
    const state = act(entered, planOf(entered, actionOf(entry)));
    const output = rowsAt(state, entry.to, selectedPositions(state)).map((row) =>
      this.columns(entry.to).map(({ key }) => String(row[key] ?? "")),
    );
    return { kind: "output", output, work: state.work };
  }
}
