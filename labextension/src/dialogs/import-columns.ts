// The two tables of the Import dialog: the file's columns with where each goes, and the rows that come of them.
import type { ImportPreview } from "../../../src/shared/comm.js";
import { shownCell } from "../../../src/shared/decimal.js";
import { findColumn, fold } from "../../../src/shared/names.js";
import type { Roles } from "../../../src/shared/roles.js";
import { columnOrder } from "../../../src/shared/shown-columns.js";
import { el, setText } from "../dom.js";
import { addPart, dropDown } from "./form.js";

const LEAVE_OUT = "\t";

export class ColumnMap {
  readonly node = el("div", {
    class: "gyst-Scroller gyst-Mapping",
    role: "region",
    "aria-label": "Columns of the table",
  });
  /** The option `columns`: the model's column for a header, or null for none. */
  readonly choices: Map<string, string | null>;
  private lists: HTMLSelectElement[] = [];
  private shown = "";

  constructor(given: Record<string, string | null> = {}) {
    this.choices = new Map(Object.entries(given));
  }

  /** The lists are made again only for other headers, so that the one in use keeps the keyboard. */
  show({ headers }: ImportPreview, roles: Roles): void {
    const outline = JSON.stringify([roles.view, headers.map(({ handle }) => handle)]);
    if (outline !== this.shown && headers.length > 0) this.rebuild(headers, roles);
    if (headers.length > 0) this.shown = outline;
    headers.forEach(({ target, isUsed }, at) => {
      const list = this.lists[at];
      const label = roles.columns.find(({ key }) => key === target)?.label;
      setText(list.options[0], list.value ? "Automatic" : (label ?? (isUsed ? "Used in reading" : "Not read")));
      list.closest("td")!.classList.toggle("gyst-mod-unread", !isUsed && !list.value);
    });
  }

  private rebuild(headers: ImportPreview["headers"], roles: Roles): void {
    const columns = columnOrder(roles).order.map((at) => roles.columns[at]);
    const offered = columns.map(({ key, label }): [string, string] => [key, label]);
    this.lists = headers.map(({ name, handle }, at) => {
      // Code that was typed may spell a header in another way, or give its number.
      const spelling =
        [...this.choices.keys()].find((each) => each === String(at + 1) || fold(each) === fold(handle)) ?? handle;
      const given = this.choices.get(spelling);
      const chosen = given === undefined ? "" : given === null ? LEAVE_OUT : columns[findColumn(columns, given)]?.key;
      const list = dropDown([["", ""], [LEAVE_OUT, "Leave out"], ...offered], chosen);
      list.ariaLabel = `Column for ${name || `column ${at + 1}`}`;
      list.addEventListener("input", () => {
        if (list.value) this.choices.set(spelling, list.value === LEAVE_OUT ? null : list.value);
        else this.choices.delete(spelling);
      });
      return list;
    });
    const row = (cells: HTMLElement[]): HTMLElement => el("tr", {}, ...cells);
    const table = el(
      "table",
      {},
      row(headers.map(({ name }, at) => el("th", { scope: "col" }, name || `Column ${at + 1}`))),
      row(headers.map(({ samples }) => el("td", { class: "gyst-Samples" }, samples.join(", ")))),
      row(this.lists.map((list) => el("td", {}, list))),
    );
    this.node.replaceChildren();
    addPart(this.node, table);
  }
}

export function firstRows({ rows }: ImportPreview, roles: Roles): HTMLElement {
  const filled = columnOrder(roles).order.filter((at) => rows.some((cells) => cells[at] !== null));
  const side = (at: number): Record<string, string> => ({
    class: roles.columns[at].type === "char" ? "gyst-mod-left" : "gyst-mod-right",
  });
  const head = filled.map((at) => el("th", { scope: "col", ...side(at) }, roles.columns[at].label));
  const body = rows.map((cells) =>
    el("tr", {}, ...filled.map((at) => el("td", side(at), shownCell(cells[at], roles.columns[at])))),
  );
  return el("table", { class: "gyst-Table" }, el("thead", {}, el("tr", {}, ...head)), el("tbody", {}, ...body));
}
