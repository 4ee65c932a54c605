// Cells as syntax trees whose offsets are those of the TypeScript that the user typed.
import { createRequire } from "node:module";
import type * as Babel from "@babel/parser";
import type { Comment, Node, Statement } from "@babel/types";
import { isRecord } from "../../../src/shared/values.js";

export type { Node };

export interface ParsedCell {
  source: string;
  statements: Statement[];
  comments: Comment[];
}

let babel: typeof Babel | undefined;

/** Nothing for a cell with a syntax error. */
export function parseCell(source: string): ParsedCell | undefined {
  // Loaded on first use, since most kernels never need it and all must start quickly.
  babel ??= createRequire(import.meta.url)("@babel/parser") as typeof Babel;
  try {
    const { program, comments } = babel.parse(source, {
      sourceType: "module",
      plugins: ["typescript"],
      attachComment: false,
      createParenthesizedExpressions: true,
      errorRecovery: true,
    });
    const statements = program.body
      .map((statement) => (statement.type === "ExportNamedDeclaration" && statement.declaration) || statement)
      .filter((statement) => statement.type !== "EmptyStatement");
    return { source, statements, comments: comments ?? [] };
  } catch {
    return undefined;
  }
}

export function childrenOf(node: Node): Node[] {
  return Object.values(node)
    .flat()
    .filter((value): value is Node => typeof value?.type === "string");
}

export function* descendantsOf(nodes: readonly Node[]): Generator<Node> {
  const waiting = [...nodes];
  for (let node; (node = waiting.pop());) {
    yield node;
    for (const child of childrenOf(node)) waiting.push(child);
  }
}

/** An expression without the brackets and type assertions around it. */
export function bare(node: Node): Node {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
      return bare(node.expression);
    default:
      return node;
  }
}

/** The comments that lie between two offsets. */
export function commentsIn({ comments }: ParsedCell, start: number, end: number): Comment[] {
  return comments.filter((comment) => comment.start! >= start && comment.end! <= end);
}

export function textOf({ source }: ParsedCell, node: Node | Comment): string {
  return source.slice(node.start!, node.end!);
}

/** The text of a string or of a template with no `${}`. */
export function stringOf(node: Node): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  return node.type === "TemplateLiteral" && node.expressions.length === 0 ? node.quasis[0].value.cooked : undefined;
}

/** The name of a property that is written out, as opposed to computed or spread. */
export function propertyName(property: Node): string | undefined {
  if (property.type !== "ObjectProperty" || property.computed) return undefined;
  const { key } = property;
  if (key.type === "Identifier") return key.name;
  return key.type === "NumericLiteral" ? String(key.value) : stringOf(key);
}

/** The value of an expression that is made of nothing but literals. */
export function constantOf(expression: Node | null): unknown {
  const node = expression && bare(expression);
  switch (node?.type) {
    case "NullLiteral":
      return null;
    case "BooleanLiteral":
    case "NumericLiteral":
      return node.value;
    case "UnaryExpression":
      return node.operator === "-" && node.argument.type === "NumericLiteral" ? -node.argument.value : undefined;
    case "ArrayExpression": {
      const items = node.elements.map(constantOf);
      return items.includes(undefined) ? undefined : items;
    }
    case "ObjectExpression": {
      const entries = node.properties.map((each) => [
        propertyName(each),
        constantOf("value" in each ? each.value : null),
      ]);
      return entries.flat().includes(undefined) ? undefined : Object.fromEntries(entries);
    }
    default:
      return node ? stringOf(node) : undefined;
  }
}

/** Whether a call names rows by their numbers, as `select(3)` and `edit({ 7: … })` do. */
export function namesRowsByNumber(name: string, args: readonly Node[]): boolean {
  if (name === "edit") return args.length === 1;
  if (name !== "select" && name !== "remove" && name !== "insert") return false;
  const isNumbers = (value: unknown): boolean =>
    typeof value === "number" ||
    (Array.isArray(value) && value.some(isNumbers)) ||
    (isRecord(value) && ("to" in value || ("from" in value && value.from !== 1)));
  return args.slice(0, name === "insert" ? 1 : undefined).some((arg) => isNumbers(constantOf(arg)));
}

/** The white space at the start of the line that holds an offset. */
export function indentAt(source: string, offset: number): string {
  return /^[ \t]*/.exec(source.slice(lineStart(source, offset), offset))![0];
}

export function lineStart(source: string, offset: number): number {
  return offset === 0 ? 0 : source.lastIndexOf("\n", offset - 1) + 1;
}
