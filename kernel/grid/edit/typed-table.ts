// A table that is typed in a cell, while it is being edited.
// Cells that are not touched keep their text, whatever the reader makes of it.
import { formatCell } from "../../../src/shared/decimal.js";
import { GystError } from "../../../src/engine/errors.js";
import { findColumn } from "../../../src/shared/names.js";
import { activate, columnsOf, newState, type SessionState } from "../../../src/engine/session/state.js";
import type { Step } from "../../../src/engine/session/steps.js";
import { includes, type Ranges } from "../../../src/engine/store/ranges.js";
import { cellsAt } from "../../../src/engine/store/view.js";
import type { Cell, Column, ViewName } from "../../../src/shared/types.js";
import { enterTable, literalColumns } from "../../../src/io/enter.js";
import { literalCell, splitLiteral } from "../../../src/shared/table-literal.js";
import { inQuotes } from "../../../src/shared/delimited.js";
import { provenMark } from "../../../src/shared/numbers.js";
import type { EnterOptions } from "../../../src/io/table/options.js";
import { headerFor, PIPES, tableCode, tableLines, type TableStyle } from "../source/table.js";

interface Text {
  text: string;
  isQuoted?: boolean;
}

interface Line {
  /** None for a line that gives no row, such as an empty one under `by`. */
  id?: number;
  /** By the literal's columns. One that was typed in has no text, and is printed from its value. */
  texts: (Text | undefined)[];
  /** By the model's columns. */
  values: Cell[];
}

const isFilled = ({ values }: Pick<Line, "values">): boolean => values.some((value) => value !== null);

/** The rows that a text gives, each with the index of its line, or -1. */
function readRows(state: SessionState, text: string, options: EnterOptions): { line: number; values: Cell[] }[] {
  const { views, active, steps } = enterTable(state, text, options);
  return Array.from(steps[0].tableLines!, (line, i) => ({ line, values: cellsAt(views[active], i) }));
}

function styleOf(text: string, { delimiter, lines }: ReturnType<typeof splitLiteral>): TableStyle {
  if (lines.length === 0) return PIPES;
  const all = text.split(/\r\n?|\n/);
  const [first, last] = [lines[0].line, all.findLastIndex((line) => line.trim() !== "")];
  const indent = (delimiter === "\t" ? /^ */ : /^\s*/).exec(all[first])![0];
  return {
    delimiter,
    isPadded: delimiter === "|" || (delimiter !== "\t" && all[first].includes(`${delimiter} `)),
    hasRule: last > first && lines[1]?.line !== first + 1,
    ...(first > 0 && {
      margins: { above: "\n".repeat(first), indent, below: ["", ...all.slice(last + 1)].join("\n") },
    }),
  };
}

export class TypedTable {
  changed = false;
  /** The rows as they were read, with any that have been removed since. */
  private original: { line: Line; values: Cell[] }[] = [];
  private lines: Line[] = [];
  private readonly byId = new Map<number, Line>();
  private header: Text[] = [];
  /** The model's column, or -1, for each of the literal's. */
  private targets: number[] = [];
  private style = PIPES;
  private readonly state: SessionState;
  private readonly columns: readonly Column[];

  private constructor(
    { model }: SessionState,
    view: ViewName,
    private readonly options: EnterOptions = {},
  ) {
    this.state = activate(newState(model), view);
    this.columns = columnsOf(this.state);
  }

  /** A header with these columns; by default, with those that people enter. */
  static empty(state: SessionState, view: ViewName, wanted?: readonly number[]): TypedTable {
    const typed = new TypedTable(state, view);
    const indexes = (test: (column: Column) => unknown): number[] =>
      typed.columns.flatMap((column, i) => (test(column) ? [i] : []));
    const inputs = indexes(({ input }) => input);
    for (const column of wanted ?? (inputs.length > 0 ? inputs : indexes(({ state }) => !state))) typed.fieldOf(column);
    return typed;
  }

