import { withoutUnit } from "../../../src/shared/names.js";
import { compareCells, SCENARIO_KEY } from "../../../src/shared/shown-rows.js";
import { messageOf } from "../../../src/shared/text.js";
import type { Cell, Condition } from "../../../src/shared/types.js";
import { isRecord, own } from "../../../src/shared/values.js";
import { el } from "../dom.js";
import type { Pane } from "../grid/pane.js";
import { arrangementOf, filterBy } from "../input/arrange.js";
import { notice } from "../notice.js";
import { addPart, checkBox, dropDown, field, filledIn, numberIn, openDialog, textBox } from "./form.js";

const MOST_VALUES = 200;

/** The values of a column in the rows at hand, in order. With no index, the names of the runs. */
function valuesIn({ sheet }: Pane, index: number): Cell[] {
  const pages = sheet.whole.stored.loaded;
  // A plot's value may stand on only one of its rows, and the others are not blank in it.
  const isOfPlot = sheet.name !== "stand" && (index < 0 || sheet.roles.belongsToPlot(index));
  const values = pages.flatMap(({ rows, labels = [] }): Cell[] =>
    index < 0
      ? labels.map(([, , name]) => name)
      : rows.filter((cells) => cells.length > 0).map((cells) => cells[index] ?? null),
  );
  return [...new Set(values)].filter((value) => value !== null || !isOfPlot).sort(compareCells);
}

/** The controls for one column: a range for numbers, and a list of its values if they are few. */
function conditionFields(pane: Pane, key: string): { node: HTMLElement; read(): Condition | undefined } {
  const { whole } = pane.sheet;
  const index = whole.columns.findIndex((column) => column.key === key);
  const now = own(arrangementOf(pane).filter, key);
  const range: { from?: unknown; to?: unknown } = isRecord(now) ? now : {};
  const [from, to] = [range.from, range.to].map((value) => textBox(value, { inputmode: "decimal" }));
  const values = valuesIn(pane, index);
  const chosen = now === undefined || isRecord(now) ? [] : [now].flat();
  const listed =
    values.length <= MOST_VALUES || whole.columns[index]?.type === "char" ? values.slice(0, MOST_VALUES) : [];
  const offered = [...new Set([...listed, ...(chosen as Cell[])])];
  const boxes = offered.map((value) => checkBox(String(value ?? "(blank)"), chosen.includes(value)));
  const list = el("div", { class: "gyst-Scroller gyst-Values" }, ...boxes.map(({ node }) => node));
  const isPart = listed.length > 0 && (listed.length < values.length || !whole.stored.isComplete);
  const isNumber = index >= 0 && whole.columns[index].type !== "char";
  const node = el(
    "div",
    {},
    ...(isNumber ? [field("From", from), field("To", to)] : []),
    ...(offered.length > 0
      ? [el("div", { class: "gyst-Caption" }, isNumber ? "Or only these values" : "Only these values"), list]
      : []),
    ...(isPart ? [el("small", {}, "The table may have other values further down.")] : []),
  );
  list.addEventListener("input", () => (from.value = to.value = ""));
  for (const end of [from, to])
    end.addEventListener("input", () => boxes.forEach(({ input }) => (input.checked = false)));
  return {
    node,
    read() {
      const ticked = offered.filter((_, i) => boxes[i].input.checked);
      if (ticked.length > 0) return ticked.length === 1 ? ticked[0] : ticked;
      return filledIn({ from: numberIn(from, "From"), to: numberIn(to, "To") });
    },
  };
}

export async function askFilter(pane: Pane): Promise<void> {
  const { sheet, selection } = pane;
  const hasRuns = sheet.whole.stored.loaded.some(({ labels }) => labels);
  const columns = sheet.columns.map(({ key, label }): [string, string] => [key, withoutUnit(label)]);
  if (hasRuns && !columns.some(([key]) => key === SCENARIO_KEY)) columns.unshift([SCENARIO_KEY, "Scenario"]);
  const column = dropDown(columns, sheet.columns[selection.cursor.column].key);
  const [place, notes] = [el("div"), el("div", { class: "gyst-Notes" })];
  let fields = conditionFields(pane, column.value);
  addPart(place, fields.node);
  column.addEventListener("input", () => {
    place.replaceChildren();
    addPart(place, (fields = conditionFields(pane, column.value)).node);
  });
  const mayAccept = async (): Promise<boolean> => {
    try {
      fields.read();
      return true;
    } catch (error) {
      notes.replaceChildren(notice({ tone: "error", text: messageOf(error) }));
      return false;
    }
  };
  const body = el("div", { class: "gyst-Filter" }, field("Column", column), place, notes);
  const pressed = await openDialog("Filter", body, ["Filter"], { focus: "input", mayAccept });
  if (pressed) filterBy(pane, column.value, fields.read());
}
