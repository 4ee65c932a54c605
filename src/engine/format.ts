import { viewNames } from "./model/model.js";
import { findColumn } from "./names.js";
import { badOption, isRecord, knownOptions } from "./options.js";
import { columnIndex, columnsOf, type SessionState } from "./state.js";
import type { Format } from "./types.js";

type Check = (value: unknown, name: string) => unknown;

const checked =
  (test: (value: unknown) => boolean, wanted: string): Check =>
  (value, name) => {
    if (!test(value)) throw badOption(name, value, wanted);
    return value;
  };

const pixels = (least: number, most: number): Check =>
  checked((value) => typeof value === "number" && value >= least && value <= most, `${least} to ${most} pixels`);
const width = pixels(1, 5000);
const flag = checked((value) => typeof value === "boolean", "true or false");
const alignment = checked(
  (value) => ["left", "center", "right"].includes(value as string),
  '"left", "center" or "right"',
);
const family = checked((value) => typeof value === "string" && value.length <= 200, "the name of a font");

function checkAll(given: unknown, checks: Record<string, Check>, example: string): Record<string, unknown> {
  const known = knownOptions(given, Object.keys(checks), example);
  return Object.fromEntries(Object.entries(known).map(([name, value]) => [name, checks[name](value, name)]));
}

/** A format covers all the views, so a column of any of them may be named. */
function keyInAnyView(state: SessionState, name: string): string {
  const view = [state.active, ...viewNames(state.model)].find((v) => findColumn(columnsOf(state, v), name) >= 0);
  return columnsOf(state, view)[columnIndex(state, name, view)].key;
}

/** The session with these format settings laid over its own. */
export function withFormat(state: SessionState, given: unknown): SessionState {
  const { format } = state;
  const byColumn =
    (before: object | undefined, check: Check): Check =>
    (value, name) => {
      if (!isRecord(value)) throw badOption(name, value, "a value for each column, in braces");
      const entries = Object.entries(value).map(([column, v]) => [keyInAnyView(state, column), check(v, column)]);
      return { ...before, ...Object.fromEntries(entries) };
    };
  const fontChecks = { family, size: pixels(4, 200), bold: flag, italic: flag };
  const checks: Record<keyof Format, Check> = {
    columnWidth: width,
    widths: byColumn(format.widths, width),
    rowHeight: pixels(1, 1000),
    align: alignment,
    alignments: byColumn(format.alignments, alignment),
    font: (value) => ({ ...format.font, ...checkAll(value, fontChecks, "format({ font: { size: 14 } })") }),
    autofit: flag,
  };
  return { ...state, format: { ...format, ...checkAll(given, checks, "format({ rowHeight: 24 })") } };
}
