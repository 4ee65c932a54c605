// The rows of one sheet.
import type { Buffer } from "node:buffer";
import { SHEET_COLUMNS } from "../limits.js";
import { SheetCell, type RawRow } from "../table/source.js";
import { parseXml, readXml } from "./archive.js";
import { unescapeText, type Style, type Workbook } from "./workbook.js";

/** `C` or `C12` is column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  return column - 1;
}

interface Merge {
  column: number;
  last: number;
  value?: unknown;
}

/** Cells merged downwards, by their first row. A sheet lists them after its rows. */
function mergesOf(xml: Buffer): Map<number, Merge[]> {
  const merges = new Map<number, Merge[]>();
  readXml(xml.subarray(Math.max(0, xml.lastIndexOf("sheetData"))), {
    open(tag, { ref = "" }) {
      const [first, last] = ref.match(/\d+/g)?.map(Number) ?? [];
      if (tag !== "mergeCell" || !(last > first) || columnOf(ref) >= SHEET_COLUMNS) return;
      merges.set(first, [...(merges.get(first) ?? []), { column: columnOf(ref), last }]);
    },
  });
  return merges;
}

function numberCell(text: string, style: Style | undefined, { epoch }: Workbook): unknown {
  const value = Number(text);
  if (!Number.isFinite(value)) return text;
  if (style?.shows === "percent") return new SheetCell(`${Number((value * 100).toPrecision(15))}%`, value);
  if (style?.digits && Number.isInteger(value) && value >= 0) {
    return new SheetCell(String(value).padStart(style.digits, "0"), value);
  }
  // A sheet shows 15 digits. What lies past them is the dust of its arithmetic.
  if (style?.shows !== "date")
    return text.length <= 15 || Number.isInteger(value) ? value : Number(value.toPrecision(15));
  return dateCell(new Date(epoch + value * 86_400_000).toJSON() ?? String(value));
}

function dateCell(time: string): SheetCell {
  const remedy =
    "A spreadsheet may have made it from what was typed: format the cell as Text or Number, and type it again";
  return new SheetCell(time.slice(0, 10), `is a date. ${remedy}`);
}

function cellOf(
  type: string,
  text: string | undefined,
  formula: string | undefined,
  style: Style | undefined,
  book: Workbook,
): unknown {
  const isUnsaved = text === undefined || (text === "" && type !== "str") || (text === "0" && book.uncalculated);
  if (formula !== undefined && isUnsaved) {
    return new SheetCell(`=${formula}`, "is a formula with no saved result. Open the workbook in Excel, and save it");
  }
  if (text === undefined || text === "") return null;
  switch (type) {
    case "s":
      if (book.texts[Number(text)] === undefined) throw book.archive.damaged();
      return book.texts[Number(text)];
    case "str":
    case "inlineStr":
      return unescapeText(text);
    case "b":
      return text === "1" ? "TRUE" : "FALSE";
    case "d":
      return dateCell(text);
    case "e":
      // R writes a missing value as #N/A. From a formula, it is a look-up that failed.
      if (text === "#N/A" && formula === undefined) return null;
      return new SheetCell(text, "is a formula's error. Fix the formula, or clear the cell");
    default:
      return numberCell(text, style, book);
  }
}

/** `hidden` is told of each row that a filter or the user has hidden. */
export function* sheetRows(xml: Buffer, book: Workbook, hidden?: (row: number) => void): Iterable<RawRow> {
  const merges = mergesOf(xml);
  let merged: Merge[] = [];
  let rows: RawRow[] = [];
  let number = 0;
  let isHidden = false;
  let cells: unknown[] = [];
  let quoted: boolean[] = [];
  let column = -1;
  let cell: Record<string, string> = {};
  let value: string | undefined;
  let formula: string | undefined;
  let inside = "";
  let phonetic = false;

  const put = (at: number, content: unknown): void => {
    while (cells.length < at) cells.push(null);
    cells[at] = content;
  };
  const open = (tag: string, attributes: Record<string, string>): void => {
    inside = tag;
    if (tag === "c") {
      [cell, value, formula] = [attributes, undefined, undefined];
      column = attributes.r ? columnOf(attributes.r) : column + 1;
      if (column < 0 || column >= SHEET_COLUMNS) throw book.archive.damaged();
    } else if (tag === "v") value = "";
    else if (tag === "f") formula = "";
    else if (tag === "rPh") phonetic = true;
    else if (tag === "row") {
      const next = Number(attributes.r ?? number + 1);
      if (!(next > number)) throw book.archive.damaged();
      if (next > number + 1) rows.push({ cells: [], number: number + 1, isQuoted: () => false });
      [number, cells, quoted, column] = [next, [], [], -1];
      isHidden = attributes.hidden === "1" || attributes.hidden === "true";
    }
  };
  const text = (part: string): void => {
    if (inside === "v" || (inside === "t" && !phonetic)) value = (value ?? "") + part;
    else if (inside === "f") formula += part;
  };
  const close = (tag: string): void => {
    inside = "";
    if (tag === "c") {
      const style = book.styles[Number(cell.s ?? 0)];
      const content = cellOf(cell.t, value, formula, style, book);
      if (content !== null) put(column, content);
      if (style?.quoted) quoted[column] = true;
    } else if (tag === "rPh") phonetic = false;
    else if (tag === "row") {
      // A stand's name or age in a cell merged down beside its trees belongs to them all.
      if (merged.length > 0) merged = merged.filter(({ last }) => last >= number);
      if (cells.length > 0) for (const merge of merged) put(merge.column, merge.value);
      for (const merge of merges.get(number) ?? []) merged.push({ ...merge, value: cells[merge.column] ?? null });
      if (isHidden && cells.length > 0) hidden?.(number);
      const marks = quoted;
      rows.push({ cells, number, isQuoted: (at) => marks[at] === true });
    }
  };
  const parsing = parseXml(xml, { open, text, close })[Symbol.iterator]();
  while (!parsing.next().done) {
    yield* rows;
    rows = [];
  }
}
