import { GOALS, GROW_DEFAULTS, GROW_OPTIONS, type GrowOptions } from "../../shared/action-options.js";
import { roundDecimal } from "../../shared/decimal.js";
import type { Description } from "../../shared/description.js";
import { didYouMean, findColumn } from "../../shared/names.js";
import { count, quote } from "../../shared/text.js";
import { entryPointFor, type Column } from "../../shared/types.js";
import { canCall, planCalls, requireEntryPoint, type Aim, type Plan } from "../actions/plan.js";
import { GystError } from "../errors.js";
import type { Goal } from "../host/protocol.js";
import { badOption, checkOptions } from "../options.js";
import { namedColumn, type NamedColumn } from "../session/cells.js";
import { changesSinceModel, outdates } from "../session/inputs.js";
import { legsOf } from "../session/lineage.js";
import { partWarnings } from "../session/stand-list.js";
import { columnsOf, viewPhrase, type SessionState } from "../session/state.js";
import { withRegimes } from "./regimes.js";

export const GROW: Description = {
  parameters: "(options)",
  about:
    "Projects the selected rows, and selects where they end. Say how far with one of to, for, maximize, minimize and " +
    "downTo.",
  example: "planted.grow({ to: { age: 25 }, every: 5 })",
  takes: [{ options: GROW_OPTIONS }],
  gives: "session",
  step: "grow",
};

/** A `p` column of the active view or, failing that, one of the Stand view that the model can work out from a block. */
function findTarget(
  state: SessionState,
  name: string,
): Pick<Goal, "column" | "summed"> & Pick<NamedColumn, "convert" | "doubts"> & { key: string } {
  const own = columnsOf(state);
  const stand = canCall(state, state.active, "stand") ? columnsOf(state, "stand") : [];
  let named: Column | undefined;
  for (const columns of [own, stand]) {
    const column = findColumn(columns, name);
    named ??= columns[column];
    if (!columns[column]?.projectable) continue;
    const { convert, doubts } = namedColumn(columns, name, viewPhrase(state));
    return { column, key: columns[column].key, convert, doubts, summed: columns !== own };
  }
  const all = [...own, ...stand];
  const targets = [...new Set(all.filter(({ projectable }) => projectable).map(({ key }) => key))];
  const remedy = targets.length > 0 ? `Grow to one of: ${targets.join(", ")}.` : "None is: use grow({ for: 5 }).";
  if (named) {
    throw new GystError(`"${named.label}" cannot be a grow target, since the .dsc does not mark it p. ${remedy}`);
  }
  const keys = all.map(({ key }) => key);
  throw new GystError(`There is no column ${quote(name)} in ${viewPhrase(state)}.${didYouMean(name, keys)} ${remedy}`);
}

function aimOf(state: SessionState, given: GrowOptions): Aim {
  const kinds = GOALS.filter((name) => name in given);
  if (kinds.length !== 1) {
    const found = kinds.length === 0 ? "needs to know when to stop" : `was given both ${kinds[0]} and ${kinds[1]}`;
    throw new GystError(`grow ${found}. Give one of ${GOALS.join(", ")}, like grow({ to: { age: 25 } }).`);
  }
  const [kind] = kinds;
  const { every, limit } = { ...GROW_DEFAULTS, ...given };
  // Asking for an interval in this call outranks the session's wish to see only last steps.
  const intermediate = given.intermediate ?? ("every" in given || state.options.intermediate);
  const base = { kind, steps: limit, every: intermediate ? every : 0, column: 0, value: 0 };

  if (kind === "for") return { goal: { ...base, steps: given.for! }, text: `for ${count(given.for!, "step")}` };
  if (kind === "maximize" || kind === "minimize") {
    const { key, column, summed } = findTarget(state, given[kind]!);
    return { goal: { ...base, column, summed }, text: `to the ${kind === "maximize" ? "highest" : "lowest"} ${key}` };
  }
  const [[name, stated]] = Object.entries(given[kind]!);
  const { key, column, summed, convert, doubts } = findTarget(state, name);
  if (!Number.isFinite(stated)) throw badOption(`${kind}: { ${name} }`, stated, "a number");
  const value = convert(stated) as number;
  const text = `${kind === "to" ? "to" : "down to"} ${key} ${value === stated ? value : roundDecimal(value, 4)}`;
  return { goal: { ...base, column, summed, value }, text, doubts };
}

/** In a model that counts years for a stand with no age, such a stand would never reach one. */
function requireAges({ units, aim: { goal } }: Plan): void {
  const { roles } = units;
  const year = roles.declared && roles.column("year");
  if (!year || goal.kind !== "to" || goal.summed || roles.of(goal.column) !== "age") return;
  for (let unit = 0; unit < units.count; unit++) {
    if (units.cellOf(unit, goal.column) !== null) continue;
    throw new GystError(
      `The stand in ${units.place(unit)} has no age, so it cannot be grown to one. Enter its age, or say how long to ` +
        `grow it, like grow({ to: { ${year.key}: 20 } }) or grow({ for: 4 }).`,
    );
  }
}

/** Whether a selected row's cells may be out of date, so that it would seem to be at its goal, or due for a treatment. */
function startsOutdated(state: SessionState, { units, aim: { goal }, regimes }: Plan): boolean {
  const { roles } = units;
  const isTime = !goal.summed && ["age", "year"].includes(roles.of(goal.column)!);
  const hasTriggers = !!regimes?.some(({ treatments }) => treatments.some(({ when }) => when.length > 0));
  if (((goal.kind === "for" || isTime) && !hasTriggers) || !canCall(state, state.active, "ini")) return false;
  if (!hasTriggers && !state.steps.some(({ action, changes }) => action === "vary" || changes)) return false;
  const matters = (key: string): boolean =>
    outdates(roles, key) || roles.all("treatment").some((at) => roles.columns[at].key === key);
  for (let unit = 0; unit < units.count; unit++) {
    const legs = legsOf(state, units.oldestId(unit));
    const { keys, computed } = changesSinceModel(state, legs, legs.length - 1);
    if (computed ? keys.some(matters) : hasTriggers) return true;
  }
  return false;
}

export function planGrow(state: SessionState, given: unknown): Plan {
  const entryPoint = requireEntryPoint(state, "grow", "grow");
  const options = checkOptions(given, GROW_OPTIONS, "grow({ to: { age: 25 } })");
  let plan = planCalls(state, { action: "grow", entryPoint, to: state.active, aim: aimOf(state, options), options });
  requireAges(plan);
  const { units } = plan;
  if (options.regimes) plan = withRegimes(state, plan, options.regimes);
  const ini = entryPointFor(state.active, "ini")!;
  const age = units.roles.index("age");
  // A model with a memory of its own is not called more often than the user asks.
  const mayDate = age >= 0 && state.model.independentRows && canCall(state, state.active, "ini");
  const task = {
    ...plan.task,
    ...(startsOutdated(state, { ...plan, units }) && { refresh: ini }),
    ...(mayDate && { dating: { entryPoint: ini, age } }),
  };
  return {
    ...plan,
    task,
    warnings: [...(plan.aim.doubts ?? []), ...partWarnings(units, "grown"), ...(plan.warnings ?? [])],
  };
}
