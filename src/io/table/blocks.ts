// Which rows belong together in the Distribution and Tree views.
import { GystError } from "../../engine/errors.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { TextPool } from "../../engine/store/texts.js";
import { isBlankText } from "../../shared/marks.js";
import { didYouMean, findColumn } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import type { Cell } from "../../shared/types.js";
import { BLOCK_COLUMN, findHeader } from "./header.js";
import type { Layout } from "./layout.js";
import type { Settings } from "./options.js";
import { RowList, textOf, type RawRow, type Source } from "./source.js";
import type { TableStore } from "./store.js";
import type { Field } from "./values.js";

function holding(state: SessionState, targets: readonly number[], name: string): number {
  const column = findColumn(columnsOf(state), name);
  return column < 0 ? -1 : targets.indexOf(column);
}

/** The table's columns that the option `by` names. */
export function chosenKeys(
  state: SessionState,
  source: Source,
  names: readonly string[],
  targets: readonly number[],
  by: Settings["by"],
): number[] {
  return [by || []].flat().map((name) => {
    const at = [findHeader(names, name), holding(state, targets, name)].find((index) => index >= 0);
    if (at !== undefined) return at;
    const known = targets.map((target, i) => names[i] || columnsOf(state)[target]?.key).filter(Boolean);
    throw new GystError(
      `${source.name} has no column ${quote(name)} to split by.${didYouMean(name, known)} It has ${known.join(", ")}.`,
    );
  });
}

/** The table's columns whose values name a row's block. */
function keyColumns(state: SessionState, source: Source, { names, targets }: Layout, { by }: Settings): number[] {
  if (by === false) return [];
  const chosen = chosenKeys(state, source, names, targets, by);
  if (state.active === "stand") return chosen;
  const ours = findHeader(names, BLOCK_COLUMN.key);
  if (ours >= 0) return [ours, ...chosen];
  const usual =
    by === undefined && source.kind === "file" && state.model.by ? holding(state, targets, state.model.by) : -1;
  return usual >= 0 ? [usual] : chosen;
}

/** Names that look alike are one plot, even if one has a no-break space or keeps its accent as a separate character. */
export function asSeen(name: string): string {
  return /[^ -~]| {2}/.test(name)
    ? name
        .normalize("NFC")
        .replace(/\p{Cf}/gu, "")
        .replace(/\s+/g, " ")
    : name;
}

/** Passes rows to the store, with a blank line between blocks. */
export class Blocks {
  private readonly keys: { at: number; field: number; last: string }[];
  private readonly pool = new TextPool();
  private block = 0;
  private newest = 0;
  /** The first empty row since the last row of data. */
  private gap: number | undefined;
  private readonly splits = new RowList();
  private readonly strays = new RowList();
  private readonly unnamed = new RowList();
  private readonly scattered = new RowList();
  private readonly mixed = new RowList();
  /** Where nothing splits by it, the field that names the plot, or -1; and its value in this block. */
  private readonly plotField: number;
  private plot: Cell = null;
  private readonly spellings = new Map<string, string>();
  private spelling = { given: "", first: "" };

  constructor(
    private readonly state: SessionState,
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly fields: readonly Field[],
    private readonly settings: Settings,
    private readonly store: TableStore,
  ) {
    this.keys = keyColumns(state, source, layout, settings).map((at) => ({
      at,
      field: fields.findIndex((field) => field.at === at),
      last: "",
    }));
    const watched = state.active !== "stand" && this.keys.length === 0 && settings.by === undefined;
    const plots = (state.model.by ? [state.model.by] : ["plot", "stand"]).map((name) =>
      findColumn(columnsOf(state), name),
    );
    this.plotField = watched ? fields.findIndex(({ target }) => plots.includes(target)) : -1;
  }

  addEmpty(row: RawRow): void {
    this.plot = null;
    if (this.source.kind !== "file" && this.keys.length === 0) this.store.add([], row.number);
    else if (this.store.length > 0) this.gap ??= row.number;
  }

