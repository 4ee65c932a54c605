// Dialogs on a cell that is already there: opening it again, changing it, and going on from its result.
import { GystError } from "../../../src/engine/errors.js";
import type { SessionState } from "../../../src/engine/session/state.js";
import type { DialogAction, GridRequests, NewCell, Previewed } from "../../../src/shared/comm.js";
import { sourceHash } from "../../../src/shared/hash.js";
import { quote } from "../../../src/shared/text.js";
import { variable } from "../../cells/scope.js";
import { freshName, RESULT_NAMES } from "../fresh-name.js";
import { requireShown, resultCells } from "../registry.js";
import { declaredBy } from "../source/names.js";
import { bare, commentsIn, lineStart, parseCell, textOf } from "../source/parse.js";
import { valueCode } from "../source/print.js";
import { analysisCode, methodCode, notesOn } from "./code.js";
import { factsOf, nameOfSubject, sessionAt } from "./facts.js";
import { recipeOf, requireRecipe, type Recipe } from "./recipe.js";

const shownBy = (key?: string): SessionState | undefined => (key === undefined ? undefined : requireShown(key).state);

export function readBack({ source, key }: GridRequests["recipe"]["request"]): GridRequests["recipe"]["reply"] {
  const { action, subjects } = requireRecipe(source);
  const { state } = sessionAt(subjects[0], shownBy(key));
  return { action, facts: factsOf(state, nameOfSubject(subjects[0])) };
}

function callFor({ subjects, table }: Recipe, action: DialogAction, before: string): string {
  const [first] = subjects;
  if (action.kind === "compare" || action.kind === "economics") {
    const own = { name: nameOfSubject(first), code: first.code, isNamed: first.name !== undefined };
    return analysisCode(action, own, before, subjects);
  }
  if (action.kind !== "summarize") return methodCode(action, before, table);
  return `${first.code}.${methodCode(action, `${before}${first.code}.`)}`;
}

function notesFor({ subjects }: Recipe, action: DialogAction, key?: string): string[] {
  const { state, isExact } = sessionAt(subjects[0], shownBy(key));
  return isExact ? notesOn(state, action) : [];
}

export function amend({ source, key, action }: GridRequests["amend"]["request"]): Previewed {
  const recipe = requireRecipe(source);
  const { cell, statement, start, end } = recipe;
  if (recipe.action.kind !== action.kind) throw new GystError("The cell's code has changed. Open the dialog again.");
  const call = callFor(recipe, action, source.slice(0, start));
  // The options are printed afresh, so the comments among them move above the statement.
  const comments = commentsIn(cell, start, end).map((comment) => textOf(cell, comment));
  const moved = comments.filter((comment) => !call.includes(comment)).map((comment) => `${comment}\n`);
  const top = lineStart(source, statement.start!);
  const code = source.slice(0, top) + moved.join("") + source.slice(top, start) + call + source.slice(end);
  return { code, notes: notesFor(recipe, action, key) };
}

/** The variable that holds a cell's result, and the cell's source, which is given a declaration if it has none. */
function namedResult(source: string, taken: readonly string[]): { name: string; source: string } {
  const cell = parseCell(source);
  const statement = cell?.statements.at(-1);
  const expression = statement?.type === "ExpressionStatement" ? bare(statement.expression) : undefined;
  const name = expression?.type === "Identifier" ? expression.name : statement && declaredBy(statement).at(-1);
  if (name !== undefined) return { name, source };
  if (!expression) throw new GystError("This result is not its cell's value. End a cell with it, and try again.");
  const fresh = freshName([RESULT_NAMES[recipeOf(source)?.action.kind ?? ""] ?? "result"], taken);
  return {
    name: fresh,
    source: `${source.slice(0, statement!.start!)}const ${fresh} = ${source.slice(statement!.start!)}`,
  };
}

export function follow({ source, action, taken }: GridRequests["follow"]["request"]): NewCell {
  if (action.kind === "write") {
    const named = namedResult(source, taken);
    // Another cell may since have given the name to another result.
    const rerun = named.source !== source || resultCells.get(variable(named.name) as object) !== sourceHash(source);
    return { code: `${named.name}.write(${valueCode(action.path)})`, source: named.source, rerun };
  }
  if (action.kind !== "economics") throw new GystError(`A result has no action ${quote(action.kind)}. Update GYST.`);
  const recipe = requireRecipe(source);
  const before = `const ${freshName([RESULT_NAMES.economics!], taken)} = `;
  return { code: before + callFor(recipe, action, before), notes: notesFor(recipe, action), source, rerun: false };
}
