// The option `regimes` of grow: checking it, and spreading its lists out into runs.
import type { Regimes } from "../../shared/action-options.js";
import { findColumn, withoutUnit } from "../../shared/names.js";
import { rolesOf, type Roles } from "../../shared/roles.js";
import { capitalized, count, figure, quote, rangeText } from "../../shared/text.js";
import type { Cell, Column, Row } from "../../shared/types.js";
import { isRecord, textFault } from "../../shared/values.js";
import { canCall, summaryOf, type Plan, type Regime } from "../actions/plan.js";
import { GystError } from "../errors.js";
import type { Prescription } from "../host/schedule.js";
import { LABEL_BYTES, MAX_COMBINATIONS, requireHeap, rowLimit, tooManyRows } from "../limits.js";
import { badOption } from "../options.js";
import { CellChecker } from "../session/cells.js";
import { freeKey, prefixedKey, REGIME, valueText } from "../session/labels.js";
import { watchOf } from "../session/operations.js";
import { phraseOf } from "../session/run-names.js";
import type { StandList } from "../session/stand-list.js";
import { columnsOf, viewPhrase, type SessionState } from "../session/state.js";

const EXAMPLE = "{ age: 15, thinTo: 250 }";

/** One value of a treatment, or a list of them to try. */
interface Slot {
  readonly kind: "age" | "when" | "cell";
  readonly column: number;
  readonly levels: readonly Cell[];
  /** Its key in a run's label, if it was given as a list. */
  readonly key?: string;
}

function isOfOneTree(roles: Roles, column: number): boolean {
  return roles.declared && ![undefined, "treatment"].includes(roles.of(column)) && !roles.belongsToPlot(column);
}

class RegimeReader {
  readonly checker = new CellChecker();
  /** The column that treatments are timed by. */
  clock?: number;
  private readonly roles: Roles;
  private youngest?: number;

  constructor(
    private readonly state: SessionState,
    private readonly units: StandList,
  ) {
    this.roles = rolesOf(state.model, state.active);
  }

  slotsOf(treatment: unknown): Slot[] {
    if (!isRecord(treatment))
      throw new GystError(`${capitalized(quote(treatment))} is not a treatment. Write one like ${EXAMPLE}.`);
    const slots = Object.entries(treatment).flatMap(([name, given]) => {
      if (given === undefined) return [];
      return name === "when" ? this.triggers(given) : this.slot(name, given);
    });
    const has = (kind: Slot["kind"]): boolean => slots.some((slot) => slot.kind === kind);
    const clock = this.roles.columns[this.roles.clock]?.key ?? "age";
    if (has("age") === has("when")) {
      throw new GystError(
        `A treatment has ${has("age") ? `both ${clock} and when` : "no time"}. Give either ${clock}, like { ${clock}: 15 }, or when: { basalArea: 130 }.`,
      );
    }
    if (!has("cell")) throw new GystError(`A treatment sets no cell. Say what to do, like ${EXAMPLE}.`);
    const twice = slots.find(
      (slot, i) => slots.findIndex(({ kind, column }) => kind === slot.kind && column === slot.column) < i,
    );
    if (twice) throw new GystError("A treatment names one column twice. Give it once.");
    return slots;
  }

  private levels(name: string, given: unknown, column: Column, convert: (value: unknown) => unknown): Cell[] {
    if (Array.isArray(given) && given.length === 0)
      throw new GystError(`The list for ${name} is empty. Give at least one value.`);
    return Array.from([given].flat(), (value) => this.checker.toCell(convert(value), column, () => "A treatment"));
  }

