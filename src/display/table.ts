// Tables of ready-made text, and how they look as aligned lines.

export interface TableColumn {
  /** The header, line by line. */
  lines: readonly string[];
  /** Text sits at the left; numbers, the default, at the right. */
  left?: boolean;
  /** In HTML, where it would wrap on every row, a text that repeats the one above it is a ditto mark. */
  dittos?: boolean;
}

/** Cells, or one remark across the whole table. */
export type TableRow = { cells: readonly string[]; strong?: boolean; startsRun?: boolean } | { remark: string };

export interface Table {
  columns: readonly TableColumn[];
  rows: readonly TableRow[];
  /** How many of the first columns name a row. In HTML, a table too wide for paper is split, and each part has them. */
  naming?: number;
}

/** What a notebook stores for a value, by MIME type. */
export type MimeBundle = Record<string, unknown>;

const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/u;

/** How many columns of a fixed-width font a text takes. */
export function textWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += /[\p{Mn}\p{Cf}]/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

/** Control characters would be obeyed by a terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, "\uFFFD");
}

export function textTable({ columns, rows }: Table): string {
  const depth = Math.max(...columns.map(({ lines }) => lines.length));
  const head = Array.from({ length: depth }, (_, i) => ({
    cells: columns.map(({ lines }) => lines[i - depth + lines.length] ?? ""),
  }));
  const all: TableRow[] = [...head, ...rows];
  const widths = columns.map((_, i) =>
    all.reduce((width, row) => ("cells" in row ? Math.max(width, textWidth(row.cells[i] ?? "")) : width), 0),
  );
  const lines = all.map((row) => {
    if ("remark" in row) return row.remark;
    const padded = columns.map(({ left }, i) => {
      const cell = row.cells[i] ?? "";
      const padding = " ".repeat(widths[i] - textWidth(cell));
      return left ? cell + padding : padding + cell;
    });
    return padded.join("  ").trimEnd();
  });
  return printable(lines.join("\n"));
}
