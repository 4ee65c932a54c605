// Named regimes as a small table of treatments.
import { GOALS, type GrowOptions, type Treatment } from "../../../src/shared/action-options.js";
import type { DialogAction, SessionFacts } from "../../../src/shared/comm.js";
import { withoutUnit } from "../../../src/shared/names.js";
import { isRecord } from "../../../src/shared/values.js";
import { button, el } from "../dom.js";
import { addPart, checkBox, dropDown, FormFault, numberIn, textBox } from "./form.js";
import { changed, type Form } from "./preview.js";
import { keyOfWhen, Offer, SAME_TIME, TreatmentRow, whenTrigger, type Line } from "./treatment-row.js";

type Action = Extract<DialogAction, { kind: "scenarios" }>;

const BASELINE = "Untreated";
const STEPS = "for";
const TIMES = ["", " twice"];

const unreadable = (name: string): Error =>
  new Error(`The dialog cannot show the regime "${name}" as it is written. Change it in the cell's code.`);

/** A regime's treatments as the lines of the table. */
function linesOf(offer: Offer, name: string, treatments: unknown): Line[] {
  if (!Array.isArray(treatments) || !treatments.every(isRecord)) throw unreadable(name);
  return treatments.flatMap(({ when = {}, ...cells }) => {
    const isClock = ([key]: [string, unknown]): boolean => offer.clocks.some((clock) => clock.key === key);
    const levels = Object.entries(when as object).map(([key, level]) => [whenTrigger(key), level] as const);
    const [[trigger, at] = [""], ...others] = [...Object.entries(cells).filter(isClock), ...levels];
    const set = Object.entries(cells).filter((entry) => !isClock(entry));
    const isPlain = set.every(([key, value]) => offer.column(key) && ![value].flat().includes(null));
    if (others.length > 0 || !offer.columnOfTrigger(trigger) || set.length === 0 || !isPlain) throw unreadable(name);
    return set.map(([column, value], i) =>
      i === 0 ? { trigger, at, column, value } : { trigger: SAME_TIME, column, value },
    );
  });
}

class Scenario {
  readonly node = el("tbody");
  readonly name: HTMLInputElement;
  rows: TreatmentRow[] = [];

  constructor(
    private readonly offer: Offer,
    name: string,
    lines: readonly Line[],
    private readonly onRemove: () => void,
  ) {
    this.name = textBox(name, { "aria-label": "Scenario name", maxlength: 60 });
    for (const line of lines) this.add(line);
  }

  /** What it is called until its user names it: "Thin", "Thin twice", "Nitrogen". */
  get usualName(): string {
    const { roles } = this.offer;
    const main = this.rows.filter(({ isSameTime }) => !isSameTime).map(({ treatment }) => treatment);
    const words = main.map((column) => {
      const isCut = roles.cuts(roles.columns.indexOf(column));
      return isCut ? (roles.column("age") ? "Thin" : "Cut") : withoutUnit(column.label);
    });
    const kinds = [...new Set(words)];
    return kinds.length === 1 ? kinds[0] + (TIMES[words.length - 1] ?? ` ${words.length} times`) : kinds.join(" and ");
  }

  read(): Treatment[] {
    const treatments: Record<string, unknown>[] = [];
    for (const row of this.rows) {
      const { trigger, at, column, value } = row.read();
      const level = keyOfWhen(trigger);
      if (trigger !== SAME_TIME) treatments.push(level === undefined ? { [trigger]: at } : { when: { [level]: at } });
      if (column in treatments.at(-1)!) throw new FormFault(`${row.treatment.label} is set twice at the same time.`);
      treatments.at(-1)![column] = value;
    }
    return treatments as Treatment[];
  }

  private add(line: Line): TreatmentRow {
    const isFirst = this.rows.length === 0;
    const row = new TreatmentRow(this.offer, line, isFirst);
    const more = (): void => {
      this.add(this.offer.first).focus();
      changed(this.node);
    };
    const remove = (): void => {
      if (isFirst) return this.onRemove();
      this.rows = this.rows.filter((other) => other !== row);
      node.remove();
      this.name.focus();
      changed(this.node);
    };
    const named = (label: string): Record<string, string> => ({ "aria-label": label, title: label });
    const buttons = [
      button(["×"], remove, named(isFirst ? "Remove this scenario" : "Remove this treatment")),
      ...(isFirst ? [button(["+"], more, named("Add a treatment to this scenario"))] : []),
    ];
    const node = el("tr", {}, el("td", {}, ...(isFirst ? [this.name] : [])), ...row.cells, el("td", {}, ...buttons));
    this.rows.push(row);
    addPart(this.node, node);
    return row;
  }
}

