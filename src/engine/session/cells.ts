import { fixedText, roundDecimal } from "../../shared/decimal.js";
import { baseAgeIn, didYouMean, findColumn, readHeader, unitOf } from "../../shared/names.js";
import { figure, quote } from "../../shared/text.js";
import type { Cell, Column } from "../../shared/types.js";
import { factorOfLabel } from "../../shared/units.js";
import { textFault } from "../../shared/values.js";
import { GystError } from "../errors.js";
import { doubtOf, REMARK_REMEDY } from "./header-remarks.js";

/** The index of the column that a person means. `where` names the view: "the Stand view of loblolly". */
export function requireColumn(columns: readonly Column[], name: unknown, where: string): number {
  const index = typeof name === "string" ? findColumn(columns, name) : -1;
  if (index >= 0) return index;
  const keys = columns.map((column) => column.key);
  const hint = typeof name === "string" ? didYouMean(name, keys) : "";
  throw new GystError(`There is no column ${quote(name)} in ${where}.${hint} Its columns are ${keys.join(", ")}.`);
}

/** How values in a stated unit become a column's own. */
export interface Conversion {
  /** What an amount is multiplied by. A price for each unit is divided by it. */
  readonly factor: number;
  /** The stated unit, if it is not the column's own. */
  readonly from?: string;
  /** Numbers, and numbers as text, are converted. Anything else comes back as it is, for `CellChecker` to judge. */
  convert<Value>(value: Value): Value | number;
}

/** The conversion of values that are called `name` and are in `unit`; or why there is none, as a clause. */
export function unitConversion(column: Column, name: string, unit: string | undefined): Conversion | string {
  const baseAge = column.baseAge === undefined || name === column.label ? undefined : baseAgeIn(name);
  if (baseAge !== undefined && baseAge !== column.baseAge) return otherBaseAge(column, baseAge);
  const own = column.type === "char" ? undefined : column.unit;
  const factor = unit && own && unit !== unitOf(column.label) ? factorOfLabel(unit, own) : 1;
  if (factor === undefined) {
    return `the unit is ${unit}, which cannot be converted to the ${own} of "${column.label}". Give the values in ${own}`;
  }
  const convert = <Value>(value: Value): Value | number => {
    const number = typeof value === "string" && value.trim() !== "" ? Number(value) : value;
    if (factor === 1 || typeof number !== "number" || !Number.isFinite(number)) return value;
    // A column of whole numbers is left to `CellChecker`, which warns that 18 months became 2 years.
    return column.decimals > 0
      ? roundDecimal(number * factor, column.decimals)
      : Number((number * factor).toPrecision(6));
  };
  return { factor, from: factor === 1 ? undefined : unit, convert };
}

export function otherBaseAge(column: Column, baseAge: number): string {
  return (
    `the site index has base age ${baseAge}, and the model's has base age ${column.baseAge}. No factor converts one to ` +
    `the other. Give the index for base age ${column.baseAge}`
  );
}

export interface NamedColumn extends Conversion {
  readonly index: number;
  /** A warning, if the name says more than was understood. */
  readonly doubts: readonly string[];
}

/** The column that a name such as "Basal area (sq m/ha)" means, and the conversion from the unit that it states. */
export function namedColumn(columns: readonly Column[], name: unknown, where: string): NamedColumn {
  const { column, unit } = typeof name === "string" ? readHeader(columns, name) : { column: -1, unit: undefined };
  const index = column >= 0 ? column : requireColumn(columns, name, where);
  const conversion = unitConversion(columns[index], String(name), unit);
  if (typeof conversion === "string") throw new GystError(`${quote(name)} in ${where}: ${conversion}.`);
  const doubt = doubtOf(String(name), unitOf(String(name)), columns[index]);
  return { ...conversion, index, doubts: doubt ? [`${doubt}. ${REMARK_REMEDY}`] : [] };
}

/** Checks values against their columns and rounds them. It remembers what rounding changed, and what is unusual. */
export class CellChecker {
  private readonly rounded = new Map<Column, { example: string; times: number }>();
  private readonly unusual = new Map<Column, { example: string; times: number }>();
  private readonly doubts = new Set<string>();

  /** As `namedColumn`, keeping its doubts among the warnings. */
  named(columns: readonly Column[], name: unknown, where: string): NamedColumn {
    const found = namedColumn(columns, name, where);
    for (const doubt of found.doubts) this.doubts.add(doubt);
    return found;
  }

  /** `place` is called only for a message; it gives a phrase such as "Row 3". */
  toCell(value: unknown, column: Column, place: () => string): Cell {
    if (value === null) return null;
    const fault = (text: string): GystError =>
      new GystError(`${place()}, column "${column.label}": ${quote(value)} ${text}.`);
    if (typeof value === "number" ? !Number.isFinite(value) : typeof value !== "string") {
      throw fault(`cannot go in a cell. Give ${column.type === "char" ? "text" : "a number"}, or null for a blank`);
    }
    if (typeof value === "number" && column.type !== "char") {
      return this.noted(value, roundDecimal(value, column.decimals), column, place);
    }
    const text = String(value).trim();
    if (text === "") return null;
    if (column.type === "char") {
      const problem = textFault(text);
      if (problem) throw fault(problem);
      return text;
    }
    const fixed = fixedText(text, column.decimals);
    if (fixed === undefined) throw fault("is not a number. Write it like 12.5, or leave the cell blank");
    return this.noted(Number(text.replace(/d/i, "e")), Number(fixed), column, place);
  }

  /** One for each doubtful name, one for all the values that lost decimals, and one for all that are unusual. */
  warnings(ignoresRounding = false): string[] {
    const more = (times: number): string => (times > 1 ? `, and ${figure(times - 1)} more` : "");
    const rounded = [...this.rounded].map(([{ label }, { example, times }]) => `"${label}" (${example}${more(times)})`);
    const unusual = [...this.unusual].map(
      ([{ label, usual }, { example, times }]) =>
        `"${label}" is usually ${usual!.map(figure).join(" to ")}, but is ${example}${more(times)}`,
    );
    return [
      ...this.doubts,
      rounded.length > 0 &&
        !ignoresRounding &&
        `Values were rounded to the decimals that the model keeps: ${rounded.join("; ")}.`,
      unusual.length > 0 &&
        `${unusual.join("; ")}. Check the values and their units. If they are right, the model is extrapolating.`,
    ].filter((warning) => warning !== false);
  }

  private noted(given: number, kept: number, column: Column, place: () => string): number {
    const { usual } = column;
    // Where 0 is valid, it stands for none, or for a value that was not measured.
    if (usual && (kept < usual[0] || kept > usual[1]) && !(kept === 0 && column.min === 0)) {
      const seen = this.unusual.get(column);
      if (seen) seen.times++;
      else this.unusual.set(column, { example: `${kept} (${place()})`, times: 1 });
    }
    // 0.1 + 0.2 is not worth a warning.
    if (Math.abs(given - kept) > Math.abs(given) * 1e-14) {
      const seen = this.rounded.get(column);
      if (seen) seen.times++;
      else this.rounded.set(column, { example: `${given} became ${kept}`, times: 1 });
    }
    return kept;
  }
}
