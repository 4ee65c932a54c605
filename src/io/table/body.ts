// The rows under a header: which are data, and whether each has the cells that it should.
import { GystError } from "../../engine/errors.js";
import { withProgress } from "../../engine/progress.js";
import { isTotalsLabel } from "../../shared/marks.js";
import { looksNumeric } from "../../shared/numbers.js";
import { isRule } from "../../shared/table-literal.js";
import { count, quote } from "../../shared/text.js";
import type { Layout } from "./layout.js";
import type { Settings } from "./options.js";
import { filledCount, isEmpty, placeOf, RowList, textOf, type RawRow, type Source } from "./source.js";

/** The most lines of notes under a table. A longer run of lone cells is data. */
const MOST_NOTES = 50;

const isFilled = (cell: unknown): boolean => !isEmpty(cell);
const isWords = (text: string): boolean => !looksNumeric(text);

export class Body {
  private readonly totals = new RowList();
  private readonly notes = new RowList();
  private readonly ragged = new RowList();
  private readonly beyond = new RowList();
  private totalsLabel = "";
  private lastName: unknown;
  /** R quotes all text, so there a quote does not say that "Total" is a name. */
  private readonly quotesAll: boolean;
  private readonly headerTexts: string[];
  /** The cells in the last full row, which may end in a spare delimiter. */
  private usualLength: number | undefined;

  constructor(
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly settings: Settings,
    /** The table's column that names the stand or plot, or -1. */
    private readonly nameAt: number,
  ) {
    const { header } = layout;
    this.headerTexts = Array.from(header?.cells ?? [], textOf);
    this.quotesAll = !!source.delimiter && !!header?.cells.every((cell, at) => isEmpty(cell) || header.isQuoted(at));
  }

  /** Visits the data and the empty rows among it. In an untidy table, it skips totals, notes and headers. */
  each(visit: (row: RawRow, empty: boolean) => void): void {
    const { progress } = this.source;
    if (!progress) return this.walk(visit);
    let rows = 0;
    withProgress(progress.doing, progress.total, (report) =>
      this.walk((row, empty) => {
        if (++rows % 1024 === 0) report(progress.done());
        visit(row, empty);
      }),
    );
  }

  private walk(visit: (row: RawRow, empty: boolean) => void): void {
    const { source, layout } = this;
    const wide = layout.targets.filter((target) => target >= 0).length > 1;
    // Text alone on its row is a note if no data follows it, so it waits here, with any empty rows after it.
    const held: RawRow[] = [];
    let seenData = false;
    const pass = (row: RawRow, empty: boolean): void => {
      if (!empty) this.checkLength(row);
      seenData ||= !empty;
      this.lastName = row.cells[this.nameAt] || this.lastName;
      visit(row, empty);
    };
    for (const row of source.rows()) {
      if (row.number <= layout.top) continue;
      const first = row.cells.findIndex(isFilled);
      if (first < 0 && held.length === 0) pass(row, true);
      else if (first < 0) {
        if (held.at(-1)!.cells.some(isFilled)) held.push(row);
      } else if (source.untidy && this.isAside(row, first)) continue;
      else if (source.untidy && wide && seenData && held.length < MOST_NOTES && this.isLoneText(row, first))
        held.push(row);
      else {
        if (held.length > 0) for (const waiting of held.splice(0)) pass(waiting, !waiting.cells.some(isFilled));
        pass(row, false);
      }
    }
    for (const row of held) if (row.cells.some(isFilled)) this.notes.add(row.number);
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

  /** A cell's text, if it passes the test and no quotes say that it is data. They are slow to find, so they come last. */
  private labelAt(row: RawRow, at: number, test: (text: string) => boolean): string | undefined {
    const cell = row.cells[at];
    const text = typeof cell === "string" ? cell.trim() : "";
    return text !== "" && test(text) && (this.quotesAll || !row.isQuoted(at)) ? text : undefined;
  }

  private isAside(row: RawRow, first: number): boolean {
    const { cells } = row;
    const { headerTexts, nameAt } = this;
    const text = typeof cells[first] === "string" ? cells[first].trim() : "";
    // A file joined on to another brings its header, and a byte-order mark, which `trim` takes off.
    if (text === headerTexts[first] && headerTexts.every((name, i) => name === textOf(cells[i]))) return true;
    if ("-=:".includes(text[0]) && this.labelAt(row, first, () => isRule(cells))) return true;
    if (text[0] === "#" && this.labelAt(row, first, () => !cells.some(looksNumeric))) {
      this.notes.add(row.number);
      return true;
    }
    // On a row that has a name, "Average" in some other column is more likely a site class than a label.
    const elsewhere = (label: string): boolean =>
      isTotalsLabel(label) && (isEmpty(cells[nameAt]) || /total/i.test(label));
    const label = this.labelAt(row, nameAt, isTotalsLabel) ?? (first !== nameAt && this.labelAt(row, first, elsewhere));
    if (!label) return false;
    this.totals.add(row.number);
    this.totalsLabel ||= label;
    return true;
  }

  private isLoneText(row: RawRow, first: number): boolean {
    if (!isEmpty(row.cells[first + 1]) || filledCount(row.cells) > 1) return false;
    // "P7" after "P6" is a plot with no trees.
    const shape = (cell: unknown): string => textOf(cell).replace(/\d+/g, "0");
    const isNextName =
      first === this.nameAt && /\d/.test(textOf(this.lastName)) && shape(this.lastName) === shape(row.cells[first]);
    return !isNextName && !!this.labelAt(row, first, isWords);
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
