// Where a table starts, and which of its columns go where.
import { GystError } from "../../engine/errors.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { isBlankNumber } from "../../shared/marks.js";
import { fold } from "../../shared/names.js";
import { looksNumeric } from "../../shared/numbers.js";
import { isRule } from "../../shared/table-literal.js";
import { count } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { isUnit } from "../../shared/units.js";
import { isHistoryHeader } from "../history/columns.js";
import { SHEET_COLUMNS } from "../limits.js";
import {
  BLOCK_COLUMN,
  checkChoices,
  describeUnknown,
  findHeader,
  headerColumns,
  isBaseAge,
  matchHeaders,
  PLOT_COLUMNS,
} from "./header.js";
import type { Settings } from "./options.js";
import { filledCount, isEmpty, placeOf, textOf, type RawRow, type Source } from "./source.js";

export interface Layout {
  /** None for a table that is read by position. */
  readonly header?: RawRow;
  /** One for each column of the table; empty where it has no header. */
  readonly names: readonly string[];
  /** For each column of the table, the index of the model's, or -1. */
  readonly targets: readonly number[];
  /** What a row of units says under each. */
  readonly units?: readonly string[];
  /** The number of the last row that comes before the data. */
  readonly top: number;
  readonly warnings: readonly string[];
}

/** How many rows are looked at to find the header. */
export const HEAD_ROWS = 100;

const SCORED_CELLS = 300;

export function headOf(rows: Iterable<RawRow>, after = 0): RawRow[] {
  const head: RawRow[] = [];
  for (const row of rows) {
    if (row.number >= after && filledCount(row.cells) > 0 && head.push(row) === HEAD_ROWS) break;
  }
  return head;
}

type Cells = Pick<RawRow, "cells">;

export const namesOf = (row: Cells): string[] => Array.from(row.cells, (cell) => textOf(cell).replace(/\s+/g, " "));
export const numberCount = (row: Cells): number => row.cells.filter(looksNumeric).length;

/** Whether a row could be data for the columns in their order. */
function fitsByPosition(columns: readonly Column[], row: RawRow): boolean {
  const suits = (cell: unknown, at: number): boolean =>
    columns[at]?.type === "char" || looksNumeric(cell) || isBlankNumber(textOf(cell));
  return row.cells.every(suits);
}

/** How many of the model's columns a row names; 0 if it is more like data, as a stand called "Plot" would make it. */
export function headerScore(columns: readonly Column[], row: Cells, { columns: chosen = {} }: Settings): number {
  const named = Object.fromEntries(Object.entries(chosen).filter(([name]) => !/^\d+$/.test(name)));
  const words = namesOf({ cells: row.cells.slice(0, SCORED_CELLS).filter((cell) => !looksNumeric(cell)) });
  const targets = headerColumns(columns, words, named);
  const score = new Set(targets.filter((target) => target >= 0)).size;
  return score < 2 && numberCount(row) > 0 ? 0 : score;
}

export function findHeaderRow(
  columns: readonly Column[],
  source: Source,
  head: RawRow[],
  settings: Settings,
): RawRow | void {
  if (settings.header === false) return;
  if (source.kind === "objects" || typeof settings.header === "number") return head[0];
  let best: RawRow | undefined;
  let bestScore = 0;
  for (const row of source.untidy ? head : head.slice(0, 1)) {
    const score = headerScore(columns, row, settings);
    // One match, far down among data, is a name that happens to be a column's.
    if (
      score > bestScore &&
      (score > 1 || !head.some((above) => above.number < row.number && numberCount(above) > 1))
    ) {
      [best, bestScore] = [row, score];
    }
  }
  return best ?? (settings.header ? head[0] : undefined);
}

/** The units under each header, if the row gives units: `(ft)`, `years`. */
function unitsIn(row: RawRow, columns: readonly Column[], targets: readonly number[]): string[] | undefined {
  const names = namesOf(row);
  const measured = names.filter(
    (name, at) => (columns[targets[at]]?.type ?? "char") !== "char" && !isBlankNumber(name),
  );
  const isLabel = (name: string): boolean => isUnit(name) || /^[([<].*[)\]>]$/.test(name);
  // The units may all be over columns that the model lacks, such as a prism's factor.
  const isAside = names.every((name, at) => isBlankNumber(name) || (targets[at] < 0 && isLabel(name)));
  const isUnits = (measured.some(isLabel) || isAside) && numberCount(row) === 0;
  return isUnits ? names : undefined;
}

/** R's `write.table` gives its row names no header, so that every row is one cell longer. */
function hasRowNames(header: RawRow, data: readonly RawRow[]): boolean {
  const longer = ({ cells }: RawRow): boolean => cells.length === header.cells.length + 1;
  const counted = (row: RawRow, i: number): boolean => textOf(row.cells[0]) === String(i + 1);
  const named = (row: RawRow): boolean => header.isQuoted(0) && row.isQuoted(0) && !isEmpty(row.cells.at(-1));
  return data.length > 0 && data.every(longer) && (data.every(counted) || data.every(named)) && data.some(lastFilled);
}

const lastFilled = (row: RawRow): boolean => !isEmpty(row.cells.at(-1));

/** What R, pandas and readr call a column of row numbers. */
const INDEX_HEADER = /^(?:|X|X\.\d|\.\.\.\d|Unnamed: \d|index|level_0|row\.?names?)$/;

