// Outputs as HTML. They set no colours of their own, so they take those of the page's theme.
import { textWidth, type Table } from "./table.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/**
 * A page that Jupyter exports cuts off charts and long lines when it is printed, and gives a fifth of its width to margins
 * and prompts. A chart is exported as an image, which cannot carry a style, so every table carries this for the page.
 */
const PRINT_RULES = [
  "body.jp-Notebook{margin:0;padding:0}",
  ".jp-Notebook :is(.jp-InputPrompt,.jp-OutputPrompt){display:none}",
  ".jp-RenderedSVG img{max-width:100%;max-height:23cm;object-fit:contain}",
  ".jp-InputArea pre{white-space:pre-wrap;overflow-wrap:anywhere}",
  ".jp-OutputArea-child:has(.gyst-Static){break-inside:auto}",
  ".gyst-Static tr{break-inside:avoid}",
].join("");
export const PRINT_STYLE = `<style>@media print{${PRINT_RULES}}</style>`;

export const OUTPUT_CLASS = "gyst-Static";

/** The outer element of an output. The classes stop MathJax from reading two dollar signs as a formula. */
export function htmlOutput(parts: readonly string[]): string {
  return `<div class="${OUTPUT_CLASS} tex2jax_ignore mathjax_ignore">\n${parts.join("\n")}\n${PRINT_STYLE}</div>`;
}

export function htmlWarnings(warnings: readonly string[]): string[] {
  const style = "border-left:3px solid #d98200;padding-left:.5em;white-space:pre-wrap";
  return warnings.map((warning) => `<p style="${style}"><b>Warning:</b> ${escapeHtml(warning)}</p>`);
}

const LEFT = ' style="text-align:left"';

/** The widest table, in ems, that is still legible at about 6.5 points across a page of A4 or US Letter. */
const PAGE_EMS = 80;
const PADDING_EMS = 1;
/** Longer text wraps. */
const WIDEST_TEXT_EMS = 9;

/** About how wide a text is, in the widest of the usual typefaces. */
function emsOf(text: string): number {
  const narrow = text.match(/[ !'(),./:;Iijlt-]/g)?.length ?? 0;
  return 0.69 * (textWidth(text) - narrow) + 0.38 * narrow;
}

const sum = (widths: readonly number[]): number => widths.reduce((total, width) => total + width, 0);

/** The columns in sets that each fit a page. They are made as even as can be, so that none is a stub. */
function partsOf(widths: readonly number[], naming: number): number[][] {
  const room = Math.max(PAGE_EMS - sum(widths.slice(0, naming)), PAGE_EMS / 3);
  const total = sum(widths.slice(naming));
  const parts = Array.from({ length: Math.max(1, Math.ceil(total / room)) }, () => [...widths.keys()].slice(0, naming));
  let used = 0;
  for (let at = naming; at < widths.length; used += widths[at++]) {
    parts[Math.floor(((used + widths[at] / 2) / total) * parts.length)].push(at);
  }
  return parts;
}

function partHtml({ columns, rows }: Table, part: readonly number[], ems: number): string {
  const sideOf = (at: number): string => (columns[at].left ? LEFT : "");
  const cellOf = (text: string | undefined, at: number): string => {
    if (!text) return "<td></td>";
    const isUnbroken = /\S{20}/.test(text) && columns[at].left;
    return `<td${isUnbroken ? ' style="text-align:left;overflow-wrap:anywhere"' : sideOf(at)}>${escapeHtml(text)}</td>`;
  };
  const head = part.map((at) => `<th${sideOf(at)}>${columns[at].lines.map(escapeHtml).join("<br>")}</th>`);
  const body = rows.map((row, i) => {
    if ("remark" in row) return `<tr><td colspan="${part.length}"${LEFT}><i>${escapeHtml(row.remark)}</i></td></tr>`;
    const style = [row.strong && "font-weight:bold", row.startsRun && "border-top:2px solid gray"].filter(Boolean);
    const above = row.startsRun ? undefined : rows[i - 1];
    const repeats = (at: number): boolean => !!above && "cells" in above && above.cells[at] === row.cells[at];
    const cells = part.map((at) =>
      cellOf(columns[at].dittos && row.cells[at] && repeats(at) ? "″" : row.cells[at], at),
    );
    return `<tr${style.length > 0 ? ` style="${style.join(";")}"` : ""}>${cells.join("")}</tr>`;
  });
  // The type shrinks with the space that it has, which on paper is less than on a screen. Widths are estimates, so 3% is spare.
  const size = `font-size:clamp(7px,${(97 / ems).toFixed(2)}cqw,13px)`;
  return [
    `<div style="overflow-x:auto;container-type:inline-size"><table style="margin-left:0;${size}">`,
    `<thead><tr>${head.join("")}</tr></thead>`,
    `<tbody>${body.join("\n")}</tbody>`,
    "</table></div>",
  ].join("\n");
}

export function htmlTable(table: Table): string {
  const { columns, rows, naming = 1 } = table;
  const cells = columns.map(({ left }, at) => {
    const widest = Math.max(0, ...rows.map((row) => ("cells" in row ? emsOf(row.cells[at] ?? "") : 0)));
    return left ? Math.min(widest, WIDEST_TEXT_EMS) : widest;
  });
  const widthsWith = (pieces: (line: string) => string[]): number[] =>
    columns.map(({ lines }, at) => PADDING_EMS + Math.max(cells[at], ...lines.flatMap(pieces).map(emsOf)));
  // A header may wrap to save splitting the table, but the type is made small enough that it seldom has to.
  const [least, wanted] = [widthsWith((line) => line.split(" ")), widthsWith((line) => [line])];
  const emsFor = (part: number[]): number => Math.min(PAGE_EMS, sum(part.map((at) => wanted[at])));
  return partsOf(least, naming)
    .map((part) => partHtml(table, part, Math.max(emsFor(part), sum(part.map((at) => least[at])))))
    .join("\n");
}
