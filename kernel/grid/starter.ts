// The first cell of a new projection.
import { GystError } from "../../src/engine/errors.js";
import { findListed } from "../../src/engine/model/catalogue.js";
import { loadModelAt } from "../../src/engine/model/load.js";
import { columnsOf, newState, type SessionState } from "../../src/engine/session/state.js";
import { cellsAt } from "../../src/engine/store/view.js";
import { readTable } from "../../src/io/read.js";
import type { GridRequests } from "../../src/shared/comm.js";
import { TypedTable } from "./edit/typed-table.js";
import { freshName, nameAfter } from "./fresh-name.js";
import { valueCode } from "./source/print.js";

function sampleTable(state: SessionState): TypedTable {
  const { name, sample } = state.model;
  if (sample === undefined) throw new GystError(`${name} has no sample table. Start with an empty one.`);
  const view = readTable(state, sample).views[state.active];
  const rows = Array.from({ length: view.length }, (_, position) => cellsAt(view, position));
  const used = columnsOf(state).flatMap((_, column) => (rows.some((row) => row[column] !== null) ? [column] : []));
  const literal = TypedTable.empty(state, state.active, used);
  literal.insert([...rows.keys()], undefined);
  rows.forEach((row, id) => used.forEach((column) => literal.set(id, column, row[column])));
  return literal;
}

export function starterCode({ model, sample, taken }: GridRequests["starter"]["request"]): string {
  const state = newState(loadModelAt(findListed(model)));
  const literal = sample ? sampleTable(state) : TypedTable.empty(state, state.active);
  const name = freshName([nameAfter("enter", state.active)], taken);
  return `const ${name} = session(${valueCode(state.model.name)}).enter(${literal.print().code("")})`;
}
