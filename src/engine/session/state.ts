import { ACTION_DEFAULTS, type ActionOptions } from "../../shared/action-options.js";
import { mergeFormat } from "../../shared/format.js";
import { VIEW_TITLES, type Column, type Format, type ViewName } from "../../shared/types.js";
import { GystError } from "../errors.js";
import { hooks } from "../hooks.js";
import { WORK_BYTES } from "../host/buffers.js";
import { viewNames, type Model } from "../model/model.js";
import { NO_RANGES, type Ranges } from "../store/ranges.js";
import { EMPTY_VIEW, positionsOf, type View } from "../store/view.js";
import { requireColumn } from "./cells.js";
import type { Step } from "./steps.js";

/** Everything in a session. Never changed: each function of the engine returns a new one that shares its rows. */
export interface SessionState {
  readonly model: Model;
  readonly views: Readonly<Record<ViewName, View>>;
  readonly active: ViewName;
  /** Row ids, never those of blank lines. */
  readonly selection: Readonly<Record<ViewName, Ranges>>;
  /** The hidden work string: all `WORK_BYTES` of it, since a model may keep binary data there. */
  readonly work: Uint8Array;
  readonly options: Readonly<Required<ActionOptions>>;
  readonly format: Format;
  readonly steps: readonly Step[];
  /** The next row id. Ids are unique across the three views. */
  readonly nextId: number;
  /** The last step's warnings. */
  readonly warnings: readonly string[];
}

export function newState(model: Model): SessionState {
  return {
    model,
    views: { stand: EMPTY_VIEW, distribution: EMPTY_VIEW, tree: EMPTY_VIEW },
    active: viewNames(model)[0],
    selection: { stand: NO_RANGES, distribution: NO_RANGES, tree: NO_RANGES },
    work: new Uint8Array(WORK_BYTES),
    options: ACTION_DEFAULTS,
    format: {},
    steps: [],
    nextId: 0,
    warnings: [],
  };
}

/** "the Stand view of loblolly". */
export function viewPhrase(state: SessionState, view: ViewName = state.active): string {
  return `the ${VIEW_TITLES[view]} view of ${state.model.name}`;
}

export function columnsOf({ model, active }: SessionState, view: ViewName = active): readonly Column[] {
  const columns = model.views[view];
  if (columns) return columns;
  const others = viewNames(model).map((name) => VIEW_TITLES[name]);
  throw new GystError(`${model.name} has no ${VIEW_TITLES[view]} view. It has: ${others.join(", ")}.`);
}

/** The index of the column that a person means; a miss suggests the nearest. */
export function columnIndex(state: SessionState, name: unknown, view: ViewName = state.active): number {
  return requireColumn(columnsOf(state, view), name, viewPhrase(state, view));
}

export function activate(state: SessionState, view: ViewName): SessionState {
  columnsOf(state, view);
  return view === state.active ? state : { ...state, active: view };
}

export function selectedPositions(state: SessionState, view: ViewName = state.active): Ranges {
  return positionsOf(state.views[view], state.selection[view]);
}

/** Whether a table was entered here that has no rows yet, as in a new projection's first cell. */
export function awaitsRows({ views, active, steps }: SessionState): boolean {
  const entered = steps.some(({ action, view }) => action === "enter" && view === active);
  return entered && views[active].length === views[active].blankCount;
}

/** The selected positions of the active view. None is an error, unless the table is still to be filled in. */
export function requireSelection(state: SessionState): Ranges {
  const positions = selectedPositions(state);
  if (positions.length > 0 || awaitsRows(state)) return positions;
  const remedy =
    state.views[state.active].length === 0
      ? "It is empty: enter or read some rows first, or convert them from another view."
      : "Select some first, like select(1), or select({ from: 1 }) for all.";
  throw new GystError(`No rows are selected in ${viewPhrase(state)}. ${remedy}`);
}

/** The steps that change rows where they stand. */
export const EDITS: readonly Step["action"][] = ["set", "edit", "insert", "remove"];

/** The state after a step that changed one view, which becomes the active one. */
export function afterStep(
  state: SessionState,
  step: Omit<Step, "firstId">,
  { rows, selection, warnings = [] }: { rows: View; selection?: Ranges; warnings?: readonly string[] },
): SessionState {
  for (const warning of warnings) hooks.warn(warning);
  // A filter that went on would hide an action's results, and a sort would scatter them.
  const endsArrangement = state.format.views && !EDITS.includes(step.action);
  return {
    ...state,
    format: endsArrangement ? mergeFormat(state.format, { sort: {}, filter: {} }, step.view) : state.format,
    views: { ...state.views, [step.view]: rows },
    active: step.view,
    selection: selection ? { ...state.selection, [step.view]: selection } : state.selection,
    steps: [...state.steps, { ...step, firstId: state.nextId }],
    nextId: state.nextId + step.count,
    warnings,
  };
}
