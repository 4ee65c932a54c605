// Turns a cell into the body of an async function, keeping its line numbers. The function's argument, `__cell`, is a
// `CellSupport`, through which the cell declares its variables and imports its modules.
import type * as ast from "acorn";
import { ancestor } from "acorn-walk";
import MagicString from "magic-string";
import type { ParsedCell } from "./parse.js";
import { isReserved, provided, shadows } from "./scope.js";

export interface RewrittenCell {
  /** Evaluates to `(__cell) => async () => [value]`. The value is in a list, so that a promise is not awaited. */
  script: string;
  /** The variable that holds that value. */
  name?: string;
  /** The cell ends in a declaration. */
  declared: boolean;
}

type TopLevel = ast.Statement | ast.ModuleDeclaration;

const isFunctionScope = ({ type }: ast.Node): boolean => type.includes("Function") || type === "StaticBlock";

/** The identifiers that a pattern binds. In `{ a }` the identifier is also the key. */
function bindings(pattern: ast.Pattern | null, isKey = false): { node: ast.Identifier; isKey: boolean }[] {
  switch (pattern?.type) {
    case "Identifier":
      return [{ node: pattern, isKey }];
    case "AssignmentPattern":
      return bindings(pattern.left, isKey);
    case "RestElement":
      return bindings(pattern.argument);
    case "ArrayPattern":
      return pattern.elements.flatMap((element) => bindings(element));
    case "ObjectPattern":
      return pattern.properties.flatMap((part) =>
        part.type === "Property" ? bindings(part.value, part.shorthand) : bindings(part),
      );
    default:
      return [];
  }
}

class Rewriter {
  readonly text: MagicString;
  /** Statements that run before the cell's own. */
  readonly hoisted: string[] = [];
  readonly declared = new Set<string>();

  constructor(readonly js: string) {
    this.text = new MagicString(js);
  }

  /** Where to assign a variable in order to declare it. */
  target(kind: string, name: string): string {
    this.declared.add(name);
    return `__cell.${kind === "const" ? "const" : "let"}.${name}`;
  }

  replace(start: number, end: number, text: string): void {
    this.text.update(start, end, text + this.js.slice(start, end).replace(/[^\n]/g, ""));
  }

  /** Call this for inner nodes before outer ones. */
  wrap({ start, end }: ast.Node, before: string, after: string): void {
    this.text.prependRight(start, before).appendLeft(end, after);
  }

  /** `const { a } = b` becomes `void ({ a: __cell.const.a } = b)`. */
  variables(node: ast.VariableDeclaration, parent?: ast.Node): void {
    const { kind, declarations, start, end } = node;
    const inLoopHead =
      parent !== undefined && parent.type.startsWith("For") && (parent as ast.ForStatement).body !== node;
    for (const { id, init } of declarations) {
      for (const { node, isKey } of bindings(id)) {
        const target = this.target(kind, node.name);
        this.replace(node.start, node.end, isKey ? `${node.name}: ${target}` : target);
        if (kind === "var" && (parent?.type !== "Program" || !init)) this.hoisted.push(`${target} = undefined;`);
        if (kind === "let" && !init) this.text.appendLeft(node.end, " = undefined");
      }
    }
    const isLoopVariable = inLoopHead && parent.type !== "ForStatement";
    this.replace(start, start + kind.length, isLoopVariable ? "" : "void (");
    const last = declarations.at(-1)!;
    if (!isLoopVariable) this.text.appendLeft(last.end, inLoopHead || last.end < end ? ")" : ");");
  }

  imports({ source, specifiers, attributes, start, end }: ast.ImportDeclaration): void {
    const wanted = specifiers.map((specifier) => {
      if (specifier.type !== "ImportSpecifier") return specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
      return specifier.imported.type === "Identifier" ? specifier.imported.name : specifier.imported.value;
    });
    const targets = specifiers.map(({ local }) => this.target("const", local.name));
    const options = attributes.map((attribute) => this.js.slice(attribute.start, attribute.end).replace(/\n/g, " "));
    const call = `__cell.importNames(${source.raw}, ${JSON.stringify(wanted)}, { with: { ${options.join()} } })`;
    this.replace(start, end, `[${targets.join()}] = await ${call};`);
  }

