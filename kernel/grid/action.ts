// The new cell for a toolbar button.
import { stateOf } from "../../src/api/session.js";
import { GystError } from "../../src/engine/errors.js";
import { stepOf } from "../../src/engine/session/lineage.js";
import { blockAround } from "../../src/engine/session/plot-values.js";
import { selectPositions } from "../../src/engine/session/selection.js";
import { activate, selectedPositions, type SessionState } from "../../src/engine/session/state.js";
import { RangesBuilder, sizeOf, type Ranges } from "../../src/engine/store/ranges.js";
import { filledPositions, isBlank } from "../../src/engine/store/view.js";
import { planOf } from "../../src/engine/verbs/action.js";
import { conversionTo } from "../../src/engine/verbs/convert.js";
import { GROW_DEFAULTS, GROW_OPTIONS, type GrowOptions } from "../../src/shared/action-options.js";
import type { DialogAction, GridAction, GridRequests, GridTarget } from "../../src/shared/comm.js";
import { quote } from "../../src/shared/text.js";
import { variable } from "../cells/scope.js";
import { dialogCode } from "./dialogs/code.js";
import { editPointOf } from "./edit-point.js";
import { freshName, nameAfter } from "./fresh-name.js";
import { matchesFor } from "./naming.js";
import { requireEditable, requireShown } from "./registry.js";
import { namesIn } from "./source/names.js";
import { callCode, INDENT, LINE_WIDTH, valueCode, type CallCode } from "./source/print.js";

type Request = GridRequests["action"]["request"];

/** Beyond this, a highlight of every row, or of just the selected rows, is written as that and not by name. */
const MOST_NAMED_ROWS = 1000;

const isOfDialog = (action: GridAction): action is DialogAction =>
  ["scenarios", "compare", "economics", "summarize", "read", "enter"].includes(action.kind);

/** The filled rows that the user points at. In a block view, a lone cursor means its whole block. */
function pointedPositions(state: SessionState, { rows = [], cursor = [] }: GridTarget): Ranges {
  const view = state.views[state.active];
  const pointed = new RangesBuilder();
  for (const [from, to] of rows) pointed.addAll(filledPositions(view, from - 1, to));
  for (const row of rows.length > 0 ? [] : [cursor].flat()) {
    if (isBlank(view, row - 1)) continue;
    if (state.active === "stand") pointed.add(row - 1);
    else pointed.add(...blockAround(view, row - 1));
  }
  return pointed.finish();
}

/** The call that selects an action's rows, unless the action is for the session's own selection. */
function selectionFor(state: SessionState, target: Request): { positions: Ranges; call?: CallCode } {
  const [pointed, selected] = [pointedPositions(state, target), selectedPositions(state)];
  const all = filledPositions(state.views[state.active]);
  if (pointed.length === 0 && (selected.length > 0 || all.length === 0)) return { positions: selected };
  const positions = pointed.length > 0 ? pointed : all;
  // Columns are highlighted from top to bottom to choose what to plot, and not to name stands.
  const isForColumns = target.action.kind === "plot" && Boolean(target.action.columns?.length);
  if (isForColumns || sizeOf(positions) > MOST_NAMED_ROWS) {
    if (!isForColumns && String(positions) === String(selected)) return { positions };
    if (sizeOf(positions) === sizeOf(all)) return { positions, call: callCode("select", [{ from: 1 }]) };
  }
  return { positions, call: callCode("where", matchesFor(state, positions, true)) };
}

/** Options without those that say what would happen anyway. */
function optionsCode(state: SessionState, options: GrowOptions = {}): string {
  const defaults: Record<string, unknown> = { ...GROW_DEFAULTS, ...state.options };
  // An interval asks for intermediate steps, whatever the session says.
  if ((options.every ?? 1) > 1) defaults.intermediate = true;
  const rank = (name: string): number => Object.keys(GROW_OPTIONS).indexOf(name);
  const needed = Object.entries(options)
    .filter(([name, value]) => value !== undefined && value !== defaults[name])
    .sort(([a], [b]) => rank(a) - rank(b));
  return needed.length > 0 ? valueCode(Object.fromEntries(needed)) : "";
}

