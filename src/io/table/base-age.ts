// A column that gives the base age of each row's site index.
import { GystError } from "../../engine/errors.js";
import { otherBaseAge } from "../../engine/session/cells.js";
import type { SessionState } from "../../engine/session/state.js";
import { isBlankNumber } from "../../shared/marks.js";
import { rolesOf } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { isBaseAge } from "./header.js";
import type { Layout } from "./layout.js";
import type { Settings } from "./options.js";
import { placeOf, textOf, type RawRow, type Source } from "./source.js";

export function wrongBaseAge(
  place: string,
  header: string,
  siteIndex: Column,
  baseAge: number,
  indexHeader: string,
  { spell }: Settings,
): GystError {
  return new GystError(
    `${place}, column ${quote(header)}: ${otherBaseAge(siteIndex, baseAge)}, leave it out with ` +
      `${spell("columns", { [indexHeader]: null })}, or skip such stands with ${spell("keep", { [header]: [siteIndex.baseAge!, null] })}.`,
  );
}

/** A check that refuses a row whose site index has another base age than the model's, if the table states base ages. */
export function baseAgeCheck(
  state: SessionState,
  source: Source,
  layout: Layout,
  settings: Settings,
): ((row: RawRow) => void) | undefined {
  const roles = rolesOf(state.model, state.active);
  const column = roles.column("siteIndex");
  const { names, targets } = layout;
  const at = names.findIndex(isBaseAge);
  if (column?.baseAge === undefined || at < 0 || targets[at] >= 0) return undefined;
  const index = targets.indexOf(roles.index("siteIndex"));
  if (index < 0) return undefined;
  return ({ cells, number }) => {
    const baseAge = parseFloat(textOf(cells[at]));
    if (!(baseAge > 0) || baseAge === column.baseAge || isBlankNumber(textOf(cells[index]))) return;
    throw wrongBaseAge(placeOf(source, number), names[at], column, baseAge, names[index], settings);
  };
}
