// A first look at a table, before its layout is settled.
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { fold } from "../../shared/names.js";
import { SHEET_COLUMNS } from "../limits.js";
import { findHeaderRow, headOf, layoutOf, namesOf, numberCount, type Layout } from "../table/layout.js";
import type { Settings } from "../table/options.js";
import type { RawRow, Source } from "../table/source.js";
import { FIA } from "./fia.js";
import { FVS_INPUT, FVS_TREE_LIST } from "./fvs.js";
import type { Kind } from "./kind.js";

/** A table's top: its headers, and its first rows of data. */
export interface Head {
  readonly names: readonly string[];
  readonly data: readonly RawRow[];
}

export function kindOf(names: readonly string[]): Kind | undefined {
  const folded = new Set(names.map(fold));
  const has = (...headers: string[]): boolean => headers.some((header) => folded.has(fold(header)));
  return [FVS_TREE_LIST, FVS_INPUT, FIA].find((kind) => kind.recognizes(has));
}

/** None for a table with no header. */
export function headOfTable(
  state: SessionState,
  source: Source,
  settings: Settings,
  isJoined: boolean,
): (Head & { number: number }) | undefined {
  if (settings.header === false) return undefined;
  const rows = headOf(source.rows(), typeof settings.header === "number" ? settings.header : 0);
  const known = (source.untidy ? rows : rows.slice(0, 1)).find((row) => numberCount(row) === 0 && kindOf(namesOf(row)));
  const header = known ?? findHeaderRow(columnsOf(state), source, rows, settings) ?? (isJoined ? rows[0] : undefined);
  if (!header || header.cells.length > SHEET_COLUMNS) return undefined;
  return { names: namesOf(header), number: header.number, data: rows.filter(({ number }) => number > header.number) };
}

/** Whether a literal's first line is a header. One that is all words and fits no column is one too, and will be refused. */
export function hasHeader(state: SessionState, source: Source, settings: Settings): boolean {
  return !!headOfTable(state, source, settings, false) || layoutOf(state, source, settings)?.header !== undefined;
}

/** A table that is read by position has the model's names for its columns. */
export function headUnder(state: SessionState, source: Source, { names, targets, top, header }: Layout): Head {
  const keys = targets.map((target) => columnsOf(state)[target]?.key ?? "");
  return { names: header ? names : keys, data: headOf(source.rows(), top + 1) };
}
