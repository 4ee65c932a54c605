// Regimes from a table that has a row for each treatment, for `gyst run --regimes`.
import { GystError } from "../engine/errors.js";
import { appendRows } from "../engine/session/append.js";
import { namedColumn } from "../engine/session/cells.js";
import { REGIME } from "../engine/session/labels.js";
import { columnsOf, viewPhrase, type SessionState } from "../engine/session/state.js";
import { planGrow } from "../engine/verbs/grow.js";
import type { Regimes, Treatment } from "../shared/action-options.js";
import { isBlankNumber, isBlankText } from "../shared/marks.js";
import { findColumn, fold } from "../shared/names.js";
import { withMark } from "../shared/numbers.js";
import type { Cell, Column } from "../shared/types.js";
import { withInput } from "./input.js";
import { sourceOf } from "./read.js";
import { asCode } from "./table/options.js";
import { filledCount, isEmpty, placeOf, SheetCell, textOf } from "./table/source.js";

const EXAMPLE = "A regimes file has the columns Regime and Age, and one for each cell to set, such as Thin To.";

/** "When basal area" and "basalArea >=" name the Stand column of a trigger. */
const TRIGGER = /^when[\s_.:-]*(.+)$|^(.+?)\s*(?:>=|≥)$/i;

/** One value, or a list separated by semicolons, bars or spaces. */
function valuesIn(cell: unknown, column: Column, decimalComma: boolean): Cell | Cell[] {
  if (cell instanceof SheetCell && typeof cell.value === "number" && column.type !== "char") return cell.value;
  if (typeof cell === "number") return cell;
  const items = textOf(cell)
    .split(column.type === "char" ? /\s*[;|]\s*/ : /\s*[;|]\s*|,?\s+/)
    .map((text) => {
      if (column.type === "char") return text;
      const [point, comma] = [withMark(text, "."), withMark(text, ",")];
      // "12,15" may be two ages or twelve and a bit, so a comma is a decimal mark only where the file cannot mean a list.
      const number = decimalComma ? (text.includes(",") ? comma : point) : point;
      return isBlankNumber(text) ? null : number === undefined ? text : Number(number);
    });
  return items.length === 1 ? items[0] : items;
}

export function readRegimes(state: SessionState, path: string): Regimes {
  return withInput(path, (input) => {
    const columns = columnsOf(state);
    const source = sourceOf(input, columns, { spell: asCode });
    const rows = [...source.rows()].filter(({ cells }) => filledCount(cells) > 0);
    const top = rows.findIndex(({ cells }) => cells.some((cell) => fold(textOf(cell)) === REGIME));
    if (top < 0) throw new GystError(`${source.name} has no column "Regime". ${EXAMPLE}`);
    const names = Array.from(rows[top].cells, textOf);
    const nameAt = names.findIndex((name) => fold(name) === REGIME);
    const regimes = new Map<string, Treatment[]>();
    let name = "";
    for (const { cells, number } of rows.slice(top + 1)) {
      // A blank name is the one above, as in a table that names each regime once.
      name = textOf(cells[nameAt]) || name;
      try {
        if (name === "") throw new GystError('The regime has no name. Give it one, such as "No thinning".');
        const treatment: Record<string, unknown> = {};
        cells.forEach((cell, at) => {
          if (at === nameAt || isEmpty(cell) || isBlankText(textOf(cell))) return;
          const header = names[at] ?? "";
          const trigger = findColumn(columns, header) < 0 || />=|≥/.test(header) ? TRIGGER.exec(header) : null;
          const [key, view] = trigger ? [trigger[1] ?? trigger[2], "stand" as const] : [header, state.active];
          const column = columnsOf(state, view)[
            namedColumn(columnsOf(state, view), key, viewPhrase(state, view)).index
          ];
          const values = valuesIn(cell, column, source.delimiter === ";");
          if (trigger) treatment.when = { ...(treatment.when as object), [key]: values };
          else treatment[key] = values;
        });
        const treatments = Object.keys(treatment).length > 0 ? [treatment as Treatment] : [];
        // Each row is checked by itself, so that a fault is told with its place in the file.
        if (treatments.length > 0)
          planGrow(appendRows(state, [], { action: "enter" }), { for: 1, regimes: { [name]: treatments } });
        regimes.set(name, [...(regimes.get(name) ?? []), ...treatments]);
      } catch (error) {
        throw error instanceof GystError ? new GystError(`${placeOf(source, number)}: ${error.message}`) : error;
      }
    }
    if (regimes.size === 0) throw new GystError(`${source.name} has a header, but no regimes. ${EXAMPLE}`);
    return Object.fromEntries(regimes);
  });
}
