import { GROW_DEFAULTS, type GrowOptions } from "../../../src/shared/action-options.js";
import { entryPointFor, type Column } from "../../../src/shared/types.js";
import { el, uniqueId } from "../dom.js";
import type { Pane } from "../grid/pane.js";
import { checkBox, dropDown, field, FormFault, numberBox } from "./form.js";
import { changed, type Form } from "./preview.js";

const GOALS = {
  for: "Grow for",
  to: "Grow to value",
  downTo: "Down to value",
  maximize: "Maximize",
  minimize: "Minimize",
};
type Goal = keyof typeof GOALS;

/** What was last asked of each model's views, as the dialog's next starting point. */
const recent = new Map<string, GrowOptions>();

/** The `p` columns. A block can also grow to those of its stand summary. */
function targetsOf({ session, sheet, view }: Pane): [key: string, label: string][] {
  const targets = (columns: readonly Column[]): Column[] => columns.filter(({ projectable }) => projectable);
  const own = targets(sheet.whole.columns);
  const summary = entryPointFor(view, "stand");
  const hasSummary = summary && session.payload.model.entryPoints.includes(summary) && session.views.includes("stand");
  const stand = hasSummary
    ? targets(session.sheet("stand").columns).filter(({ key }) => !own.some((each) => each.key === key))
    : [];
  return [
    ...own.map(({ key, label }): [string, string] => [key, label]),
    ...stand.map(({ key, label }): [string, string] => [key, `Stand: ${label}`]),
  ];
}

class GrowForm {
  readonly node: HTMLElement;
  private readonly goals: HTMLInputElement[];
  private readonly steps: HTMLInputElement;
  private readonly column: HTMLSelectElement;
  private readonly value: HTMLInputElement;
  private readonly limit: HTMLInputElement;
  private readonly every: HTMLInputElement;
  private readonly intermediate: HTMLInputElement;
  private readonly overwrite: HTMLInputElement;

  constructor(pane: Pane, last: GrowOptions) {
    const targets = targetsOf(pane);
    const names = Object.keys(GOALS) as Goal[];
    const goal = names.find((name) => name in last) ?? (targets.length > 0 ? "to" : "for");
    const [lastColumn, lastValue] = Object.entries(last.to ?? last.downTo ?? {})[0] ?? [];
    const group = uniqueId();
    const whole = { min: 1, step: 1, required: true };
    this.goals = names.map((value) =>
      el("input", {
        type: "radio",
        name: group,
        value,
        checked: value === goal,
        disabled: value !== "for" && targets.length === 0,
      }),
    );
    this.steps = numberBox(last.for ?? 1, whole);
    this.column = dropDown(targets, lastColumn ?? last.maximize ?? last.minimize ?? "age");
    this.value = numberBox(lastValue, { step: "any", required: true });
    this.limit = numberBox(last.limit ?? GROW_DEFAULTS.limit, whole);
    this.every = numberBox(last.every ?? GROW_DEFAULTS.every, whole);
    const intermediate = checkBox("Show intermediate output", pane.session.options.intermediate);
    const overwrite = checkBox("Overwrite existing rows", pane.session.options.overwrite);
    [this.intermediate, this.overwrite] = [intermediate.input, overwrite.input];
    const choices = this.goals.map((input) => el("label", { class: "gyst-Check" }, input, GOALS[input.value as Goal]));
    const fields = [
      field("Steps", this.steps),
      field("Column", this.column),
      field("Value", this.value),
      field("Iteration limit", this.limit),
    ];
    this.node = el(
      "div",
      { class: "gyst-Grow" },
      el("fieldset", {}, el("legend", {}, "When to stop"), el("div", {}, ...choices), el("div", {}, ...fields)),
      el(
        "fieldset",
        {},
        el("legend", {}, "Output"),
        el("div", {}, intermediate.node, overwrite.node),
        el("div", {}, field("Output interval", this.every)),
      ),
    );
    this.node.addEventListener("input", () => this.enable());
    // JupyterLab checks the fields before `enable` has turned some off, so it is asked to check them again.
    this.node.addEventListener("change", () => changed(this.node));
    this.enable();
  }

  /** Undefined while a number is missing or wrong. */
  get options(): GrowOptions | undefined {
    if (this.node.querySelector("input:invalid")) return undefined;
    const { goal } = this;
    const column = this.column.value;
    const aim =
      goal === "for" ? this.steps.valueAsNumber : this.value.disabled ? column : { [column]: this.value.valueAsNumber };
    return {
      [goal]: aim,
      ...(goal !== "for" && { limit: this.limit.valueAsNumber }),
      ...(this.intermediate.checked && { every: this.every.valueAsNumber }),
      intermediate: this.intermediate.checked,
      overwrite: this.overwrite.checked,
    };
  }

  private get goal(): Goal {
    return this.goals.find(({ checked }) => checked)!.value as Goal;
  }

  private enable(): void {
    const { goal } = this;
    this.steps.disabled = goal !== "for";
    this.column.disabled = this.limit.disabled = goal === "for";
    this.value.disabled = goal !== "to" && goal !== "downTo";
    this.every.disabled = !this.intermediate.checked;
  }
}

export function growForm(pane: Pane): Form<{ kind: "grow"; options: GrowOptions }> {
  const key = `${pane.session.payload.model.name} ${pane.view}`;
  const form = new GrowForm(pane, recent.get(key) ?? {});
  return {
    title: "Grow",
    verb: "Grow",
    node: form.node,
    focus: "input[type=number]:enabled",
    read() {
      const { options } = form;
      if (!options) throw new FormFault("Fill in the numbers to see the code.");
      return { kind: "grow", options };
    },
    remember: ({ options }) => recent.set(key, options),
  };
}
