// Reading a file or a pasted table, with a look at what the reader makes of it.
import type { DialogAction, ImportPreview, PlainOptions, SessionFacts } from "../../../src/shared/comm.js";
import { rolesOf } from "../../../src/shared/roles.js";
import { VIEW_TITLES } from "../../../src/shared/types.js";
import { systemOf } from "../../../src/shared/units.js";
import { isRecord } from "../../../src/shared/values.js";
import { el, setText } from "../dom.js";
import { notice } from "../notice.js";
import { dropDown, field, fieldset, filledIn, numberIn, textBox } from "./form.js";
import { ColumnMap, firstRows } from "./import-columns.js";
import type { Form } from "./preview.js";

export type ImportAction = Extract<DialogAction, { kind: "read" | "enter" }>;

/** A list whose values may be anything that an option can be. It always offers the one that is chosen. */
class Choice {
  readonly list = dropDown([]);

  constructor(
    private readonly usual: [value: unknown, label: string][],
    chosen: unknown,
  ) {
    this.offer([], chosen);
  }

  get value(): unknown {
    return this.list.value ? JSON.parse(this.list.value) : undefined;
  }

  offer(more: readonly string[], chosen = this.value): void {
    const code = (value: unknown): string => JSON.stringify(value) ?? "";
    const all = [...this.usual, ...more.map((name) => [name, name] as const)];
    const choices = all.map(([value, label]): [string, string] => [code(value), label]);
    if (!choices.some(([value]) => value === code(chosen))) choices.push([code(chosen), [chosen].flat().join(" and ")]);
    if (String(choices) === String([...this.list.options].map(({ value, text }) => [value, text]))) return;
    this.list.replaceChildren(...dropDown(choices).options);
    this.list.value = code(chosen);
  }
}

function cruiseFields(given: PlainOptions): { node: HTMLElement; label(isMetric: boolean): void; read(): unknown } {
  const names = ["baf", "plotArea", "plots", "smallPlotArea", "smallBelow"];
  const boxes = names.map((name) => textBox(given[name], { inputmode: "decimal" }));
  const fields = boxes.map((box) => field("", box));
  const label = (isMetric: boolean): void => {
    const [area, factor, size] = isMetric ? ["ha", "sq m/ha", "cm"] : ["ac", "sq ft/ac", "in"];
    const labels = [
      `Prism factor (${factor})`,
      `or Plot area (${area})`,
      "Number of plots",
      `Small plot (${area})`,
      `for DBH under (${size})`,
    ];
    fields.forEach((node, i) => setText(node.firstElementChild as HTMLElement, labels[i]));
  };
  label(false);
  return {
    node: fieldset("If the rows are a tally, the cruise design", el("div", { class: "gyst-Settings" }, ...fields)),
    label,
    read: () =>
      filledIn(
        Object.fromEntries(
          names.map((name, i) => [name, numberIn(boxes[i], fields[i].firstElementChild!.textContent!)]),
        ),
      ),
  };
}

export function importForm(
  facts: SessionFacts,
  start: ImportAction,
  inspect: (action: ImportAction) => Promise<ImportPreview>,
): Form<ImportAction> {
  const given = start.options ?? {};
  const map = new ColumnMap(given.columns as Record<string, string | null> | undefined);
  const sheet = new Choice([[undefined, "Automatic"]], given.sheet);
  const rowNumbers = Array.from({ length: 10 }, (_, i): [number, string] => [i + 1, String(i + 1)]);
  // Text is read as a file is only with a header option, so there `true` says to find it.
  const header = new Choice(
    [[start.kind === "enter" || undefined, "Automatic"], [false, "None"], ...rowNumbers],
    given.header,
  );
  const units = new Choice(
    [
      [undefined, "The model's"],
      ["us", "US"],
      ["metric", "Metric"],
    ],
    given.units,
  );
  const decimal = new Choice(
    [
      [undefined, "Automatic"],
      [".", "Point: 12.5"],
      [",", "Comma: 12,5"],
    ],
    given.decimal,
  );
  const by = new Choice(
    [
      [undefined, "Automatic"],
      [false, "Empty rows"],
    ],
    given.by,
  );
  const cruise = cruiseFields(isRecord(given.cruise) ? given.cruise : {});
  const treeView = (["tree", "distribution"] as const).find((view) => rolesOf(facts, view).column("dbh"));
  const [sheetField, byField] = [field("Sheet", sheet.list), field("Plots by", by.list)];
  const takenFor = el("p", { class: "gyst-TakenFor", role: "heading", "aria-level": 2 }, "Reading…");
  const rows = el("div", {
    class: "gyst-Scroller gyst-FirstRows",
    role: "region",
    "aria-label": "First rows",
    tabindex: 0,
  });
  const doubts = el("div", { class: "gyst-Notes" });
  const name = start.kind === "read" ? start.path : "The pasted table";
  // Another sheet or header row has other headers, and the choices for the old ones would be refused.
  for (const { list } of [sheet, header]) list.addEventListener("input", () => map.choices.clear());

  const show = (preview: ImportPreview): void => {
    const roles = rolesOf(facts, preview.view);
    const found =
      preview.takenFor && `${name} is taken for ${preview.takenFor}. It goes to the ${VIEW_TITLES[preview.view]} view.`;
    setText(takenFor, found ?? `${name} cannot be read yet.`);
    map.show(preview, roles);
    rows.replaceChildren(firstRows(preview, roles));
    rows.hidden = preview.rows.length === 0;
    doubts.replaceChildren(...preview.warnings.map((text) => notice({ tone: "warning", text })));
    if (preview.sheets.length > 1) sheet.offer(preview.sheets);
    sheetField.hidden = sheet.list.options.length < 2;
    by.offer(preview.headers.flatMap(({ name: each }) => each || []));
    byField.hidden = preview.view === "stand";
    const system = units.value ?? (treeView && systemOf(rolesOf(facts, treeView).column("dbh")!.unit ?? ""));
    cruise.label(system === "metric");
  };
  sheetField.hidden = true;
  const settings = [
    field("Units", units.list),
    field("Decimal mark", decimal.list),
    field("Header row", header.list),
    byField,
    sheetField,
  ];
  let last: { asked: string; preview: ImportPreview } | undefined;
  return {
    title: "Import",
    verb: "Import",
    focus: "select",
    node: el(
      "div",
      { class: "gyst-Import" },
      takenFor,
      map.node,
      el("div", { class: "gyst-Settings" }, ...settings),
      ...(treeView ? [cruise.node] : []),
      doubts,
      rows,
    ),
    async read() {
      const options = {
        ...given,
        sheet: sheet.value,
        header: header.value,
        columns: filledIn(Object.fromEntries(map.choices)),
        by: by.value,
        units: units.value,
        decimal: decimal.value,
        cruise: cruise.read(),
      };
      const action = { ...start, options: filledIn(options) ?? {} };
      const asked = JSON.stringify(action);
      if (asked !== last?.asked) show((last = { asked, preview: await inspect(action) }).preview);
      if (last.preview.error) throw new Error(last.preview.error);
      return action;
    },
  };
}
