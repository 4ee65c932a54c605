// Does rounding between steps lose a column's growth? Amounts here are in units of the column's last decimal.
import { fixedText, formatDecimal, POWERS } from "../../shared/decimal.js";
import { count } from "../../shared/text.js";
import type { Findings } from "./findings.js";
import { decimalsIn } from "./output.js";
import type { Probe, Success } from "./probe.js";

/** Rounding is at most half a unit a step, so faster change than this loses too little to look for. */
const SLOW_CHANGE = 5;
const TOLERATED_LOSS = 0.1;
/** Beyond this, a fraction of a unit is lost in single-precision arithmetic. */
const LARGEST_VALUE = 1e5;

interface Place {
  row: number;
  column: number;
  decimals: number;
}

const unitsOf = (cell: string | undefined, decimals: number): number =>
  Number(fixedText(cell ?? "", 15)) * POWERS[decimals];

/**
 * What rounding took from one cell in one step. It is 0 unless the model carries the cell forward, which shows when
 * the input is nudged by a fraction of a unit: a column that is computed from others loses nothing over time.
 */
function lossInStep(probe: Probe, step: Success, { row, column, decimals }: Place): number {
  const before = unitsOf(step.input[row][column], decimals);
  const after = unitsOf(step.output[row][column], decimals);
  const shiftBy = (nudge: number): number => {
    const cell = formatDecimal((before + nudge) / POWERS[decimals], decimals + 4);
    const result = probe.call({ ...step, input: step.input.with(row, step.input[row].with(column, cell)) });
    return result.kind === "output" ? unitsOf(result.output[row]?.[column], decimals) - after : NaN;
  };

  if (decimalsIn(step.output[row][column]) > decimals) {
    const loss = after - Number(fixedText(step.output[row][column], decimals)) * POWERS[decimals];
    return Math.abs(loss) > 1e-6 * Math.abs(after) && shiftBy(0.4) > 0.2 ? loss : 0;
  }

  // The model has rounded for itself. The smallest nudge that tips its output over tells how near the edge it was.
  const widest = 0.5 - Math.max(1e-4, 3e-7 * Math.abs(before));
  const tips = (nudge: number): boolean => Math.round(shiftBy(nudge)) === Math.sign(nudge);
  // Any nudge down tips a model that cuts off the decimals it does not expect.
  const direction = tips(widest) ? 1 : tips(-widest) && !tips(-0.001) ? -1 : 0;
  if (direction === 0) return 0;
  let [low, high] = [0, widest];
  while (high - low > 0.01) {
    const middle = (low + high) / 2;
    if (tips(direction * middle)) high = middle;
    else low = middle;
  }
  return direction * (0.5 - (low + high) / 2);
}

function checkCell(probe: Probe, steps: readonly Success[], place: Place, findings: Findings): void {
  const { row, column, decimals } = place;
  const values = [...steps.map(({ input }) => input), steps.at(-1)!.output].map((table) =>
    Math.round(unitsOf(table[row][column], decimals)),
  );
  const kept = values.at(-1)! - values[0];
  const slow = values.slice(1).every((value, i) => Math.abs(value - values[i]) <= SLOW_CHANGE);
  if (!slow || Math.abs(values[0]) > LARGEST_VALUE) return;

  const stalled = values.every((value) => value === values[0]);
  const lost = (stalled ? steps.slice(0, 1) : steps).reduce((sum, step) => sum + lossInStep(probe, step, place), 0);
  if (Math.abs(lost) <= TOLERATED_LOSS * Math.abs(kept + lost)) return;

  const { entry, input } = steps[0];
  const { label } = probe.columns(entry.to)[column];
  const shown = (units: number): string => formatDecimal(units / POWERS[decimals], decimals + 1);
  const effect = stalled
    ? `it stays at ${input[row][column]} for ${count(steps.length, "step")}, though ${entry.name} changes it a little each time`
    : `in ${count(steps.length, "step")} of ${entry.name} it changes by ${shown(kept)}, not by about ${shown(kept + lost)}`;
  findings.add(
    "problem",
    `rounding ${entry.to} ${label}`,
    `Growth rounds away in "${label}", which has ${count(decimals, "decimal")}: ${effect}. ` +
      `Give it at least ${decimals + 2} decimals, in ${probe.model.name}.dsc and where the model prints it.`,
  );
}

/** Follows the first and last row of a projection, for as long as the block keeps its number of rows. */
export function checkRounding(probe: Probe, projection: readonly Success[], findings: Findings): void {
  const end = projection.findIndex(({ input, output }) => input.length !== output.length);
  const steps = end < 0 ? projection : projection.slice(0, end);
  if (steps.length === 0) return;
  for (const row of new Set([0, steps[0].input.length - 1])) {
    probe.columns(steps[0].entry.to).forEach(({ type, decimals }, column) => {
      if (type !== "char") checkCell(probe, steps, { row, column, decimals }, findings);
    });
  }
}
