// Finds the tables that are typed in a cell, by the steps that entered them.
import type { SessionState } from "../../../src/engine/session/state.js";
import type { Step } from "../../../src/engine/session/steps.js";
import type { EnterOptions } from "../../../src/io/table/options.js";
import type { EditPoint } from "../edit-point.js";
import { constantOf, descendantsOf, stringOf, type Node } from "../source/parse.js";
import { TypedTable } from "./typed-table.js";

/** A table in the cell, with the step that entered it. One that the grid is starting has no node yet. */
export interface CellTable {
  table: TypedTable;
  step: Step;
  node?: Node;
}

/** The second argument of `enter`. Nothing if it is not written out. */
function optionsOf({ chain, ran }: EditPoint, step: Step, node: Node): EnterOptions | undefined {
  const calls = [...descendantsOf(chain.cell.statements)].filter((each) => each.type === "CallExpression");
  const args =
    ran.find((link) => link.step === step)?.args ?? calls.find((call) => call.arguments[0] === node)?.arguments;
  return args?.[1] ? (constantOf(args[1]) as EnterOptions | undefined) : {};
}

function nodeOf({ chain, ran }: EditPoint, state: SessionState, step: Step): Node | undefined {
  const link = ran.find((each) => each.step === step);
  if (link?.args[0] && stringOf(link.args[0]) === step.table) return link.args[0];
  // The table may be in a variable, or in a call to a function. Its text finds it, if nothing else has that text.
  const isForeign = !link && chain.root.type === "Identifier";
  if (isForeign || state.steps.some((other) => other !== step && other.table === step.table)) return undefined;
  const all = [...descendantsOf(chain.cell.statements)];
  const tagged = all.flatMap((node) => (node.type === "TaggedTemplateExpression" ? [node.quasi as Node] : []));
  const found = all.filter((node) => stringOf(node) === step.table && !tagged.includes(node));
  return found.length === 1 ? found[0] : undefined;
}

export function tablesIn(point: EditPoint, state: SessionState): CellTable[] {
  return state.steps.flatMap((step) => {
    const node = step.table === undefined ? undefined : nodeOf(point, state, step);
    const options = node && optionsOf(point, step, node);
    const table = options && TypedTable.read(state, step, options);
    return table ? { table, step, node } : [];
  });
}
