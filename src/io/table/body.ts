// The rows under a header: which are data, and whether each has the cells that it should.
import { count, GystError, quote } from "../../engine/errors.js";
import { isRule } from "../pure/literal.js";
import { isTotalsLabel } from "../pure/marks.js";
import type { Layout } from "./layout.js";
import { looksNumeric } from "./numbers.js";
import type { Settings } from "./options.js";
import { filledCount, isEmpty, placeOf, RowList, textOf, type RawRow, type Source } from "./source.js";

/** The most lines of notes under a table. A longer run of lone cells is data. */
const MOST_NOTES = 50;

export class Body {
  private readonly totals = new RowList();
  private readonly notes = new RowList();
  private readonly ragged = new RowList();
  private readonly beyond = new RowList();
  private totalsLabel = "";
  /** R quotes all text, so there a quote does not say that "Total" is a name. */
  private readonly quotesAll: boolean;
  private readonly headerTexts: string[];
  /** The cells in the last full row, which may end in a spare delimiter. */
  private usualLength: number | undefined;

  constructor(
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly settings: Settings,
  ) {
    const { header } = layout;
    this.headerTexts = Array.from(header?.cells ?? [], textOf);
    this.quotesAll = !!source.delimiter && !!header?.cells.every((cell, at) => isEmpty(cell) || header.isQuoted(at));
  }

  /** Visits the data and the empty rows among it. In a file, it passes over totals, notes and repeated headers. */
  each(visit: (row: RawRow, empty: boolean) => void): void {
    const { untidy } = this.source;
    const wide = this.layout.targets.filter((target) => target >= 0).length > 1;
    // Text alone on its row is a note if no data follows it, so it waits here, with any empty rows after it.
    const held: RawRow[] = [];
    let seenData = false;
    const pass = (row: RawRow): void => {
      const empty = row.cells.every(isEmpty);
      if (!empty) this.checkLength(row);
      visit(row, empty);
    };
    for (const row of this.source.rows()) {
      if (row.number <= this.layout.top) continue;
      const { cells } = row;
      let at = 0;
      while (at < cells.length && isEmpty(cells[at])) at++;
      if (at === cells.length) {
        if (held.length === 0) visit(row, true);
        else if (held.at(-1)!.cells.length > 0) held.push({ cells: [], number: row.number, isQuoted: () => false });
        continue;
      }
      const label = cells[at];
      if (untidy && typeof label === "string" && (this.quotesAll || !this.isPlain(row, at, label))) {
        if (this.isAside(row, at, label.trim())) continue;
        if (wide && seenData && held.length < MOST_NOTES && this.isNote(row, label)) {
          held.push(row);
          continue;
        }
      }
      if (held.length > 0) held.splice(0).forEach(pass);
      this.checkLength(row);
      visit(row, false);
      seenData = true;
    }
    for (const row of held) if (row.cells.length > 0) this.notes.add(row.number);
  }

  /** For a row that only its values show to be a total. */
  noteTotal(row: RawRow): void {
    this.totals.add(row.number);
  }

  warnings(): string[] {
    const { totals, notes, ragged, beyond, source, totalsLabel } = this;
    const mark = source.delimiter ? "put it in double quotes" : "type an apostrophe before it";
    const label = totalsLabel && ` If ${quote(totalsLabel)} is a name, ${mark}.`;
    const width = count(this.layout.names.length, "cell");
    return [
      totals.length > 0 && `${source.name}, ${totals}: left out as totals.${label}`,
      notes.length > 0 && `${source.name}, ${notes}: left out as notes.`,
      beyond.length > 0 && `${source.name}, ${beyond}: cells to the right of the last header were left out.`,
      ragged.length > 0 &&
        `${source.name}, ${ragged}: not the header's ${width}. Cells were read from the left, and missing ones are ` +
          "blank: check that none has slipped into the wrong column.",
    ].filter((warning) => warning !== false);
  }

  /** Finding the quotes is slow, so it is done only for a row that they could save. */
  private isPlain(row: RawRow, at: number, label: string): boolean {
    const suspect = isEmpty(row.cells[at + 1]) || /^\s*[#=:-]/.test(label) || this.startsHeader(label, at);
    return (!suspect && !isTotalsLabel(label.trim())) || row.isQuoted(at);
  }

  private startsHeader(label: string, at: number): boolean {
    // A file joined on to another brings its byte-order mark, which `trim` takes off.
    return label.trim() === this.headerTexts[at];
  }

  private isAside(row: RawRow, at: number, label: string): boolean {
    const { cells } = row;
    if (this.startsHeader(label, at) && this.headerTexts.every((name, i) => name === textOf(cells[i]))) return true;
    if ("-=:".includes(label[0]) && isRule(cells)) return true;
    if (label[0] === "#" && !cells.some(looksNumeric)) this.notes.add(row.number);
    else if (isTotalsLabel(label)) {
      this.totals.add(row.number);
      this.totalsLabel ||= label;
    } else return false;
    return true;
  }

  private isNote({ cells }: RawRow, label: string): boolean {
    return filledCount(cells) === 1 && !looksNumeric(label);
  }

  private checkLength(row: RawRow): void {
    const { source, layout, settings } = this;
    const { cells } = row;
    const width = layout.names.length;
    if (cells.length === width) return void (this.usualLength = width);
    const surplus = cells.findIndex((cell, at) => at >= width && !isEmpty(cell));
    // In a sheet, no cell can push the others along.
    if (surplus >= 0 && !source.delimiter && layout.header) this.beyond.add(row.number);
    else if (surplus >= 0) {
      const limit = layout.header ? "the last header" : "the model's last column";
      const split =
        source.delimiter === "," ? 'A comma inside a cell, as in "1,200", needs double quotes around it. ' : "";
      const other =
        source.kind === "file" && source.delimiter ? `, or give ${settings.spell("delimiter", ";")} or the like` : "";
      throw new GystError(
        `${placeOf(source, row.number)}, column ${surplus + 1}: ${quote(textOf(cells[surplus]))} lies beyond ${limit}. ` +
          `${split}Take the cell out or give its column a header${other}.`,
      );
    }
    if (source.kind !== "file" || !source.delimiter || !layout.header) return;
    if (cells.length > width) this.usualLength ??= cells.length;
    const named = layout.names.findLastIndex(Boolean) + 1;
    if (cells.length < named || cells.length > Math.max(width, this.usualLength ?? 0)) this.ragged.add(row.number);
  }
}