/** How far to grow. A goal that is neither a time nor a number of steps stays as it is written. */
function goalField(offer: Offer, start: GrowOptions): { node: HTMLElement; read(): GrowOptions } {
  const clocks = offer.clocks.filter(({ projectable }) => projectable);
  const [key, value] = start.for ? [STEPS, start.for] : (Object.entries(start.to ?? {})[0] ?? []);
  const choices = clocks.map(({ key, label }): [string, string] => [key, `to ${label.toLowerCase()}`]);
  choices.push([STEPS, "for this many steps"]);
  const written = Object.fromEntries(Object.entries(start).filter(([name]) => GOALS.some((goal) => goal === name)));
  if (Object.keys(written).length > 0 && !choices.some(([each]) => each === key))
    return { node: el("div"), read: () => written };
  const kind = dropDown(choices, key);
  const box = textBox(value, { "aria-label": "Grow to", inputmode: "decimal" });
  kind.ariaLabel = "How far to grow";
  return {
    node: el("div", { class: "gyst-Goal" }, el("b", {}, "Grow each"), kind, box),
    read() {
      const clock = offer.column(kind.value);
      const far = numberIn(box, clock?.label ?? "The number of steps", clock ?? { type: "int", min: 1 });
      if (far === undefined) throw new FormFault("Type how far to grow the stands.", box);
      return clock ? { to: { [clock.key]: far } } : { for: far };
    },
  };
}

export function scenariosForm(facts: SessionFacts, start?: Action): Form<Action> {
  const offer = new Offer(facts);
  if (!offer.column(offer.first.column) || !offer.columnOfTrigger(offer.first.trigger)) {
    throw new Error(`${facts.model.name} has no treatment that a scenario could apply in this view.`);
  }
  const regimes = Object.entries(start?.options.regimes ?? { [BASELINE]: [] }).map(
    ([name, treatments]) => [name, linesOf(offer, name, treatments)] as const,
  );
  const [baselineName] = regimes.find(([, lines]) => lines.length === 0) ?? [];
  const baseline = checkBox("Also grow the stands untreated, as the baseline", baselineName !== undefined);
  const headers = ["Scenario", "When", "", "Treatment", "Value"].map((name) => el(name ? "th" : "td", {}, name));
  const table = el("table", { class: "gyst-Treatments" }, el("thead", {}, el("tr", {}, ...headers, el("td"))));
  let scenarios: Scenario[] = [];
  const add = (name: string, lines: readonly Line[]): Scenario => {
    const scenario: Scenario = new Scenario(offer, name, lines, () => {
      scenarios = scenarios.filter((other) => other !== scenario);
      scenario.node.remove();
      adder.focus();
      changed(table);
    });
    scenarios.push(scenario);
    addPart(table, scenario.node);
    return scenario;
  };
  const adder = button(["Add scenario"], () => {
    add("", [offer.first]).rows[0].focus();
    changed(table);
  });
  for (const [name, lines] of regimes) if (lines.length > 0) add(name, lines);
  if (scenarios.length === 0) add("", [offer.first]);
  const goal = goalField(offer, start?.options ?? {});
  const kept = Object.entries(start?.options ?? {}).filter(([name]) => ![...GOALS, "regimes"].includes(name));
  const hint = "To try several values, type a list: 12, 15, 18 or 12 to 18 by 3. Every combination is grown.";

  /** Each scenario's name: its own, or else a usual one that no other has. */
  const names = (): string[] => {
    const taken = baseline.input.checked ? [baselineName ?? BASELINE] : [];
    const given = scenarios.map(({ name }) => name.value.trim());
    return scenarios.map(({ name: box, usualName }, i) => {
      let usual = usualName;
      for (let n = 2; taken.includes(usual) || given.includes(usual); n++) usual = `${usualName} ${n}`;
      box.placeholder = usual;
      const name = given[i] || usual;
      if (taken.includes(name)) throw new FormFault(`Two scenarios are called "${name}". Rename one.`, box);
      // JavaScript would put such a name first, and so make it the baseline.
      if (/^\d+$/.test(name)) throw new FormFault(`Give the scenario "${name}" a name with a letter in it.`, box);
      taken.push(name);
      return name;
    });
  };
  return {
    title: "Scenarios",
    verb: "Grow and compare",
    focus: ".gyst-List",
    node: el(
      "div",
      {},
      table,
      el("div", { class: "gyst-Row" }, adder, el("small", {}, hint)),
      goal.node,
      baseline.node,
    ),
    read() {
      if (scenarios.length === 0) throw new FormFault("Add a scenario.", adder);
      const named = names().map((name, i) => [name, scenarios[i].read()]);
      if (baseline.input.checked) named.unshift([baselineName ?? BASELINE, []]);
      const options = { ...goal.read(), ...Object.fromEntries(kept), regimes: Object.fromEntries(named) };
      return { kind: "scenarios", options };
    },
  };
}
