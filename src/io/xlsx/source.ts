// A workbook as a table: which of its sheets is meant.
import { GystError } from "../../engine/errors.js";
import { didYouMean } from "../../shared/names.js";
import { looksNumeric } from "../../shared/numbers.js";
import { quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import type { Input } from "../input.js";
import { MAX_SHEET_BYTES } from "../limits.js";
import { headerScore, headOf } from "../table/layout.js";
import type { Settings } from "../table/options.js";
import { RowList, type Source } from "../table/source.js";
import { Archive } from "./archive.js";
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
    throw new GystError(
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

export function workbookSource(input: Input, columns: readonly Column[], settings: Settings): Source {
  const book = openWorkbook(new Archive(input));
  const warnings: string[] = [];
  const sheet =
    settings.sheet === undefined ? onlySheet(book, columns, settings, warnings) : namedSheet(book, settings.sheet);
  const name = book.sheets.length > 1 ? `${input.name}, sheet ${quote(sheet.name)}` : input.name;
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
