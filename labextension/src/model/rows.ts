import type { RowPage, RowRange, ViewPayload } from "../../../src/shared/payload.js";
import type { Cell } from "../../../src/shared/types.js";
import { rangesOfRows } from "./edits.js";

export interface GridRow {
  cells: readonly Cell[];
  computed?: boolean;
  selected?: boolean;
  label?: string;
  /** On the screen, where `cells` are those that are shown: all of them, in the model's order. */
  allCells?: readonly Cell[];
  isBlank?: boolean;
}

export type FetchPages = (ranges: RowRange[]) => Promise<RowPage[]>;

const KEPT_ROWS = 10_000;
const BULK_ROWS = 10_000;
export const BLANK_ROW: GridRow = { cells: [] };

/** Binary search: a page's ranges are in order. */
function rangeAt<R extends readonly [number, number, string?]>(ranges: readonly R[], row: number): R | undefined {
  let [low, high] = [0, ranges.length - 1];
  while (low <= high) {
    const middle = (low + high) >> 1;
    if (row < ranges[middle][0]) high = middle - 1;
    else if (row > ranges[middle][1]) low = middle + 1;
    else return ranges[middle];
  }
  return undefined;
}

function rowIn(page: RowPage | undefined, row: number): GridRow | undefined {
  const cells = page?.rows[row - page.from];
  if (!cells) return undefined;
  return {
    cells,
    computed: rangeAt(page.computed, row) !== undefined,
    selected: rangeAt(page.selected, row) !== undefined,
    label: rangeAt(page.labels ?? [], row)?.[2],
  };
}

/** The rows of a view as its cell last ran: those in the output, and some thousands from the kernel. */
export class StoredRows {
  /** The page that holds each row that was fetched, oldest first. */
  private readonly pages = new Map<number, RowPage>();
  private wanted?: () => number[];
  private isLoading = false;

  constructor(
    readonly view: ViewPayload,
    private readonly fetch: FetchPages,
    private readonly onLoad: () => void,
  ) {}

  get isComplete(): boolean {
    return this.view.rows.length >= this.view.length;
  }

  /** Undefined for a row that is not here. */
  at(row: number): GridRow | undefined {
    if (row > this.view.length) return BLANK_ROW;
    return rowIn(this.view, row) ?? rowIn(this.view.result, row) ?? rowIn(this.pages.get(row), row);
  }

  /** The pages that are here. */
  get loaded(): RowPage[] {
    return [this.view, ...(this.view.result ? [this.view.result] : []), ...new Set(this.pages.values())];
  }

  /** Sends for one batch at a time, and then only for the latest that was wanted: dragging the scroll bar skips the rest. */
  want(rows: () => number[]): void {
    this.wanted = rows;
    if (!this.isLoading) void this.load();
  }

  /** Rows in any order, fetched if need be and not kept. */
  async read(rows: readonly number[]): Promise<GridRow[]> {
    const missing = rows.filter((row) => !this.at(row));
    const found = new Map<number, RowPage>();
    const known = rows.map((row) => this.at(row));
    for (let done = 0; done < missing.length; done += BULK_ROWS) {
      await this.fetchInto(found, missing.slice(done, done + BULK_ROWS));
    }
    return rows.map((row, i) => known[i] ?? rowIn(found.get(row), row) ?? BLANK_ROW);
  }

  private async fetchInto(pages: Map<number, RowPage>, rows: readonly number[]): Promise<void> {
    for (const page of await this.fetch(rangesOfRows(rows)))
      page.rows.forEach((_, i) => pages.set(page.from + i, page));
  }

  private async load(): Promise<void> {
    this.isLoading = true;
    try {
      while (this.wanted) {
        const missing = this.wanted().filter((row) => !this.at(row));
        this.wanted = undefined;
        if (missing.length === 0) break;
        await this.fetchInto(this.pages, missing);
        for (const row of this.pages.keys()) if (this.pages.size > KEPT_ROWS) this.pages.delete(row);
        this.onLoad();
      }
    } catch {
      // The rows stay dotted, and the notice under the grid says what they need.
    } finally {
      this.isLoading = false;
    }
  }
}
