// Tables of ready-made text, as HTML or as aligned lines.

export interface TableColumn {
  /** The header, line by line. */
  lines: readonly string[];
  /** Text sits at the left; numbers, the default, at the right. */
  left?: boolean;
}

/** Cells, or one remark across the whole table. */
export type TableRow = { cells: readonly string[]; strong?: boolean } | { remark: string };

export interface Table {
  columns: readonly TableColumn[];
  rows: readonly TableRow[];
  /** In HTML, scroll sideways rather than break the text of a cell. */
  scrolls?: boolean;
}

/** What a notebook stores for a value, by MIME type. */
export type MimeBundle = Record<string, unknown>;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** The outer element of an output. The classes stop MathJax from reading two dollar signs as a formula. */
export function htmlOutput(parts: readonly string[]): string {
  return `<div class="gyst-Static tex2jax_ignore mathjax_ignore">\n${parts.join("\n")}\n</div>`;
}

export function htmlWarnings(warnings: readonly string[]): string[] {
  const style = "border-left:3px solid #d98200;padding-left:.5em;white-space:pre-wrap";
  return warnings.map((warning) => `<p style="${style}"><b>Warning:</b> ${escapeHtml(warning)}</p>`);
}

const LEFT = ' style="text-align:left"';

/** It sets no colours, so it takes those of the page's theme. */
export function htmlTable({ columns, rows, scrolls }: Table): string {
  const sides = columns.map(({ left }) => (left ? LEFT : ""));
  const head = columns.map(({ lines }, i) => `<th${sides[i]}>${lines.map(escapeHtml).join("<br>")}</th>`);
  const body = rows.map((row) => {
    if ("remark" in row) return `<tr><td colspan="${columns.length}"${LEFT}><i>${escapeHtml(row.remark)}</i></td></tr>`;
    const cells = columns.map((_, i) =>
      row.cells[i] ? `<td${sides[i]}>${escapeHtml(row.cells[i])}</td>` : "<td></td>",
    );
    return `<tr${row.strong ? ' style="font-weight:bold"' : ""}>${cells.join("")}</tr>`;
  });
  return [
    `<div style="overflow-x:auto"><table style="margin-left:0${scrolls ? ";width:max-content" : ""}">`,
    `<thead><tr>${head.join("")}</tr></thead>`,
    `<tbody>${body.join("\n")}</tbody>`,
    "</table></div>",
  ].join("\n");
}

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
