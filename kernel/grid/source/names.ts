// Which variables a cell gives to the notebook, and which it takes from it.
import { bare, childrenOf, descendantsOf, namesRowsByNumber, parseCell, type Node } from "./parse.js";

/** The variables that a pattern such as `{ a, b: [c] }` fills. */
function filledBy(pattern: Node | null | undefined): string[] {
  const node = pattern && bare(pattern);
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "ObjectPattern":
      return node.properties.flatMap((each) => filledBy(each.type === "RestElement" ? each : each.value));
    case "ArrayPattern":
      return node.elements.flatMap(filledBy);
    case "AssignmentPattern":
      return filledBy(node.left);
    case "RestElement":
      return filledBy(node.argument);
    case "TSParameterProperty":
      return filledBy(node.parameter);
    default:
      return [];
  }
}

export function declaredBy(node: Node): string[] {
  switch (node.type) {
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => filledBy(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
      return filledBy(node.id);
    case "ImportDeclaration":
      return node.specifiers.map(({ local }) => local.name);
    default:
      return [];
  }
}

function assignedBy(node: Node): string[] {
  return node.type === "AssignmentExpression" ? filledBy(node.left) : [];
}

/** Every name that is assigned to, at any depth. */
export function assignedIn(statements: readonly Node[]): Set<string> {
  return new Set([...descendantsOf(statements)].flatMap(assignedBy));
}

/** The names that are visible only inside a node. */
function localsOf(node: Node, children: readonly Node[]): string[] {
  const own = node.type === "FunctionExpression" || node.type === "ClassExpression" ? filledBy(node.id) : [];
  const parameters = "params" in node ? (node.params as Node[]) : node.type === "CatchClause" ? [node.param] : [];
  return [...own, ...parameters.flatMap(filledBy), ...children.flatMap(declaredBy)];
}

const NO_VARIABLES = /^(TSTypeAnnotation|TSTypeParameter\w+|TSInterface\w+|TSTypeAlias\w+|Import\w+|\w+Label)$/;

/** The children that can hold variables: not types, labels or the names of properties. */
function codeIn(node: Node): Node[] {
  if (NO_VARIABLES.test(node.type)) return [];
  if (bare(node) !== node) return [bare(node)];
  const { computed, key, property, label } = node as { computed?: boolean; key?: Node; property?: Node; label?: Node };
  const name = node.type === "TSEnumMember" ? node.id : computed ? undefined : (key ?? property ?? label);
  return childrenOf(node).filter((child) => child !== name);
}

function isCallByNumber(node: Node): boolean {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return false;
  const { property } = node.callee;
  return property.type === "Identifier" && namesRowsByNumber(property.name, node.arguments);
}

/** Assigning to an outside variable counts as declaring it, since later cells depend on that too. */
export function namesIn(source: string): { declares: string[]; uses: string[]; usesRowNumbers?: boolean } {
  const statements = parseCell(source)?.statements ?? [];
  const declares = new Set(statements.flatMap(declaredBy));
  const uses = new Set<string>();
  const visit = (node: Node, known: ReadonlySet<string>): void => {
    if (node.type === "Identifier" && !known.has(node.name)) uses.add(node.name);
    for (const name of assignedBy(node)) if (!known.has(name)) declares.add(name);
    const children = codeIn(node);
    const locals = localsOf(node, children);
    const inside = locals.length > 0 ? new Set([...known, ...locals]) : known;
    for (const child of children) visit(child, inside);
  };
  const own = new Set(declares);
  for (const statement of statements) visit(statement, own);
  const usesRowNumbers = [...descendantsOf(statements)].some(isCallByNumber);
  return { declares: [...declares], uses: [...uses], ...(usesRowNumbers && { usesRowNumbers }) };
}
