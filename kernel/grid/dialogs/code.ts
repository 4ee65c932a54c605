// The calls that dialogs write, and the checks that keep them from writing one that can only fail.
import { hasStandTotals, standRoles } from "../../../src/analysis/columns.js";
import { ECONOMICS_OPTIONS, termsOf } from "../../../src/analysis/economics/terms.js";
import { stateOf } from "../../../src/api/session.js";
import { checkOptions } from "../../../src/engine/options.js";
import type { SessionState } from "../../../src/engine/session/state.js";
import { planGrow } from "../../../src/engine/verbs/grow.js";
import type { DialogAction, Previewed } from "../../../src/shared/comm.js";
import { count } from "../../../src/shared/text.js";
import { variable } from "../../cells/scope.js";
import { freshName, nameAfter, RESULT_NAMES } from "../fresh-name.js";
import { pastedTable } from "../paste.js";
import { emptyObject, INDENT, LINE_WIDTH, mergeInto, objectCode, valueCode } from "../source/print.js";
import { PIPES, tableCode } from "../source/table.js";
import type { Subject } from "./recipe.js";

/** A call with options, which get a line each if they do not fit on one. `before` is what stands left of the call. */
function withOptions(name: string, first: string | undefined, options: object, before: string): string {
  const object = mergeInto(emptyObject(), options);
  const opening = `${name}(${first ?? ""}`;
  if (object.properties.length === 0) return `${opening})`;
  const lead = `${opening}${first === undefined ? "" : ", "}`;
  const line = (before + lead).split("\n").at(-1)!;
  const indent = /^[ \t]*/.exec(before.split("\n").at(-1)!)![0];
  return `${lead}${objectCode(object, indent, LINE_WIDTH - line.length - 1)})`;
}

/** A method's call without its dot. `table` is the code of an import's path or text. */
export function methodCode(action: DialogAction, before: string, table?: string): string {
  const name = action.kind === "scenarios" ? "grow" : action.kind;
  const history = action.kind === "summarize" && action.history ? "history()." : "";
  return history + withOptions(name, table, action.options ?? {}, before + history);
}

/** `compare` or `economics` of a session and some others. Those that are `written` keep their code. */
export function analysisCode(
  { kind, others, options }: DialogAction & { kind: "compare" | "economics" },
  first: { name: string; code: string; isNamed?: boolean },
  before: string,
  written: readonly Subject[] = [],
): string {
  const properties = [
    { name: first.name, value: first.code },
    ...others.map((name) => ({ name, value: written.find((each) => each.name === name)?.code ?? name })),
  ];
  const isAlone = others.length === 0 && !first.isNamed;
  const sessions = isAlone ? first.code : objectCode({ properties, below: [] }, "", LINE_WIDTH - before.length - 12);
  return withOptions(kind, sessions, options, before);
}

/** Throws what the cell would throw at its start. Gives what its user should know first. */
export function notesOn(state: SessionState, action: DialogAction): string[] {
  if (action.kind === "scenarios") {
    const { units, regimes = [], warnings = [] } = planGrow(state, action.options);
    const stands = count(units.count / regimes.length, units.noun === "row" ? "stand" : "plot");
    return [`${count(units.count, "run")}: ${stands} under ${count(regimes.length, "scenario")}.`, ...warnings];
  }
  if (action.kind === "compare") standRoles(state, "compare");
  if (action.kind !== "economics") return [];
  const options = checkOptions(action.options, ECONOMICS_OPTIONS, "economics(grown, options)");
  const others = action.others.flatMap((name) => stateOf(variable(name)) ?? []);
  return [...new Set([state, ...others].flatMap((each) => termsOf(each, options).warnings))];
}

/** The cell for a dialog's action. `start` is the code of the session that it is for, up to its last call. */
export function dialogCode(
  state: SessionState,
  action: DialogAction,
  start: string[],
  taken: string[],
): Previewed & { next?: string } {
  const wanted =
    RESULT_NAMES[action.kind] ?? (action.kind === "scenarios" ? "scenarios" : nameAfter("read", state.active));
  const name = freshName([wanted], taken);
  const declaration = `const ${name} = `;
  const joint = (declaration + start.join(".")).length > LINE_WIDTH * 0.75 ? `\n${INDENT}.` : ".";
  const subject = start.join(joint);
  const notes = notesOn(state, action);
  if (action.kind === "compare" || action.kind === "economics") {
    return { code: declaration + analysisCode(action, { name: start[0], code: subject }, declaration), notes };
  }
  const before = declaration + subject + joint;
  const table =
    action.kind === "read"
      ? valueCode(action.path)
      : action.kind === "enter"
        ? tableCode(pastedTable(state, action.text), PIPES, "")
        : undefined;
  const code = before + methodCode(action, before, table);
  if (action.kind !== "scenarios" || !hasStandTotals(state)) return { code, notes };
  return { code, notes, next: `const ${freshName([RESULT_NAMES.compare!], taken)} = compare(${name})` };
}