function growNames({ to, maximize }: GrowOptions): string[] {
  const [target] = Object.values(to ?? {});
  if (maximize !== undefined) return ["peak"];
  return Number.isInteger(target) && target >= 0 ? ["grown", `grownTo${target}`] : ["grown"];
}

/** The call for an action, and names for the session that it gives, if it gives one. */
function callOf(
  state: SessionState,
  action: Exclude<GridAction, DialogAction | { kind: "open" }>,
): { call: string; names?: string[] } {
  switch (action.kind) {
    case "initialize":
    case "grow":
    case "convert": {
      // Planning checks the entry point and the options, so that no cell is written that can only fail.
      const { to } = planOf(state, action);
      const method = action.kind === "convert" ? conversionTo(to) : action.kind;
      const names = action.kind === "grow" ? growNames(action.options) : [nameAfter(action.kind, to)];
      return { call: `${method}(${optionsCode(state, action.options)})`, names };
    }
    case "plot": {
      const { columns = [] } = action;
      return { call: `plot(${columns.length === 0 ? "" : valueCode(columns.length === 1 ? columns[0] : columns)})` };
    }
    case "write":
    case "save":
      return { call: `${action.kind}(${valueCode(action.path)})` };
    default:
      throw new GystError(`This kernel has no action ${quote((action as GridAction).kind)}. Update GYST.`);
  }
}

/** Update Stand on the result of a projection gives its yield table, with the removals, and not only its last age. */
function wantsEveryStep(state: SessionState, action: GridAction): boolean {
  if (action.kind !== "convert" || action.to !== "stand") return false;
  const [first] = state.selection[state.active];
  return first !== undefined && stepOf(state, first).action === "grow";
}

/** The name of a cell's session, and the cell's source, which is given a declaration if it has none. */
function named(request: Request, taken: readonly string[]): { name: string; source: string } {
  const { source } = request;
  const { state, cell } = requireEditable(request);
  if (cell.failed) throw new GystError("This cell stopped with an error. Fix that first, and then try again.");
  if (cell.name !== undefined) return { name: cell.name, source };
  const made = state.steps.findLast(({ action }) => !["edit", "insert", "remove"].includes(action));
  const name = freshName([nameAfter(made?.action ?? "enter", made?.view ?? state.active)], taken);
  const at = editPointOf(source, state).chain.cell.statements.at(-1)!.start!;
  return { name, source: `${source.slice(0, at)}const ${name} = ${source.slice(at)}` };
}

export function actionCode(request: Request): GridRequests["action"]["reply"] {
  const { action, view } = request;
  const { declares, uses } = namesIn(request.source);
  const taken = [...request.taken, ...declares, ...uses];
  if (action.kind === "open") {
    const code = `const ${freshName(["restored"], taken)} = open(${valueCode(action.path)})`;
    return { code, source: request.source, rerun: false };
  }
  const shown = requireShown(request.key).state;
  const { name, source } = named(request, taken);
  let state = activate(shown, view);
  const links: string[] = view === shown.active || action.kind === "save" ? [] : [view];
  if (!("path" in action) && action.kind !== "enter") {
    const { positions, call } = selectionFor(state, request);
    if (call) links.push(call(INDENT, LINE_WIDTH));
    state = selectPositions(state, positions);
    if (!call && wantsEveryStep(state, action)) links.push("history({ originals: false })");
  }
  const rerun = source !== request.source || stateOf(variable(name)) !== shown;
  if (isOfDialog(action)) return { ...dialogCode(state, action, [name, ...links], [...taken, name]), source, rerun };
  const { call, names } = callOf(state, action);
  const parts = [names ? `const ${freshName(names, [...taken, name])} = ${name}` : name, ...links, call];
  return { code: parts.join(parts.join(".").length > LINE_WIDTH ? `\n${INDENT}.` : "."), source, rerun };
}
