// Rounding on decimal text, half away from zero.
import type { Cell, Column } from "./types.js";

/** The most decimals a column can have: a double holds no more. */
export const MAX_DECIMALS = 15;

/** Exact powers of ten. `10 ** n` is not promised to be. */
export const POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eEdD]([+-]?\d+))?$/;

/** Number text such as `5.`, `.5` or `1.0D+02` with exactly `decimals` decimals; undefined if it is no finite number. */
export function fixedText(text: string, decimals: number): string | undefined {
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  if (whole === "" && fraction === "") return undefined;
  const digits = (whole + fraction).replace(/^0+/, "");
  const kept = digits === "" ? -1 : digits.length - fraction.length + Number(exponent) + decimals;
  if (kept - decimals > 308) return undefined;
  let scaled = kept <= 0 ? 0n : BigInt(digits.slice(0, kept).padEnd(kept, "0"));
  if (kept >= 0 && digits.charAt(kept) >= "5") scaled += 1n;
  const padded = String(scaled).padStart(decimals + 1, "0");
  const fixed = decimals === 0 ? padded : `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
  return sign === "-" && scaled > 0n ? `-${fixed}` : fixed;
}

/** A finite number with exactly `decimals` decimals. Unlike `toFixed`, 1.005 gives 1.01. */
export function formatDecimal(value: number, decimals: number): string {
  return fixedText(String(value), decimals) ?? String(value);
}

/** A finite number rounded as its shortest decimal text would be. */
export function roundDecimal(value: number, decimals: number): number {
  const scaled = Math.abs(value) * POWERS[decimals];
  const whole = Math.round(scaled);
  // Only near a half, or for a huge number, can binary arithmetic disagree with the text.
  if (scaled < 1e12 && Math.abs(scaled - whole) < 0.499) {
    return whole === 0 ? 0 : (Math.sign(value) * whole) / POWERS[decimals];
  }
  return Number(formatDecimal(value, decimals));
}

/** A cell in full, as it is copied and written, and as a model receives it. */
export function formatCell(cell: Cell, column: Pick<Column, "decimals">): string {
  if (cell === null) return "";
  return typeof cell === "number" ? formatDecimal(cell, column.decimals) : cell;
}

/** A cell for reading: with the decimals that were asked for, or else those that its column says are worth reading. */
export function shownCell(
  cell: Cell,
  column: Pick<Column, "decimals" | "shownDecimals"> & { grouped?: boolean },
  decimals: number = column.shownDecimals ?? column.decimals,
): string {
  const text = formatCell(cell, { decimals });
  return column.grouped && typeof cell === "number"
    ? text.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","))
    : text;
}