  /** Nothing if these options are not the ones that the step was given. */
  static read(state: SessionState, step: Step, options: EnterOptions): TypedTable | undefined {
    const typed = new TypedTable(state, step.view, options);
    const split = splitLiteral(step.table!);
    const rows = typed.tryRead(step.table!);
    const separators = step.count - (rows?.length ?? 0);
    if (!rows?.every(({ line }, i) => line === step.tableLines![i + separators])) return undefined;
    const { hasHeader, columns } = literalColumns(typed.state, split, options);
    const table = split.lines.map(({ cells, quoted }) => cells.map((text, i) => ({ text, isQuoted: quoted[i] })));
    const width = hasHeader ? columns.length : Math.min(columns.length, Math.max(0, ...table.map((row) => row.length)));
    typed.targets = columns.slice(0, width);
    typed.header = hasHeader ? table[0] : [];
    typed.style = styleOf(step.table!, split);
    const rowsByLine = new Map(
      rows.map(({ line, values }, i) => [line, { id: step.firstId + separators + i, values }]),
    );
    typed.lines = split.lines.slice(+hasHeader).map(({ line }, i) => {
      const { id, values = [] } = rowsByLine.get(line) ?? {};
      return {
        id,
        texts: table[i + +hasHeader].slice(0, width),
        values,
      };
    });
    for (const line of typed.lines) if (line.id !== undefined) typed.byId.set(line.id, line);
    typed.original = typed.lines.map((line) => ({ line, values: [...line.values] }));
    return typed;
  }

  has(id: number): boolean {
    return this.byId.has(id);
  }

  get ids(): Iterable<number> {
    return this.byId.keys();
  }

  valuesOf(id: number): readonly Cell[] {
    return this.byId.get(id)!.values;
  }

  /** The last row's id, or that of the row before `next`. */
  lastId(next?: number): number | undefined {
    const end = next === undefined ? this.lines.length : this.lines.indexOf(this.byId.get(next)!);
    return this.lines.slice(0, end).findLast(({ id }) => id !== undefined)?.id;
  }

  /** Whether rows have been added, removed, emptied or given to another plot, so that others have moved. */
  get isReshaped(): boolean {
    const { lines, original, keys } = this;
    return (
      lines.length !== original.length ||
      original.some(
        ({ line, values }, i) =>
          line !== lines[i] ||
          isFilled(line) !== isFilled({ values }) ||
          keys.some((key) => line.values[key] !== values[key]),
      )
    );
  }

  /** The values that a column no longer has, each with the one value that took its place, or null if its rows are gone. */
  renamed(column: number): Map<Cell, Cell> {
    const kept = new Set(this.lines.map(({ values }) => values[column] ?? null));
    const old = new Set(this.original.map(({ values }) => values[column] ?? null));
    const renamed = new Map<Cell, Cell>();
    for (const name of old) {
      if (name === null || kept.has(name)) continue;
      const rows = this.original.filter(({ line, values }) => values[column] === name && this.has(line.id!));
      const [now = null, ...others] = new Set(rows.map(({ line }) => line.values[column] ?? null));
      if (rows.length === 0 || (now !== null && others.length === 0 && !old.has(now))) renamed.set(name, now);
    }
    return renamed;
  }

  /** The model's columns that `by` names; -1 for one that only the literal has. */
  get keys(): number[] {
    return [this.options.by || []].flat().map((name) => findColumn(this.columns, name));
  }

  set(id: number, column: number, value: Cell): void {
    const line = this.byId.get(id)!;
    if (value !== null || this.targets.includes(column)) {
      const field = this.fieldOf(column);
      line.texts[field] = undefined;
    }
    line.values[column] = value;
    this.changed = true;
  }

  /** Blank rows after `previous`, or first. As `by` skips blank rows, they start in the block of row `like`. */
  insert(ids: readonly number[], previous: number | undefined, like?: number): void {
    const above = like === undefined ? [] : this.lines.slice(0, this.lines.indexOf(this.byId.get(like)!) + 1);
    const values: Cell[] = this.columns.map(() => null);
    for (const key of this.keys) values[key] = above.findLast((line) => line.values[key] != null)?.values[key] ?? null;
    const added = ids.map((id): Line => ({ id, texts: [], values: [...values] }));
    const at = previous === undefined ? 0 : this.lines.indexOf(this.byId.get(previous)!) + 1;
    this.lines = [...this.lines.slice(0, at), ...added, ...this.lines.slice(at)];
    for (const line of added) this.byId.set(line.id!, line);
    this.changed = true;
  }