function underHeader(state: SessionState, source: Source, head: RawRow[], header: RawRow, settings: Settings): Layout {
  const columns = columnsOf(state);
  const inFile = source.kind === "file";
  const place = inFile ? placeOf(source, header.number) : source.name;
  const data = head.filter(({ number }) => number > header.number);
  const warnings: string[] = [];
  let names = namesOf(header);
  let top = header.number;
  let units: string[] | undefined;
  if (source.untidy) {
    const targets = headerColumns(columns, names, settings.columns);
    while (data.length > 0) {
      const found = units ? undefined : unitsIn(data[0], columns, targets);
      if (!found && (data[0].isQuoted(0) || !isRule(data[0].cells))) break;
      units ??= found;
      top = data.shift()!.number;
    }
    if (source.delimiter && hasRowNames(header, data)) names = ["", ...names];
    const above = head.find((row) => row.number < header.number && numberCount(row) > 1);
    if (above) warnings.push(`${placeOf(source, above.number)} has numbers, but is above the header and was left out.`);
  }

  const headers = { place, names };
  checkChoices(state, headers, settings);
  const claimed = headerColumns(columns, names, settings.columns);
  const targets = matchHeaders(state, headers, settings, warnings);
  const spokenFor = [
    ...Object.keys(settings.columns ?? {}),
    ...[settings.by || []].flat(),
    ...Object.keys(settings.keep ?? {}),
  ];
  const expected = new Set(spokenFor.map((name) => findHeader(names, name)));
  const isIndex = (name: string, at: number): boolean =>
    INDEX_HEADER.test(name) &&
    data.every(({ cells }) => (at < 2 ? /^\d*$/.test(textOf(cells[at])) : name === "" && isEmpty(cells[at])));
  const unknown = names
    .map((name, at) => ({ name, at }))
    .filter(({ at }) => claimed[at] < 0 && !expected.has(at))
    .filter(
      ({ name, at }) =>
        ![BLOCK_COLUMN, ...PLOT_COLUMNS].some(({ key }) => fold(name) === fold(key)) &&
        !isBaseAge(name) &&
        !isIndex(name, at),
    )
    .filter(({ name }) => !isHistoryHeader(name, names));

  if (targets.every((target) => target < 0)) {
    const found =
      unknown.length > 0 ? describeUnknown(state, unknown, targets, settings) : "no column is left to read.";
    const keys = columns.map(({ key }) => key).join(", ");
    const other = inFile ? ` If this row is no header, give its number, like ${settings.spell("header", 3)}.` : "";
    const uncut = inFile && source.delimiter && names.length === 1;
    const remedy = uncut
      ? ` If it holds several, name what separates them, like ${settings.spell("delimiter", ":")}.`
      : other;
    throw new GystError(`${place}: ${found} The model's columns are ${keys}.${remedy}`);
  }
  if (unknown.length > 0 && !settings.ignoresUnknown) {
    warnings.push(
      `Left out of ${inFile ? source.name : "the table"}: ${describeUnknown(state, unknown, targets, settings)}`,
    );
  }
  return { header, names, targets, units, top, warnings };
}

/** Finds the header, or failing that reads by position. Gives nothing for a table with nothing in it. */
export function layoutOf(state: SessionState, source: Source, settings: Settings): Layout | undefined {
  const columns = columnsOf(state);
  const head = headOf(source.rows(), typeof settings.header === "number" ? settings.header : 0);
  if (head.length === 0) return undefined;
  const overwide = head.find(({ cells }) => cells.length > SHEET_COLUMNS);
  if (overwide) {
    const limit = count(SHEET_COLUMNS, "column");
    throw new GystError(
      `${placeOf(source, overwide.number)} is wider than the limit of ${limit}. Give each stand or tree a row.`,
    );
  }
  const header = findHeaderRow(columns, source, head, settings);
  if (header) return underHeader(state, source, head, header, settings);

  const guessed = source.kind === "file" && settings.header === undefined;
  const start = (guessed && head.find(({ cells }) => filledCount(cells) > 1)) || head[0];
  const allWords = numberCount(start) === 0 && !fitsByPosition(columns, start);
  const noNumbers = guessed && head.every((row) => numberCount(row) === 0);
  if ((allWords || noNumbers) && settings.header !== false && source.kind !== "paste") {
    return underHeader(state, source, head, start, settings);
  }
  const names = columns.map(() => "");
  const widest = Math.max(...head.map(({ cells }) => cells.length));
  if (settings.columns) while (names.length < widest) names.push("");
  checkChoices(state, { place: source.name, names }, settings);
  const chosen = headerColumns(columns, names, settings.columns);
  const targets = chosen.map((target, at) => {
    if (Object.hasOwn(settings.columns ?? {}, at + 1)) return target;
    return at < columns.length && !chosen.includes(at) ? at : -1;
  });
  const keys = targets.slice(0, widest).map((target) => columns[target]?.key ?? "(left out)");
  const notice =
    `${source.name} has no header, so it was read by position from row ${start.number}: ${keys.join(", ")}. ` +
    `If that is right, ${settings.spell("header", false)} says so.`;
  return { names, targets, top: guessed ? start.number - 1 : -1, warnings: guessed ? [notice] : [] };
}
