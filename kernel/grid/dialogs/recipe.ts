// A cell's code read back as what a dialog asked for. Nothing is stored for this: the source is all that there is, so a
// cell that was typed in the same form opens in the dialog too.
import { GystError } from "../../../src/engine/errors.js";
import type { DialogAction, PlainOptions } from "../../../src/shared/comm.js";
import { sourceHash } from "../../../src/shared/hash.js";
import type { CellOfOutput } from "../../../src/shared/payload.js";
import { isRecord } from "../../../src/shared/values.js";
import { chainOf, linksOf, type Chain, type Link } from "../source/chain.js";
import {
  bare,
  constantOf,
  parseCell,
  propertyName,
  stringOf,
  textOf,
  type Node,
  type ParsedCell,
} from "../source/parse.js";

/** One of the sessions that a call is about. */
export interface Subject {
  /** Its name in a comparison, where it has one. */
  name?: string;
  code: string;
  root: Node;
  links: Link[];
}

export interface Recipe {
  cell: ParsedCell;
  statement: Node;
  action: DialogAction;
  subjects: Subject[];
  /** The part of the source that another action replaces. */
  start: number;
  end: number;
  /** For an import, the code of its path or its table. */
  table?: string;
}

const HISTORY_CALL = /\s*\.history\(\s*\)$/;

/** The options of a call, if they are all written out. */
function optionsIn(node: Node | undefined): PlainOptions | undefined {
  const options = node ? constantOf(node) : {};
  return isRecord(options) ? options : undefined;
}

function ofLink({ cell, root, links }: Chain, index: number): Recipe | undefined {
  const { name, args, statement, start, dot, end } = links[index];
  const options = optionsIn(args[name === "grow" ? 0 : 1]);
  const text = args[0] && stringOf(args[0]);
  let action: DialogAction | undefined;
  if (name === "grow" && isRecord(options?.regimes)) action = { kind: "scenarios", options };
  if (name === "read" && options && text) action = { kind: "read", path: text, options };
  if (name === "enter" && options?.header !== undefined && text)
    action = { kind: "enter", text, isTable: true, options };
  if (!action) return undefined;
  const subjects = [{ code: cell.source.slice(root.start!, start), root, links: links.slice(0, index) }];
  return { cell, statement, action, subjects, start: dot + 1, end, table: text && textOf(cell, args[0]) };
}

function ofAnalysis({ cell, root: call, statement }: Chain): Recipe | undefined {
  if (call.type !== "CallExpression") return undefined;
  const subjectOf = (node: Node, name?: string): Subject => ({
    name,
    code: textOf(cell, node),
    ...linksOf(cell, statement, node),
  });
  const { callee, arguments: args } = call;
  const place = { cell, statement, start: call.start!, end: call.end! };
  if (callee.type === "MemberExpression" && textOf(cell, callee.property) === "summarize") {
    const [options, subject] = [optionsIn(args[0]), subjectOf(callee.object)];
    const history = HISTORY_CALL.test(subject.code);
    if (history)
      Object.assign(subject, { code: subject.code.replace(HISTORY_CALL, ""), links: subject.links.slice(0, -1) });
    return options && { ...place, action: { kind: "summarize", history, options }, subjects: [subject] };
  }
  const kind = callee.type === "Identifier" ? callee.name : "";
  const options = optionsIn(args[1]);
  if ((kind !== "compare" && kind !== "economics") || !options || !args[0]) return undefined;
  const given = bare(args[0]);
  const subjects =
    given.type !== "ObjectExpression"
      ? [subjectOf(given)]
      : given.properties.map((each) =>
          each.type === "ObjectProperty" && !each.computed ? subjectOf(each.value, propertyName(each)) : undefined,
        );
  if (subjects.length === 0 || !subjects.every((subject) => subject !== undefined)) return undefined;
  return { ...place, action: { kind, others: subjects.slice(1).map(({ name }) => name!), options }, subjects };
}

export function recipeOf(source: string): Recipe | undefined {
  // Most cells have none, and need no parser to say so.
  if (!/\b(regimes|read|header|compare|economics|summarize)\b/.test(source)) return undefined;
  const cell = parseCell(source);
  const chain = cell && chainOf(cell);
  if (!chain || chain.links.length === 0) return chain && ofAnalysis(chain);
  return chain.links.map((_, index) => ofLink(chain, index)).findLast(Boolean);
}

export function requireRecipe(source: string): Recipe {
  const recipe = recipeOf(source);
  if (recipe) return recipe;
  throw new GystError("This cell's code is not in a form that the dialog can read. Change the code itself.");
}

/** What an output says of the cell whose value it shows. */
export function cellOfOutput(source: string, name?: string): CellOfOutput {
  const kind = recipeOf(source)?.action.kind;
  const dialog = kind === "read" || kind === "enter" ? "import" : kind;
  return { hash: sourceHash(source), ...(name !== undefined && { name }), ...(dialog && { dialog }) };
}
