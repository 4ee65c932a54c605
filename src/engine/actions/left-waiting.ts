// A treatment that was typed into one row, when another was grown, would otherwise go unnoticed.
import { rolesOf } from "../../shared/roles.js";
import { figure } from "../../shared/text.js";
import { valueText } from "../session/labels.js";
import { blockAround } from "../session/plot-values.js";
import { standsAt } from "../session/stand-list.js";
import type { SessionState } from "../session/state.js";
import { plotCell } from "../store/piece.js";
import { eachRange, overlaps, RangesBuilder, subtract } from "../store/ranges.js";
import { filledPositions, positionsOf, slice } from "../store/view.js";
import type { Plan } from "./plan.js";

/** Warns of treatments that were entered or set since the last action, in rows that this one leaves out. */
export function treatmentsLeftWaiting(state: SessionState, { action, units, task, partOfMore }: Plan): string[] {
  const { treatments = [] } = task.watch ?? {};
  if (action !== "grow" || partOfMore || treatments.length === 0) return [];
  const recent = new RangesBuilder();
  for (const step of state.steps.slice(state.steps.findLastIndex(({ descent }) => descent) + 1)) {
    if (step.view !== state.active) continue;
    recent.add(step.firstId, step.firstId + step.count);
    if (step.changes && treatments.some((column) => step.changes!.cells.has(column))) recent.addAll(step.changes.ids);
  }
  const { view } = units;
  const left = new RangesBuilder();
  eachRange(subtract(positionsOf(view, recent.finish()), units.positions), (from, to) => {
    if (treatments.some((column) => plotCell({ segments: slice(view, from, to) }, column)))
      left.addAll(filledPositions(view, from, to));
  });

  const others = standsAt(state, left.finish());
  const roles = rolesOf(state.model, state.active);
  const found: string[] = [];
  let total = 0;
  for (let unit = 0; unit < others.count; unit++) {
    // The rows of a block that were grown took their plot's treatment with them.
    if (others.noun === "block" && overlaps(units.positions, ...blockAround(view, others.start(unit)))) continue;
    const column = treatments.find((at) => others.cellOf(unit, at));
    if (column === undefined || total++ >= 3) continue;
    const [name, age] = [roles.index("name"), roles.clock].map((at) => others.cellOf(unit, at));
    const stand = [name, age !== null && `at ${roles.columns[roles.clock].key} ${age}`].filter(Boolean).join(" ");
    found.push(
      `${valueText(roles.columns[column], others.cellOf(unit, column))} in ${others.place(unit)}${stand && ` (${stand})`}`,
    );
  }
  if (total === 0) return [];
  const more = total > found.length ? `; and ${figure(total - found.length)} more` : "";
  return [
    `A treatment is still waiting in a ${units.noun} that was not grown: ${found.join("; ")}${more}. Grow that ${units.noun} to apply it.`,
  ];
}
