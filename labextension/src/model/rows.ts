import type { RowPage, ViewPayload } from "../../../src/shared/payload.js";
import type { Cell } from "../../../src/shared/types.js";

export interface GridRow {
  cells: readonly Cell[];
  computed?: boolean;
  selected?: boolean;
  label?: string;
}

export type FetchPage = (from: number, count: number) => Promise<RowPage>;

const PAGE_ROWS = 200;
const KEPT_PAGES = 50;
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

const pageOf = (row: number): number => Math.floor((row - 1) / PAGE_ROWS);

/** The rows of a view as its cell last ran: those in the output, and a few pages from the kernel. */
export class StoredRows {
  private readonly pages = new Map<number, RowPage>();
  private wanted?: number;
  private isLoading = false;

  constructor(
    readonly view: ViewPayload,
    private readonly fetch: FetchPage,
    private readonly onLoad: () => void,
  ) {}

  /** Undefined for a row that is not here. */
  at(row: number): GridRow | undefined {
    if (row > this.view.length) return BLANK_ROW;
    return rowIn(this.view, row) ?? rowIn(this.view.result, row) ?? rowIn(this.pages.get(pageOf(row)), row);
  }

  /** The pages that are here. */
  get loaded(): RowPage[] {
    return [this.view, ...(this.view.result ? [this.view.result] : []), ...this.pages.values()];
  }

  /** Fetches one page at a time, and then only the latest that was wanted: dragging the scroll bar skips the rest. */
  want(row: number): void {
    this.wanted = pageOf(row);
    if (!this.isLoading) void this.load();
  }

  /** Rows `from` to `to`, fetched if need be and not kept. */
  async read(from: number, to: number): Promise<GridRow[]> {
    const rows: GridRow[] = [];
    let page: RowPage | undefined;
    for (let row = from; row <= to; row++) {
      if (!this.at(row) && !rowIn(page, row)) page = await this.fetch(row, Math.min(BULK_ROWS, to - row + 1));
      rows.push(this.at(row) ?? rowIn(page, row) ?? BLANK_ROW);
    }
    return rows;
  }

  private async load(): Promise<void> {
    this.isLoading = true;
    try {
      while (this.wanted !== undefined && !this.pages.has(this.wanted)) {
        const index = this.wanted;
        this.pages.set(index, await this.fetch(index * PAGE_ROWS + 1, PAGE_ROWS));
        if (this.pages.size > KEPT_PAGES) this.pages.delete(this.pages.keys().next().value!);
        this.onLoad();
      }
    } catch {
      // The rows stay dotted, and the notice under the grid says what they need.
    } finally {
      this.isLoading = false;
    }
  }
}
