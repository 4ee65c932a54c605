// The columns by which a written table keeps each block's plot, visit and share of its plot, for `summarize`.
import { GystError } from "../../engine/errors.js";
import { legsOf } from "../../engine/session/lineage.js";
import { standsAt } from "../../engine/session/stand-list.js";
import type { SessionState } from "../../engine/session/state.js";
import { visitsByBlock, type PlotVisit } from "../../engine/session/steps.js";
import { pieceWithIds, plotCell, withChanges } from "../../engine/store/piece.js";
import { filledPositions } from "../../engine/store/view.js";
import { roundDecimal } from "../../shared/decimal.js";
import { unguardFormula } from "../../shared/marks.js";
import { rolesOf } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import type { Cell, ViewName } from "../../shared/types.js";
import type { Table } from "../table/doubts.js";
import { findHeader, PLOT_COLUMNS } from "../table/header.js";
import { placeOf, textOf, type Source } from "../table/source.js";
import type { OutputColumn } from "../write/writer.js";

export interface PlotColumns {
  readonly columns: readonly (OutputColumn & { key: string })[];
  /** Their cells, for a row of the view. */
  cellsFor(row: readonly Cell[]): Cell[];
}

/** The name under which a row or block was read, from the oldest of its ancestors that is still there. */
function firstNameOf(state: SessionState, id: number): string {
  const pieces = legsOf(state, id).map(({ step: { view }, id }) => pieceWithIds(state.views[view], view, [id, id + 1]));
  const oldest = pieces.find((piece) => piece !== undefined)!;
  return String(plotCell(withChanges(oldest, []), rolesOf(state.model, oldest.view).index("name")));
}

/** The visits by the names that their blocks have now. A name that has been given to blocks of two visits has none. */
function visitsByName(state: SessionState): Map<string, PlotVisit | undefined> {
  const visits = visitsByBlock(state.steps);
  const nameIn = (view: ViewName): number => rolesOf(state.model, view).index("name");
  if (visits.size === 0 || !state.steps.some(({ view, changes }) => changes?.cells.has(nameIn(view)))) return visits;
  const stands = standsAt(state, filledPositions(state.views[state.active]));
  const renamed = new Map<string, PlotVisit | undefined>();
  for (let unit = 0; unit < stands.count; unit++) {
    const name = String(stands.cellOf(unit, nameIn(state.active)));
    const visit = visits.get(firstNameOf(state, stands.oldestId(unit)));
    renamed.set(name, renamed.has(name) && renamed.get(name) !== visit ? undefined : visit);
  }
  return new Map([...visits, ...renamed]);
}

/** None unless the session has an inventory with remeasured or divided plots. */
export function plotColumns(state: SessionState, view: ViewName): PlotColumns | undefined {
  const visits = visitsByName(state);
  const name = rolesOf(state.model, view).index("name");
  if (visits.size === 0 || name < 0) return undefined;
  const hasShares = [...visits.values()].some((visit) => visit?.[3] !== undefined);
  const columns = PLOT_COLUMNS.slice(0, hasShares ? 3 : 2);
  return {
    columns,
    cellsFor(row) {
      const [, plot, visit, share] = visits.get(String(row[name])) ?? [];
      const rounded = share && roundDecimal(share, PLOT_COLUMNS[2].decimals);
      return [plot || null, visit || null, rounded ?? null].slice(0, columns.length);
    },
  };
}

/** What a table that has these columns says of its blocks. */
export function readPlotColumns(source: Source, { layout, roles, rows }: Table): PlotVisit[] | undefined {
  const [plotAt, visitAt, shareAt] = PLOT_COLUMNS.map(({ key }) => findHeader(layout.names, key));
  if (plotAt < 0) return undefined;
  const rowOf = new Map(Array.from(rows.numbers, (number, row) => [number, row]));
  const visits = new Map<Cell, PlotVisit>();
  for (const { cells, number } of source.rows()) {
    const block = rowOf.has(number) ? rows.cell(rowOf.get(number)!, roles.index("name")) : null;
    if (block === null || visits.has(block)) continue;
    const [plot, visit, text] = [plotAt, visitAt, shareAt].map((at) => unguardFormula(textOf(cells[at])));
    if (plot === "" && visit === "") continue;
    const share = Number(text.replace(",", "."));
    if (text !== "" && !(share > 0 && share <= 1)) {
      throw new GystError(
        `${placeOf(source, number)}, column "${PLOT_COLUMNS[2].label}": ${quote(text)} is no share of a plot. Give a ` +
          "number above 0 and up to 1, or delete the column to give every block the same weight.",
      );
    }
    visits.set(block, text === "" ? [String(block), plot, visit] : [String(block), plot, visit, share]);
  }
  return visits.size > 0 ? [...visits.values()] : undefined;
}
