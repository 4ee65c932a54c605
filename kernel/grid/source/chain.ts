// A cell's value as a chain of calls, `session("loblolly").enter(…).initialize()`, matched to the session's steps.
import { VERBS } from "../../../src/api/descriptions.js";
import type { Step } from "../../../src/engine/session/steps.js";
import { conversionTo } from "../../../src/engine/verbs/convert.js";
import { VIEWS, type ViewName } from "../../../src/shared/types.js";
import { assignedIn, declaredBy } from "./names.js";
import { bare, commentsIn, type Node, type ParsedCell } from "./parse.js";

/** One call of a chain, or one of `.stand`, `.distribution` and `.tree`. */
export interface Link {
  name: string;
  args: Node[];
  statement: Node;
  line: number;
  /** Offsets: the end of what it is called on, its dot, and its own end. */
  start: number;
  dot: number;
  end: number;
  /** What it did, if it ran and changed rows. */
  step?: Step;
}

export interface Chain {
  cell: ParsedCell;
  /** What the first link is called on. Variables that this cell declares are followed to their values. */
  root: Node;
  links: Link[];
  /** The expression that the chain ends with, and its statement. */
  last: Node;
  statement: Node;
}

/** The calls that give a session, and so may be links of a chain. */
const CHAINED = new Map(
  Object.entries(VERBS).filter(([, { gives = "" }]) => gives === "session" || VIEWS.includes(gives as ViewName)),
);

const actionOf = ({ name }: Link): Step["action"] | undefined => CHAINED.get(name)?.step;

export const isStep = (link: Link): boolean => actionOf(link) !== undefined;

export const isViewName = (name: string): name is ViewName => VIEWS.includes(name as ViewName);

/** The view that a link makes active, if it changes that. */
export function viewAfter({ name, step }: Link): ViewName | undefined {
  return step?.view ?? VIEWS.find((view) => name === view || name === conversionTo(view));
}

/** The expression that a statement shows or stores. */
function valueOf(statement: Node): Node | undefined {
  if (statement.type === "VariableDeclaration") return statement.declarations.at(-1)?.init ?? undefined;
  if (statement.type !== "ExpressionStatement") return undefined;
  const expression = bare(statement.expression);
  return expression.type === "AssignmentExpression" ? expression.right : statement.expression;
}

function dotBefore(cell: ParsedCell, start: number, name: number): number {
  const comments = commentsIn(cell, start, name);
  let dot = start - 1;
  do dot = cell.source.indexOf(".", dot + 1);
  while (comments.some((comment) => comment.start! <= dot && dot < comment.end!));
  return dot;
}

function linkOf(cell: ParsedCell, statement: Node, node: Node): [Link, Node] | undefined {
  const member = node.type === "CallExpression" ? node.callee : node;
  if (member.type !== "MemberExpression" || member.computed || member.property.type !== "Identifier") return undefined;
  const { name, start: at, loc } = member.property;
  if (member === node ? !isViewName(name) : !CHAINED.has(name)) return undefined;
  const args = node.type === "CallExpression" ? node.arguments.map(bare) : [];
  const start = member.object.end!;
  const dot = dotBefore(cell, start, at!);
  return [{ name, args, statement, line: loc!.start.line, start, dot, end: node.end! }, bare(member.object)];
}

/** The earlier statement that gave a variable the only value that it has in this cell. */
function declarationOf(cell: ParsedCell, name: string, user: Node): Node | undefined {
  const earlier = cell.statements.filter((statement) => statement.end! <= user.start!);
  const found = earlier.findLast((statement) => declaredBy(statement).includes(name));
  const id = found?.type === "VariableDeclaration" ? found.declarations.at(-1)?.id : undefined;
  return id?.type === "Identifier" && id.name === name && !assignedIn(cell.statements).has(name) ? found : undefined;
}

/** An expression as calls on sessions, and what the first is called on. */
export function linksOf(cell: ParsedCell, statement: Node, expression: Node): { root: Node; links: Link[] } {
  const links: Link[] = [];
  let root = bare(expression);
  for (let found; (found = linkOf(cell, statement, root)); root = found[1]) links.unshift(found[0]);
  return { root, links };
}

export function chainOf(cell: ParsedCell, statement: Node | undefined = cell.statements.at(-1)): Chain | undefined {
  const value = statement && valueOf(statement);
  if (!value) return undefined;
  const last = bare(value);
  const { root, links } = linksOf(cell, statement, last);
  const declaration = root.type === "Identifier" ? declarationOf(cell, root.name, statement) : undefined;
  const before = declaration && chainOf(cell, declaration);
  if (!before) return { cell, root, links, last, statement };
  // A cell that ends in a bare name shows that variable, so its edits belong to the declaration.
  if (statement.type === "ExpressionStatement" && bare(statement.expression) === root) return before;
  return { cell, root: before.root, links: [...before.links, ...links], last, statement };
}

/**
 * The links, each with its step, matched from the end. Those before the first that does not match are left out:
 * they were called on something that is not a session.
 */
export function withSteps(links: readonly Link[], steps: readonly Step[]): Link[] {
  const matched: Link[] = [];
  let next = steps.length - 1;
  for (const link of links.toReversed()) {
    const step = isStep(link) ? steps[next--] : undefined;
    if (step?.action !== actionOf(link)) break;
    matched.unshift({ ...link, step });
  }
  return matched;
}
