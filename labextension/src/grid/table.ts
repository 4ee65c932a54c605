// Rows as a real table, for paper and for screen readers.
import { el } from "../dom.js";
import type { Pane } from "./pane.js";
import type { GridRow } from "../model/rows.js";

/** The first column, and the others that have a value in these rows. */
export function filledColumns({ sheet }: Pane, rows: readonly GridRow[]): number[] {
  const indexes = sheet.columns.map((_, index) => index);
  return indexes.filter((index) => index === 0 || rows.some(({ cells }) => (cells[index] ?? null) !== null));
}

/** `from` is the line of the first row. */
export function tableOf(
  pane: Pane,
  rows: readonly GridRow[],
  from: number,
  columns: number[],
  caption: string,
): HTMLElement {
  const { sheet, look } = pane;
  const hasLabels = rows.some(({ label }) => label);
  const aligned = (index: number): string => `gyst-mod-${look.alignment(sheet.columns[index])}`;
  const head = el(
    "tr",
    {},
    ...["Row", ...(hasLabels ? ["Scenario"] : [])].map((name) => el("th", { scope: "col" }, name)),
    ...columns.map((index) => {
      const lines = sheet.columns[index].lines.map((line) => el("div", {}, line));
      return el("th", { scope: "col", class: aligned(index) }, ...lines);
    }),
  );
  const body = el("tbody");
  rows.forEach((row, i) => {
    const cells = columns.map((index) => el("td", { class: aligned(index) }, sheet.text(row, index)));
    const label = hasLabels ? [el("td", {}, row.label ?? "")] : [];
    const divided = { class: sheet.startsRun(from + i) && "gyst-mod-startsRun" };
    body.append(
      el("tr", divided, el("th", { scope: "row" }, String(sheet.numberOf(from + i) || "")), ...label, ...cells),
    );
  });
  return el("table", { class: "gyst-Table" }, el("caption", {}, caption), el("thead", {}, head), body);
}