  remove(ids: Ranges): void {
    for (const id of this.ids) if (includes(ids, id)) this.byId.delete(id);
    this.lines = this.lines.filter(({ id }) => id === undefined || this.has(id));
    while (this.lines.at(-1)?.id === undefined && this.lines.at(-1)?.texts.every((cell) => !cell?.text))
      this.lines.pop();
    this.changed = true;
  }

  /** The code, and the id of each row that it gives: none for a blank line that the reader will add. */
  print(): { code: (indent: string) => string; ids: (number | undefined)[] } {
    // The table keeps its own style if it reads back the same that way. Otherwise it gets bars and decimal points.
    for (const isPlain of [false, true]) {
      const style = isPlain ? { ...this.style, ...PIPES } : this.style;
      const lines = tableLines(this.cellTexts(style.delimiter, isPlain), style);
      const rows = this.tryRead(lines.join("\n"));
      const given = rows?.map(({ line }) => (line < 0 ? undefined : this.lines[line - (style.hasRule ? 2 : 1)]));
      const isRight = rows?.every(({ values }, i) =>
        values.every((value, column) => value === (given![i]?.values[column] ?? null)),
      );
      if (isRight && given!.filter((line) => line && isFilled(line)).length === this.lines.filter(isFilled).length) {
        return { code: (indent) => tableCode(lines, style, indent), ids: given!.map((line) => line?.id) };
      }
    }
    throw new GystError("The grid cannot write this change into the cell's table. Type it into the table itself.");
  }

  private tryRead(text: string): ReturnType<typeof readRows> | undefined {
    try {
      return readRows(this.state, text, this.options);
    } catch (error) {
      if (error instanceof GystError) return undefined;
      throw error;
    }
  }

  /** The literal's column for one of the model's. A new one goes last, but inside a Markdown table's closing bar. */
  private fieldOf(column: number): number {
    if (!this.targets.includes(column)) {
      const at = this.targets.length - (this.header.at(-1)?.text === "" ? 1 : 0);
      this.targets.splice(at, 0, column);
      for (const texts of [this.header, ...this.lines.map((line) => line.texts)]) {
        if (texts.length > at) texts.splice(at, 0, undefined);
      }
    }
    return this.targets.indexOf(column);
  }

  private cellTexts(delimiter: string, isPlain: boolean): string[][] {
    const { columns, targets, lines } = this;
    const isNumber = (field: number): boolean => (columns[targets[field]]?.type ?? "char") !== "char";
    const hasCommas = lines.some(({ texts }) =>
      texts.some((cell, i) => isNumber(i) && provenMark(cell?.text ?? "") === ","),
    );
    const mark = this.options.decimal ?? (hasCommas && !isPlain ? "," : ".");
    const asWritten = ({ text, isQuoted }: Text): string =>
      isQuoted || text.includes(delimiter) || text[0] === '"' ? inQuotes(text) : text;
    const fromValue = (value: Cell, column: Column): string => {
      if (typeof value !== "number") return value === null ? "" : literalCell(value, delimiter);
      const text = formatCell(value, column)
        .replace(/(\.\d*?)0+$/, "$1")
        .replace(/\.$/, "");
      return asWritten({ text: text.replace(".", mark) });
    };
    const header = targets.map((target, i) =>
      this.header[i] ? asWritten(this.header[i]) : target < 0 ? "" : headerFor(columns, target),
    );
    const rows = lines.map(({ texts, values }) =>
      targets.map((target, i) =>
        texts[i] && !(isPlain && isNumber(i))
          ? asWritten(texts[i])
          : fromValue(values[target] ?? null, columns[target]),
      ),
    );
    return [header, ...rows];
  }
}