  add(row: RawRow, cells: Cell[]): void {
    this.respell(cells);
    const { gap, store } = this;
    this.gap = undefined;
    const { changed, named } = this.readKey(row, cells);
    const anyNamed = this.newest > 0;
    const block = changed ? this.pool.codeOfString(this.keys.map(({ last }) => asSeen(last)).join("\0")) : this.block;
    if (block !== this.block) {
      this.block = block;
      if (this.block <= this.newest) this.scattered.add(row.number);
      this.newest = Math.max(this.newest, this.block);
      if (store.length > 0) store.add([], -1);
    } else if (anyNamed) {
      if (gap !== undefined) this.strays.add(gap);
      if (!named) this.unnamed.add(row.number);
    } else if (gap !== undefined && this.state.active !== "stand") {
      this.splits.add(gap);
      store.add([], gap);
    }
    const plot = this.plotField < 0 ? null : cells[this.plotField];
    if (plot !== null && this.plot !== null && plot !== this.plot) {
      // Pasted text takes no options, so under a header each plot becomes a block.
      if (this.source.kind === "paste" && this.layout.header && this.fields.length > 1) store.add([], -1);
      else this.mixed.add(row.number);
    }
    store.add(cells, row.number, this.block);
    this.plot = plot ?? this.plot;
  }

  /** Whether some block's rows are not all together. */
  get isScattered(): boolean {
    return this.scattered.length > 0;
  }

  warnings(): string[] {
    const { source, settings, splits, strays, unnamed, scattered, mixed, keys, layout } = this;
    const { by, spell } = settings;
    const columns = columnsOf(this.state);
    const name = keys
      .map(({ at }) => quote(layout.names[at] || (columns[layout.targets[at]]?.key ?? at + 1)))
      .join(" and ");
    const plot = this.fields[this.plotField]?.column.label;
    const atEmptyRows = spell("by", false);
    return [
      mixed.length > 0 &&
        `${source.name}, ${mixed}: ${quote(plot)} changes inside a block, which the model takes for one plot. Put an ` +
          `empty row between plots, or give ${spell("by", plot)}.`,
      by !== false &&
        splits.length > 0 &&
        `${source.name}, ${splits}: an empty row starts a new block, which the model takes for another plot. If that ` +
          `is meant, give ${atEmptyRows}. If not, take it out, or name the plot's column, like ${spell("by", "plot")}.`,
      by === undefined &&
        strays.length > 0 &&
        `${source.name}, ${strays}: an empty row was skipped, since ${name} is the same on both sides of it. ` +
          `To start a new block at each empty row, give ${atEmptyRows}.`,
      by === undefined &&
        scattered.length > 0 &&
        `${source.name}, ${scattered}: ${name} comes back to an earlier value, and those rows joined the earlier ` +
          `block. If they are another plot, name all that tells plots apart, like ${spell("by", ["stand", "plot"])}.`,
      unnamed.length > 0 && `${source.name}, ${unnamed}: ${name} is blank, and was taken to be as in the row above.`,
    ].filter((warning) => warning !== false);
  }

  /** Gives a name the spelling that it first had, so that the model too takes its rows for one plot. */
  private respell(cells: Cell[]): void {
    const field = this.plotField < 0 ? (this.keys.at(-1)?.field ?? -1) : this.plotField;
    const name = cells[field];
    if (typeof name !== "string" || this.state.active === "stand") return;
    if (name !== this.spelling.given) {
      const first = this.spellings.get(asSeen(name)) ?? name;
      this.spellings.set(asSeen(name), first);
      this.spelling = { given: name, first };
    }
    cells[field] = this.spelling.first;
  }

  /** A blank key is the one above, as in a field sheet that names each plot once. */
  private readKey(row: RawRow, cells: readonly Cell[]): { changed: boolean; named: boolean } {
    let changed = false;
    let named = true;
    for (const key of this.keys) {
      const text = textOf(key.field < 0 ? row.cells[key.at] : cells[key.field]);
      if (text === "" || (key.field < 0 && isBlankText(text))) named &&= key !== this.keys[0];
      else if (text !== key.last) [key.last, changed] = [text, true];
    }
    return { changed, named };
  }
}
