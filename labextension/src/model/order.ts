// The order of a sorted or filtered view. As in a spreadsheet, an edit does not move rows: someone who is typing down a
// column must find the next row where it was.
import type { Roles } from "../../../src/shared/roles.js";
import { GAP, shownRows } from "../../../src/shared/shown-rows.js";
import type { Arrangement } from "../../../src/shared/types.js";
import type { RowMap } from "./edits.js";
import type { StoredRows } from "./rows.js";
import type { GridSheet } from "./sheet.js";

/** Gives nothing if there is no kernel that holds the rows. */
export type AskOrder = (arrangement: Arrangement) => Promise<readonly number[]> | undefined;

/** Rows under new numbers, less those that are gone, and less any gap that is then between nothing. */
function renumbered(rows: readonly number[], map: RowMap): number[] {
  const kept = rows.flatMap((row) => (row === GAP ? GAP : (map(row) ?? [])));
  while (kept.at(-1) === GAP) kept.pop();
  return kept.filter((row, i) => row !== GAP || (i > 0 && kept[i - 1] !== GAP));
}

export class RowOrder {
  /** The arrangement that the rows are in. It lags behind the format while the kernel sorts a long view. */
  applied?: Arrangement;
  /** Whether values have changed since the rows were put in order. */
  isOutdated = false;
  /** Counts the times that the rows were put in a new order. */
  version = 0;
  /** By their numbers in `madeFrom`. */
  private rows?: readonly number[];
  private madeFrom?: StoredRows;
  private madeFor?: string;
  /** Rows that are being typed in, which the next order shows whatever its filter. */
  private kept: number[] = [];

  constructor(
    private readonly roles: Roles,
    private readonly ask: AskOrder,
    private readonly onAnswer: () => void,
  ) {}

  /** The rows to show, by their numbers in a sheet. New rows come last. Undefined where all are shown in their order. */
  rowsOf(sheet: GridSheet, wanted?: Arrangement): readonly number[] | undefined {
    if (sheet.stored !== this.madeFrom) this.take(undefined, undefined, sheet.stored);
    if (JSON.stringify(wanted) !== this.madeFor) this.make(sheet.stored, wanted);
    if (!this.rows || sheet.edits.length === 0) return this.rows;
    const rows = renumbered(this.rows, (row) => sheet.numberOfStored(row));
    let firstNew = sheet.emptyRow;
    while (firstNew > 1 && sheet.storedNumber(firstNew - 1) === undefined) firstNew--;
    for (let row = firstNew; row <= sheet.length; row++) rows.push(row);
    return rows;
  }

  /** Keeps the order through a run that the grid asked for. `shown` and `typed` are rows of the sheet `before`. */
  follow(shown: readonly number[] | undefined, before: GridSheet, now: GridSheet, map: RowMap, typed: number[]): void {
    if (!shown) return;
    const toStored: RowMap = (row) => now.storedNumber(map(row) ?? GAP);
    this.rows = renumbered(shown, toStored);
    this.madeFrom = now.stored;
    this.isOutdated ||=
      before.edits.length > 0 || JSON.stringify(before.stored.view) !== JSON.stringify(now.stored.view);
    // Where the model made more rows or fewer, nothing says which old row is which new one.
    if (now.length === before.length && this.rows.length === shown.length) return;
    this.kept = typed.flatMap((row) => toStored(row) ?? []);
    this.madeFor = "";
  }

  /** Has the rows sorted and filtered again. */
  reapply(): void {
    this.madeFor = "";
  }

  private take(rows: readonly number[] | undefined, applied: Arrangement | undefined, from: StoredRows): void {
    if (rows || this.rows) this.version++;
    this.rows = rows && [...rows, ...this.kept.filter((row) => !rows.includes(row))];
    this.isOutdated = !!rows && this.rows!.length > rows.length;
    Object.assign(this, { applied, madeFrom: from, madeFor: JSON.stringify(applied), kept: [] });
  }

  private make(stored: StoredRows, wanted?: Arrangement): void {
    if (!wanted) return this.take(undefined, undefined, stored);
    if (stored.isComplete) {
      const { rows, length } = stored.view;
      const view = {
        length,
        isBlank: (row: number) => rows[row - 1].every((cell) => cell === null),
        cell: (row: number, column: number) => rows[row - 1][column] ?? null,
        scenario: (row: number) => stored.at(row)!.label,
      };
      return this.take(shownRows(view, this.roles, wanted), wanted, stored);
    }
    // The top of a long view in order would pass for the top of the whole, so only the kernel sorts it.
    const answer = this.ask(wanted);
    if (!answer) return;
    const asked = (this.madeFor = JSON.stringify(wanted));
    const isWanted = (): boolean => this.madeFrom === stored && this.madeFor === asked;
    answer.then(
      (rows) => {
        if (!isWanted()) return;
        this.take(rows, wanted, stored);
        this.onAnswer();
      },
      () => isWanted() && this.reapply(),
    );
  }
}
