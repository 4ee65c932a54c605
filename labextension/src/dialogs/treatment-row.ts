// One line of the Scenarios dialog: when, and what to do then.
import { withoutUnit } from "../../../src/shared/names.js";
import { rolesOf, type Roles } from "../../../src/shared/roles.js";
import type { SessionFacts } from "../../../src/shared/comm.js";
import { messageOf } from "../../../src/shared/text.js";
import { entryPointFor, type Cell, type Column } from "../../../src/shared/types.js";
import { el, uniqueId } from "../dom.js";
import { parseList } from "../model/series.js";
import { columnNotes, usesDecimalComma } from "../model/values.js";
import { FormFault, textBox } from "./form.js";

/** The trigger of a line that belongs to the treatment above it, such as the rows to take in the same thinning. */
export const SAME_TIME = "and";
const WHEN = "when:";

/** What a line holds. `trigger` is a clock's key, `when:` and a Stand column's key, or `SAME_TIME`. */
export interface Line {
  trigger: string;
  at?: unknown;
  column: string;
  value?: unknown;
}

export const whenTrigger = (key: string): string => WHEN + key;
export const keyOfWhen = (trigger: string): string | undefined =>
  trigger.startsWith(WHEN) ? trigger.slice(WHEN.length) : undefined;

/** What a model offers for a regime, from its roles. */
export class Offer {
  readonly roles: Roles;
  /** The age or year, the likelier first. */
  readonly clocks: Column[];
  /** The Stand columns that can set a treatment off. */
  readonly levels: Column[];
  readonly treatments: Column[];
  /** Values that last once they are set, such as the climate. */
  readonly settings: Column[];

  constructor({ views, view, model, lacksAges }: SessionFacts) {
    const roles = (this.roles = rolesOf({ views }, view));
    const clocks = (["age", "year"] as const).flatMap((role) => roles.column(role) ?? []);
    this.clocks = lacksAges ? clocks.reverse() : clocks;
    const stand = rolesOf({ views }, "stand");
    const hasTotals = view === "stand" || model.entryPoints.includes(entryPointFor(view, "stand")!);
    const isClock = (column: Column): boolean => ["age", "year"].includes(stand.of(stand.columns.indexOf(column))!);
    this.levels = hasTotals ? stand.measures.filter((each) => each.projectable && !each.folded && !isClock(each)) : [];
    const cutsFirst = (at: number): number => Number(!!roles.columns[at].folded) * 2 + Number(!roles.cuts(at));
    this.treatments = [...roles.all("treatment")]
      .sort((a, b) => cutsFirst(a) - cutsFirst(b))
      .map((at) => roles.columns[at]);
    this.settings = roles.columns.filter((column, at) => {
      const role = roles.of(at);
      if (view !== "stand" && !roles.belongsToPlot(at)) return false;
      if (role) return role === "siteIndex" || (role === "trees" && this.treatments.length === 0);
      const isBounded = column.min !== undefined || column.choices !== undefined;
      return !column.projectable && !column.folded && (isBounded || !roles.declared);
    });
  }

  get first(): Line {
    const trigger = this.clocks[0]?.key ?? whenTrigger(this.levels[0]?.key ?? "");
    return { trigger, column: [...this.treatments, ...this.settings][0]?.key ?? "" };
  }

  column(key: string): Column | undefined {
    return this.roles.columns.find((column) => column.key === key);
  }

  /** The column that a trigger's numbers are of. */
  columnOfTrigger(trigger: string): Column | undefined {
    const key = keyOfWhen(trigger);
    return key === undefined ? this.column(trigger) : this.levels.find((column) => column.key === key);
  }
}

const option = (value: string, label: string, chosen: string): HTMLElement =>
  el("option", { value, selected: value === chosen }, label);

function listIn(box: HTMLInputElement, column: Column, missing: string): Cell | Cell[] {
  let values: Cell[];
  try {
    values = parseList(box.value, column, usesDecimalComma());
  } catch (error) {
    throw new FormFault(messageOf(error), box);
  }
  if (values.length === 0) throw new FormFault(missing, box);
  return values.length === 1 ? values[0] : values;
}

export class TreatmentRow {
  readonly cells: HTMLElement[];
  private readonly trigger: HTMLSelectElement;
  private readonly at: HTMLInputElement;
  private readonly column: HTMLSelectElement;
  private readonly value: HTMLInputElement;
  private readonly choices = el("datalist", { id: uniqueId() });

  constructor(
    private readonly offer: Offer,
    line: Line,
    isFirst: boolean,
  ) {
    const clockWords = (column: Column): string =>
      column.role === "year" ? "In year" : `At ${column.role === "age" ? column.label.toLowerCase() : column.label}`;
    this.trigger = el(
      "select",
      { "aria-label": "When" },
      ...offer.clocks.map((column) => option(column.key, clockWords(column), line.trigger)),
      ...(isFirst ? [] : [option(SAME_TIME, "At the same time", line.trigger)]),
      ...offer.levels.map(({ key, label }) => option(whenTrigger(key), `Whenever ${label} reaches`, line.trigger)),
    );
    const named = offer.column(line.column)!;
    const settings = [...new Set([...offer.settings, ...(offer.treatments.includes(named) ? [] : [named])])];
    const group = (label: string, columns: Column[]): HTMLElement[] =>
      columns.length === 0
        ? []
        : [el("optgroup", { label }, ...columns.map((column) => option(column.key, column.label, line.column)))];
    this.column = el(
      "select",
      { "aria-label": "Treatment" },
      ...group("Treatments", offer.treatments),
      ...group("Values that last", settings),
    );
    this.at = textBox(line.at, { "aria-label": "At", class: "gyst-List" });
    this.value = textBox(line.value, { "aria-label": "Value", class: "gyst-List", list: this.choices.id });
    this.cells = [[this.trigger], [this.at], [this.column], [this.value, this.choices]].map((parts) =>
      el("td", {}, ...parts),
    );
    this.trigger.addEventListener("input", () => this.describe());
    this.column.addEventListener("input", () => this.describe());
    this.describe();
  }

  get treatment(): Column {
    return this.offer.column(this.column.value)!;
  }

  get isSameTime(): boolean {
    return this.trigger.value === SAME_TIME;
  }

  focus(): void {
    (this.isSameTime ? this.value : this.at).focus();
  }

  read(): Line {
    const { treatment } = this;
    const trigger = this.trigger.value;
    const timed = this.offer.columnOfTrigger(trigger);
    const at =
      timed && listIn(this.at, timed, `Type the ${withoutUnit(timed.label).toLowerCase()}, or several to try.`);
    const value = listIn(this.value, treatment, `Type a value for ${withoutUnit(treatment.label)}, or several to try.`);
    return { trigger, at, column: treatment.key, value };
  }

  private describe(): void {
    const { treatment } = this;
    this.at.disabled = this.isSameTime;
    this.column.title = this.value.title = columnNotes(treatment).join(" ");
    this.choices.replaceChildren(...(treatment.choices ?? []).map((value) => el("option", { value })));
  }
}
