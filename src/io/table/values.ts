// From a raw cell to the value that a column keeps.
import { GystError } from "../../engine/errors.js";
import { CellChecker } from "../../engine/session/cells.js";
import { isBlankNumber, isBlankText, unguardFormula } from "../../shared/marks.js";
import { assumedMark, plainNumber, provenMark, withMark, type Mark } from "../../shared/numbers.js";
import { quote } from "../../shared/text.js";
import type { Cell, Column } from "../../shared/types.js";
import type { Settings } from "./options.js";
import { placeOf, SheetCell, type RawRow, type Source } from "./source.js";

/** A column of the table that is read into one of the model's. */
export interface Field {
  /** Its index among a row's cells. */
  readonly at: number;
  /** The model's column, under the table's header for it, by which messages call it. */
  readonly column: Column;
  /** The model's column's index. */
  readonly target: number;
  /** From the unit of the table to that of the model, where they differ. */
  readonly convert?: (value: unknown) => unknown;
}

export class ValueReader {
  private readonly checker = new CellChecker();
  private mark: Mark | undefined;
  /** The number that showed what the mark is, as a message cites it. */
  private proof: string | undefined;
  private searched = false;
  private rowNumber = 0;
  private readonly place = (): string => placeOf(this.source, this.rowNumber);

  constructor(
    private readonly source: Source,
    private readonly fields: readonly Field[],
    /** The number of the last row that is not data. */
    private readonly top: number,
    private readonly settings: Settings,
  ) {
    this.mark = settings.decimal;
  }

  read(row: RawRow, field: Field): Cell {
    const { at, column } = field;
    let value = row.cells[at];
    if (value === undefined || value === null || value === "") return null;
    this.rowNumber = row.number;
    // A database gives most codes as whole numbers, which need no checking as text.
    if (column.type === "char" && Number.isSafeInteger(value)) return String(value);
    if (value instanceof SheetCell) value = this.fromSheet(value, column);
    else if (typeof value === "string") {
      value = column.type === "char" ? this.text(value.trim(), row, field) : this.number(value, column);
    }
    if (field.convert) value = field.convert(value);
    return this.checker.toCell(value, column, this.place);
  }

  warnings(): string[] {
    return this.checker.warnings(this.settings.ignoresRounding);
  }

  private fault(shown: string, column: Column, text: string): GystError {
    return new GystError(`${this.place()}, column "${column.label}": ${quote(shown)} ${text}.`);
  }

  private fromSheet({ shown, value }: SheetCell, column: Column): string | number {
    if (typeof value === "string") throw this.fault(shown, column, value);
    if (column.type === "char") return shown;
    if (!shown.endsWith("%")) return value;
    return this.percent(shown, column);
  }

  private percent(shown: string, column: Column): string {
    if (/%|percent|pct/i.test(column.unit ?? column.label)) return shown.slice(0, -1).trim();
    throw this.fault(shown, column, "is a percentage, and the model's column is not. Write it as a plain number");
  }

  private text(text: string, row: RawRow, { at, column }: Field): string | null {
    if (isBlankText(text) && !row.isQuoted(at)) return null;
    if (text.includes("E+") && /^\d[.,]\d+E\+\d\d$/.test(text) && !row.isQuoted(at)) {
      const remedy = "Get the file as it was, or bring the column into the spreadsheet as Text";
      throw this.fault(
        text,
        column,
        `is a long ID that a spreadsheet has cut short, so that plots may share it. ${remedy}`,
      );
    }
    // pandas writes the species code 131 as 131.0 once its column has a blank.
    if (
      (column.choices || column.role === "species") &&
      text.endsWith(".0") &&
      /^\d+\.0$/.test(text) &&
      !row.isQuoted(at)
    )
      return text.slice(0, -2);
    return this.source.kind === "file" && this.source.delimiter ? unguardFormula(text) : text;
  }

  private number(raw: string, column: Column): string | number | null {
    const plain = plainNumber(raw);
    if (!Number.isNaN(plain) && (this.mark === "." || !raw.includes("."))) return plain;
    let text = unguardFormula(raw.trim());
    if (isBlankNumber(text)) return null;
    if (/\d *%$/.test(text.slice(-8))) text = this.percent(text, column);
    const [point, comma] = [withMark(text, "."), withMark(text, ",")];
    // The checker has the words for what is no number at all.
    if (point === comma) return point ?? text;
    if (this.mark === undefined) {
      if (point === undefined || comma === undefined) this.learn(text, this.rowNumber);
      else this.search();
    }
    const { spell } = this.settings;
    const mark = this.mark ?? assumedMark(text, column, this.source.delimiter);
    if (mark === undefined) {
      const choices = `${spell("decimal", ".")} for ${Number(point)}, or ${spell("decimal", ",")} for ${Number(comma)}`;
      const remedy =
        this.source.kind === "paste"
          ? "Show it with no thousands mark, or with another number of decimals, and copy it again"
          : `Give ${choices}`;
      throw this.fault(text, column, `is ambiguous, and no other number shows the decimal mark. ${remedy}`);
    }
    const number = mark === "." ? point : comma;
    if (number !== undefined) return Number.isNaN(plainNumber(number)) ? number : Number(number);
    const name = mark === "." ? "point" : "comma";
    const reason = this.proof ?? spell("decimal", mark);
    throw this.fault(text, column, `does not fit the decimal ${name} of ${reason}. Write all the numbers one way`);
  }

  private learn(text: string, row: number): void {
    this.mark = provenMark(text);
    if (this.mark) this.proof = `${quote(text)} in row ${row}`;
  }

  /** Looks ahead, once, for a number that settles the mark. */
  private search(): void {
    if (this.searched) return;
    this.searched = true;
    const numeric = this.fields.filter(({ column }) => column.type !== "char");
    for (const { cells, number } of this.source.rows()) {
      if (number <= this.top) continue;
      for (const { at } of numeric) {
        const cell = cells[at];
        if (typeof cell === "string" && /[.,]/.test(cell)) this.learn(cell.trim(), number);
        if (this.mark) return;
      }
    }
  }
}