  /** What may occur at any depth. */
  expressions(program: ast.Program): void {
    ancestor(program, {
      VariableDeclaration: (node, _, path) => {
        const parent = path.at(-2)!;
        const isTopLevel = parent.type === "Program" || parent.type === "ExportNamedDeclaration";
        if (node.kind.endsWith("using")) return;
        if (isTopLevel || (node.kind === "var" && !path.some(isFunctionScope))) this.variables(node, parent);
      },
      AwaitExpression: ({ argument }) => this.wrap(argument, " __cell.unlessInterrupted((", "))"),
      ForOfStatement: (node) => node.await && this.wrap(node.right, " __cell.untilInterrupted((", "))"),
      ImportExpression: ({ start }) => this.replace(start, start + "import".length, "__cell.import"),
      MetaProperty: (node) => node.meta.name === "import" && this.replace(node.start, node.end, "__cell.meta"),
      CallExpression: ({ callee }) => {
        if (callee.type !== "Identifier" || !provided.has(callee.name)) return;
        // The name is kept as a property, for error messages that quote the call.
        this.wrap(callee, `__cell.callable("${callee.name}", `, `).${callee.name}`);
      },
    });
  }

  /** Returns the statement without its `export`. */
  statement(node: TopLevel): TopLevel | ast.Expression {
    switch (node.type) {
      case "ImportDeclaration":
        this.imports(node);
        break;
      case "ExportAllDeclaration":
        this.replace(node.start, node.end, "");
        break;
      case "ExportNamedDeclaration":
      case "ExportDefaultDeclaration": {
        const inner = node.declaration;
        const isValue = inner && !(inner.type.endsWith("Declaration") && (inner as ast.Function).id !== null);
        this.replace(node.start, inner?.start ?? node.end, isValue ? "void " : "");
        if (isValue) this.text.appendLeft(node.end, ";");
        return inner && !isValue ? this.statement(inner as ast.Declaration) : node;
      }
      case "FunctionDeclaration":
        // Declared through a function of ours, which JavaScript hoists as it would have hoisted this one.
        this.wrap(node, `function __hoist${node.start}() { ${this.target("let", node.id.name)} = `, " }");
        this.hoisted.push(`__hoist${node.start}();`);
        break;
      case "ClassDeclaration":
        this.wrap(node, `${this.target("let", node.id.name)} = `, ";");
    }
    return node;
  }
}

function nameOf(node: ast.Node | undefined): string | undefined {
  const held = node as ast.AnyNode | undefined;
  if (held?.type === "AssignmentExpression") return nameOf(held.left);
  return held?.type === "Identifier" ? held.name : undefined;
}

export function rewrite({ js, program }: ParsedCell): RewrittenCell {
  const cell = new Rewriter(js);
  cell.expressions(program);
  const statements = program.body.filter(({ type }) => type !== "EmptyStatement");
  const last = statements.map((statement) => cell.statement(statement)).at(-1);

  const declared = last?.type === "VariableDeclaration";
  let name = declared ? nameOf(last.declarations.at(-1)!.id) : undefined;
  const ending = name === undefined ? "" : `return [${name}];`;
  if (last?.type === "ExpressionStatement") {
    name = nameOf(last.expression);
    const end = js[last.end - 1] === ";" ? last.end - 1 : last.end;
    cell.wrap({ ...last, end }, "return [(", ")]");
  }
  // An interrupt, or a thrown value that is no Error, has no stack to tell its line.
  for (const { start, loc } of statements) cell.text.prependRight(start, `;__cell.line = ${loc!.start.line};`);

  // `with` slows every name in it, so only a cell that needs it gets it.
  const shadowed = [...Object.keys(shadows), ...[...cell.declared].filter(isReserved)];
  const scope = shadowed.some((name) => js.includes(name)) ? "with (__cell.shadows) " : "";
  const body = `"use strict"; ${cell.hoisted.join(" ")} ${cell.text.toString()}\n;${ending}`;
  return { script: `(function (__cell) { ${scope}return async () => { ${body} }; })`, name, declared };
}