  private slot(name: string, given: unknown): Slot {
    const { columns, clock } = this.roles;
    if ((name === "age" || name === "year") && findColumn(columns, name) < 0 && this.roles.of(clock) !== name) {
      const other = clock < 0 ? "when: { basalArea: 130 }" : columns[clock].key;
      throw new GystError(`There is no ${name} in ${viewPhrase(this.state)}. Time the treatment by ${other}.`);
    }
    const { index, convert } = this.checker.named(
      columns,
      this.roles.of(clock) === name ? columns[clock].key : name,
      viewPhrase(this.state),
    );
    const column = columns[index];
    const isTime = index === clock || this.roles.of(index) === "year";
    if (!isTime && this.units.noun === "block" && isOfOneTree(this.roles, index)) {
      throw new GystError(
        `A treatment cannot choose trees by ${column.key}: it would give every row the value ${quote(given)}. ` +
          "Grow to the time of the treatment, mark those rows with edit, and grow on.",
      );
    }
    const levels = this.levels(name, given, column, convert);
    const { min = -Infinity, max = Infinity } = column;
    if (isTime) [given].flat().forEach((age, i) => this.checkAge(convert(age), levels[i], index));
    const outside = levels.find((level) => typeof level === "number" && (level < min || level > max));
    if (outside !== undefined)
      throw new GystError(
        `${withoutUnit(column.label)} ${outside} is out of range. Give a value ${rangeText(column)}.`,
      );
    const key = isTime ? prefixedKey("at", column.key) : column.key;
    return { kind: isTime ? "age" : "cell", column: index, levels, ...(Array.isArray(given) && { key }) };
  }

  private checkAge(given: unknown, age: Cell, column: number): void {
    const { key, decimals } = this.roles.columns[column];
    if ((this.clock ??= column) !== column)
      throw new GystError("Some treatments are timed by age and some by year. Use one of the two.");
    if (typeof age !== "number" || age < 0 || Math.abs(age - Number(given)) > 1e-9) {
      throw new GystError(
        `No stand can be at ${key} ${quote(given)}. Give a ${decimals === 0 ? "whole " : ""}number, 0 or more.`,
      );
    }
    if (this.youngest === undefined) {
      this.youngest = this.units.count === 0 ? -Infinity : Infinity;
      for (let unit = 0; unit < this.units.count; unit++)
        this.youngest = Math.min(this.youngest, Number(this.units.cellOf(unit, column)));
    }
    if (age >= this.youngest) return;
    const stands = this.units.count === 1 ? "the stand is" : "the youngest stand is";
    throw new GystError(
      `${capitalized(key)} ${age} has passed: ${stands} already at ${this.youngest}. Give ${this.youngest} or more, or start from an earlier row.`,
    );
  }

  private triggers(given: unknown): Slot[] {
    const { state } = this;
    if (!isRecord(given)) throw badOption("when", given, "a Stand column and its value, like when: { basalArea: 130 }");
    if (state.active !== "stand" && !canCall(state, state.active, "stand")) {
      throw new GystError(
        `when needs stand totals, and the model cannot sum the blocks in ${viewPhrase(state)}. Time the treatment by age.`,
      );
    }
    const columns = columnsOf(state, "stand");
    return Object.entries(given).map(([name, values]) => {
      const { index, convert } = this.checker.named(columns, name, viewPhrase(state, "stand"));
      const levels = this.levels(name, values, { ...columns[index], decimals: 6, usual: undefined }, convert);
      if (levels.some((level) => typeof level !== "number"))
        throw badOption(`when: { ${name} }`, values, "a number, for a column of numbers");
      return {
        kind: "when",
        column: index,
        levels,
        ...(Array.isArray(values) && { key: prefixedKey("when", columns[index].key) }),
      };
    });
  }
}

/** A run for each combination of the lists, with the last list changing fastest. */
function spread(name: string | undefined, treatments: readonly Slot[][], runs: number): Regime[] {
  const blank: Row = name === undefined ? {} : { [REGIME]: name };
  const keys = new Map<Slot, string>();
  for (const slot of treatments.flat()) if (slot.key) blank[keys.set(slot, freeKey(blank, slot.key)).get(slot)!] = null;
  return Array.from({ length: runs }, (_, run) => {
    const label = { ...blank };
    let period = runs;
    const prescribe = (slots: readonly Slot[]): Prescription => {
      const prescription = { age: NaN, when: [] as [number, number][], cells: [] as [number, Cell][] };
      for (const slot of slots) {
        period /= slot.levels.length;
        const level = slot.levels[Math.floor(run / period) % slot.levels.length];
        if (slot.key) label[keys.get(slot)!] = level;
        if (slot.kind === "age") prescription.age = level as number;
        else (slot.kind === "when" ? prescription.when : prescription.cells).push([slot.column, level as number]);
      }
      return prescription;
    };
    return { treatments: treatments.map(prescribe), label };
  });
}

