// The headers of a table of measurements that are no columns of the model: plot, year, tree and the signs of a cut.
import { GystError } from "../../engine/errors.js";
import { findHeader } from "../../io/table/header.js";
import { SheetCell, textOf } from "../../io/table/source.js";
import { isBlankText } from "../../shared/marks.js";
import { didYouMean, fold } from "../../shared/names.js";
import { quote } from "../../shared/text.js";

const NUMBERED = "(?:id|no|nr|num|number|name|code)?$";
const PLOT = new RegExp(`^(?:stand|tract|compartment|block|trial|installation|(?:stand|sample)?plot)${NUMBERED}`);
const FIA_PLOT = /^(?:statecd|unitcd|countycd|plot|condid)$/;
const TREE = new RegExp(`^(?:tree|stem|tag|treetag)${NUMBERED}`);
/** What trees are numbered within. */
const SUBPLOT = new RegExp(`^(?:subp|subplot|point|quadrat)${NUMBERED}`);
/** The likeliest first. An inventory year is only the year for which a visit was planned. */
const YEARS = [
  /^(?:meas|measurement|survey)?(?:year|yr)$/,
  /^(?:meas|measurement|survey)?date$/,
  /^inv(?:entory)?(?:year|yr)$/,
];
const CUT = /^(?:cut|thinned|thinning|harvested|removed.*)$/;
const STATUS = /^(?:(?:tree|stem)?status|livedead)$/;

export interface Headers {
  /** The columns that together name a plot. */
  readonly plot: readonly number[];
  readonly year: number;
  /** The columns that together name a tree within its plot. */
  readonly tree: readonly number[];
  /** Whether a row says that a cut came before it. */
  showsCut(cells: readonly unknown[]): boolean;
}

export function requireHeader(table: string, names: readonly string[], name: string, use: string): number {
  const at = findHeader(names, name);
  if (at >= 0) return at;
  const known = names.filter(Boolean);
  throw new GystError(
    `${table} has no column ${quote(name)} ${use}.${didYouMean(name, known)} It has ${known.slice(0, 30).join(", ")}.`,
  );
}

/** `named` has the columns that the model would take for a plot's name, and `chosen` those that the user gave. */
export function headersOf(names: readonly string[], named: readonly number[], chosen?: readonly number[]): Headers {
  const folded = names.map(fold);
  const like = (pattern: RegExp): number[] => folded.flatMap((name, at) => (pattern.test(name) ? at : []));
  const isFia = folded.includes("statuscd") && folded.includes("plot");
  const usual = isFia ? like(FIA_PLOT) : like(PLOT);
  const trees = like(TREE);
  const signs: [columns: number[], test: (text: string) => boolean][] = [
    [like(CUT), (text) => !/^(?:0*[.,]?0*|no?|f|false|none|unthinned|control)$/i.test(text) && !isBlankText(text)],
    [like(STATUS), (text) => /^(?:cut|felled|harvested|removed|thinned)$/i.test(text)],
    [like(/^statuscd$/), (text) => Number(text) === 3],
    [like(/^agentcd$/), (text) => Number(text) === 80],
  ];
  const tests = signs.flatMap(([columns, test]) => columns.map((at) => ({ at, test })));
  return {
    plot: chosen ?? (usual.length > 0 ? usual : named.slice(0, 1)),
    year: YEARS.flatMap(like)[0] ?? -1,
    tree: trees.length > 0 ? [...like(SUBPLOT), ...trees] : [],
    showsCut: (cells) => tests.some(({ at, test }) => test(textOf(cells[at]))),
  };
}

/** A cell as a name. pandas writes plot 7 as 7.0 once its column has a blank. */
export function nameIn(cell: unknown): string {
  if (typeof cell === "number") return String(cell);
  const text = textOf(cell);
  return isBlankText(text) ? "" : text.replace(/^(\d+)\.0$/, "$1");
}

/** A year, with the day as its decimals if the cell is a date like 2019-06-30. NaN if it is neither. */
export function yearIn(cell: unknown): number {
  const value = cell instanceof SheetCell && typeof cell.value === "number" ? cell.value : cell;
  if (typeof value === "number") return value;
  const text = value instanceof Date ? value.toJSON() : textOf(value);
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)/.exec(text)?.map(Number) ?? [];
  if (year !== undefined) return year + (Date.UTC(year, month - 1, day) - Date.UTC(year, 0)) / (365.25 * 864e5);
  return /^\d{1,4}(?:[.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : NaN;
}
