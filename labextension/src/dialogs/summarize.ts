import type { DialogAction, SessionFacts } from "../../../src/shared/comm.js";
import { withoutUnit } from "../../../src/shared/names.js";
import { rolesOf } from "../../../src/shared/roles.js";
import { areaOf, systemOf } from "../../../src/shared/units.js";
import { isRecord, own } from "../../../src/shared/values.js";
import { el } from "../dom.js";
import { checkBox, field, fieldset, filledIn, numberIn, textBox } from "./form.js";
import type { Form } from "./preview.js";

type Action = Extract<DialogAction, { kind: "summarize" }>;

/** The customary widths of a diameter class, in inches and in centimetres. */
const CLASS_WIDTH = { us: 2, metric: 5 };

export function summarizeForm(facts: SessionFacts, start?: Action): Form<Action> {
  const roles = rolesOf(facts, facts.view);
  const clock = facts.lacksAges ? roles.column("year") : roles.columns[roles.clock];
  const dbh = facts.view === "stand" ? undefined : roles.column("dbh");
  const species = roles.column("species");
  // Stands that were grown suggest a yield table, and trees a stand and stock table.
  const usual: Omit<Action, "kind"> = dbh
    ? {
        history: false,
        options: { by: species?.key, classes: { [dbh.key]: CLASS_WIDTH[systemOf(dbh.unit ?? "") ?? "us"] } },
      }
    : { history: facts.isGrown, options: { by: facts.isGrown ? clock?.key : undefined } };
  const { history: hadHistory, options } = start ?? usual;
  const written = [options.by ?? []].flat() as string[];
  const offered = [roles.column("name"), clock, species].flatMap((column) => column?.key ?? []);
  const groups = [...new Set([...offered, ...written])].map((key) => {
    const label = roles.columns.find((column) => column.key === key)?.label;
    return { key, ...checkBox(label ? withoutUnit(label) : key, written.includes(key)) };
  });
  const classes = isRecord(options.classes) ? options.classes : {};
  const width = textBox(dbh && own(classes, dbh.key), { inputmode: "decimal", placeholder: "No classes" });
  const area = textBox(options.area, { inputmode: "decimal", placeholder: "No totals" });
  const unit = areaOf(roles.column("trees")?.unit ?? roles.column("product")?.unit ?? "");
  const history = checkBox("Every step of the projection, as a yield table", hadHistory);
  history.input.disabled = !facts.isGrown && !hadHistory;
  history.input.addEventListener("input", () => {
    const byTime = groups.find(({ key }) => key === clock?.key);
    if (byTime) byTime.input.checked = history.input.checked;
  });
  return {
    title: "Summarize",
    verb: "Summarize",
    focus: "input",
    node: el(
      "div",
      { class: "gyst-Summarize" },
      fieldset("Group by", el("div", { class: "gyst-Choices gyst-mod-columns" }, ...groups.map(({ node }) => node))),
      ...(dbh ? [field(`Width of a ${withoutUnit(dbh.label)} class${dbh.unit ? ` (${dbh.unit})` : ""}`, width)] : []),
      field(`Area of the tract${unit ? ` (${unit})` : ""}`, area),
      history.node,
      el(
        "p",
        {},
        el(
          "small",
          {},
          "It gives means over the stands or plots. Scenarios, and the steps of one plot, are kept apart.",
        ),
      ),
    ),
    read() {
      const by = groups.filter(({ input }) => input.checked).map(({ key }) => key);
      const asked = {
        ...options,
        by: by.length > 0 ? by : undefined,
        classes: filledIn({ ...classes, ...(dbh && { [dbh.key]: numberIn(width, "The width", { min: 0.01 }) }) }),
        area: numberIn(area, "The area", { min: 0.0001 }),
      };
      return { kind: "summarize", history: history.input.checked, options: filledIn(asked) ?? {} };
    },
  };
}