/** A setting that lasts, such as the rainfall, is no treatment and leaves no record, so its run is named in advance. */
function named(state: SessionState, regime: Regime, clock = -1): Regime {
  const roles = rolesOf(state.model, state.active);
  const isSetting = ([column]: readonly [number, Cell]): boolean => roles.declared && roles.of(column) !== "treatment";
  if (!regime.treatments.some(({ cells }) => cells.some(isSetting))) return regime;
  const words = regime.treatments.map(({ age, when, cells }) => {
    const levels = when.map(([column, least]) => valueText(state.model.views.stand![column], least)).join(" and ");
    const done = cells.map(([column, cell]) => phraseOf(state.model, roles.columns[column].key, cell)).join(", ");
    return `${done} ${levels ? `from ${levels}` : `${roles.of(clock) === "year" ? "in year" : "at"} ${age}`}`;
  });
  return { ...regime, label: { [REGIME]: capitalized(words.join(", then ")), ...regime.label } };
}

/** The plan with each stand grown once under each regime. Everything is checked before anything grows. */
export function withRegimes(state: SessionState, plan: Plan, given: Regimes): Plan {
  const lists: [string | undefined, unknown][] = Array.isArray(given) ? [[undefined, given]] : Object.entries(given);
  if (lists.length === 0)
    throw new GystError(`The option regimes is empty. Write it like regimes: { Thinned: [${EXAMPLE}] }.`);
  const reader = new RegimeReader(state, plan.units);
  const roles = rolesOf(state.model, state.active);
  const { columns } = roles;
  const spreads: Regime[][] = [];
  const used: Slot[] = [];
  let total = 0;
  for (const [name, list] of lists) {
    try {
      if (name !== undefined && (name.trim() === "" || textFault(name)))
        throw new GystError("Give it a short name on one line.");
      if (!Array.isArray(list))
        throw new GystError(`It is ${quote(list)}. Give a list of treatments in brackets, like [${EXAMPLE}].`);
      const treatments = Array.from(list, (treatment) => reader.slotsOf(treatment));
      const runs = treatments.flat().reduce((product, { levels }) => product * levels.length, 1);
      const remedy = "Give fewer values, or split the sweep.";
      if ((total += runs) > MAX_COMBINATIONS) {
        throw new GystError(
          `Its lists make ${count(runs, "run")}, and the limit for all regimes is ${figure(MAX_COMBINATIONS)}. ${remedy}`,
        );
      }
      if (total * plan.units.count > rowLimit(columns.length))
        throw tooManyRows(`With ${count(runs, "run")} for each stand, it`, columns.length, remedy);
      requireHeap(runs * LABEL_BYTES * (1 + 2 * treatments.length), `Its ${count(runs, "run")}`, remedy);
      spreads.push(
        spread(name, treatments, runs).map((regime) =>
          name === undefined ? named(state, regime, reader.clock) : regime,
        ),
      );
      used.push(...treatments.flat());
    } catch (error) {
      throw error instanceof GystError
        ? new GystError(`In the regime${name === undefined ? "" : ` ${quote(name)}`}: ${error.message}`)
        : error;
    }
  }
  const keys = used.flatMap(({ kind, column }) => (kind === "cell" ? columns[column].key : []));
  const { clock = roles.clock } = reader;
  const task = {
    ...plan.task,
    watch: watchOf(state.model, state.active, keys),
    timing: { clock, step: roles.index("step"), fromZero: roles.of(clock) === "year" },
    ...(state.active !== "stand" && used.some(({ kind }) => kind === "when") && { summary: summaryOf(state) }),
  };
  const units = plan.units.with({ repeats: total });
  return { ...plan, task, units, regimes: spreads.flat(), warnings: reader.checker.warnings() };
}
