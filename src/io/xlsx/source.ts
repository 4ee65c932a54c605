// A workbook as a table: which of its sheets is meant.
import { GystError } from "../../engine/errors.js";
import { didYouMean } from "../../shared/names.js";
import { looksNumeric } from "../../shared/numbers.js";
import { quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { MAX_SHEET_BYTES } from "../limits.js";
import { headerScore, headOf } from "../table/layout.js";
import type { Settings } from "../table/options.js";
import { RowList, sheetChoice, type Source } from "../table/source.js";
import type { Tables } from "../tables/tables.js";
import type { Archive } from "./archive.js";
import { sheetRows } from "./sheet.js";
import { openWorkbook, type Workbook } from "./workbook.js";

type Sheet = Workbook["sheets"][number];

const namesOf = (sheets: readonly Sheet[]): string => sheets.map(({ name }) => quote(name)).join(", ");

function namedSheet({ sheets, archive }: Workbook, wanted: string | number): Sheet {
  const simple = (name: string | number): string => String(name).trim().toLowerCase();
  const named = typeof wanted === "string" ? sheets.find(({ name }) => simple(name) === simple(wanted)) : undefined;
  const sheet = named ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const hint =
    typeof wanted === "string"
      ? didYouMean(
          wanted,
          sheets.map(({ name }) => name),
        )
      : "";
  throw new GystError(`${archive.name} has no sheet ${quote(wanted)}.${hint} Its sheets are ${namesOf(sheets)}.`);
}

function xmlOf({ archive }: Workbook, { path }: Sheet): Buffer {
  const xml = archive.part(path, MAX_SHEET_BYTES);
  if (!xml) throw archive.damaged();
  return xml;
}

/** The one sheet that holds a table for these columns. Notes and empty sheets do not count; two tables are an error. */
function onlySheet(book: Workbook, columns: readonly Column[], settings: Settings, warnings: string[]): Sheet {
  const shown = book.sheets.filter(({ hidden }) => !hidden);
  if (shown.length < 2) return shown[0] ?? book.sheets[0];
  const heads = new Map(shown.map((sheet) => [sheet, headOf(sheetRows(xmlOf(book, sheet), book))]));
  const filled = shown.filter((sheet) => heads.get(sheet)!.length > 0);
  const numeric = filled.filter((sheet) => heads.get(sheet)!.some(({ cells }) => cells.some(looksNumeric)));
  const headed = filled.filter((sheet) => heads.get(sheet)!.some((row) => headerScore(columns, row, settings) > 1));
  const [sheet, ...rivals] = [headed, numeric, filled, shown.slice(0, 1)].find(({ length }) => length > 0)!;
  const { name } = book.archive;
  if (rivals.length > 0) {
    throw sheetChoice(
      book.sheets.map((each) => each.name),
      `${name} has tables on several sheets: ${namesOf([sheet, ...rivals])}. Choose one, like ${settings.spell("sheet", sheet.name)}.`,
    );
  }
  const others = numeric.filter((other) => other !== sheet);
  if (others.length > 0) {
    warnings.push(
      `${name}: the sheet ${quote(sheet.name)} was read, since it alone has the model's columns. For another, give ` +
        `${settings.spell("sheet", others[0].name)}.`,
    );
  }
  return sheet;
}

function sheetSource(book: Workbook, sheet: Sheet, warnings: readonly string[] = []): Source {
  const name = book.sheets.length > 1 ? `${book.archive.name}, sheet ${quote(sheet.name)}` : book.archive.name;
  const xml = xmlOf(book, sheet);
  const hidden = new RowList();
  // The rows are gone through more than once.
  let lastHidden = 0;
  const noteHidden = (row: number): void => void (row > lastHidden && hidden.add((lastHidden = row)));
  return {
    kind: "file",
    untidy: true,
    name,
    rows: () => sheetRows(xml, book, noteHidden),
    warnings: () => [
      ...warnings,
      ...(hidden.length > 0
        ? [`${name}, ${hidden}: hidden or filtered out in the sheet, but read like the rest.`]
        : []),
    ],
  };
}

export interface Sheets extends Tables {
  /** The sheet that the option `sheet` names. */
  readonly chosen?: string;
  /** That sheet, or else the one that holds a table for the model's columns. */
  only(): Source;
}

export function workbookSheets(archive: Archive, columns: readonly Column[], settings: Settings): Sheets {
  const book = openWorkbook(archive);
  const chosen = settings.sheet === undefined ? undefined : namedSheet(book, settings.sheet);
  return {
    name: archive.name,
    names: book.sheets.map(({ name }) => name),
    chosen: chosen?.name,
    open: (name) => sheetSource(book, namedSheet(book, name)),
    only() {
      const warnings: string[] = [];
      return sheetSource(book, chosen ?? onlySheet(book, columns, settings, warnings), warnings);
    },
  };
}
