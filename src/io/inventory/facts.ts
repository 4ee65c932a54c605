// Reading the columns that are no model's: keys, and the facts of a design or a site.
import { GystError } from "../../engine/errors.js";
import { roundDecimal } from "../../shared/decimal.js";
import type { Roles } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import type { Cell, Column } from "../../shared/types.js";
import type { UnitSystem } from "../../shared/units.js";
import { asSeen } from "../table/blocks.js";
import { statedUnit } from "../table/fields.js";
import type { Layout } from "../table/layout.js";
import type { RawRow, Source } from "../table/source.js";
import type { Field, ValueReader } from "../table/values.js";
import { designFactor } from "./cruise.js";
import { columnFor, TEXT_FACTS, type Fact, type Facts, type Kind } from "./kind.js";

/** The most decimals of a value on its way to a model's column. */
export const WORKING_DECIMALS = 10;

export function plainField(names: readonly string[], at: number, type: Column["type"]): Field {
  const label = names[at] || `column ${at + 1}`;
  return {
    at,
    target: -1,
    column: { key: label, label, lines: [label], type, decimals: WORKING_DECIMALS, projectable: false },
  };
}

/** One spelling for a key that programs write in several: 12 and 12.0, or a name with a no-break space. */
export const idOf = (text: string): string =>
  text.endsWith(".0") ? asSeen(text).replace(/^(\d+)\.0$/, "$1") : asSeen(text);

/** The tables of FVS and FIA have more decimals than any model keeps, which is not worth a warning. */
export function rounded(field: Field): Field {
  const { column, convert = (value) => value } = field;
  if (column.type === "char") return field;
  const round = (value: unknown): unknown => {
    const number = typeof value === "string" && value !== "" ? Number(value) : value;
    return Number.isFinite(number) ? roundDecimal(number as number, column.decimals) : value;
  };
  return { ...field, convert: (value) => round(convert(value)) };
}

/** A field of a table of a known kind. */
export function fieldOfKind(field: Field, { unrecorded = [] }: Kind, roles: Roles): Field {
  const { convert } = rounded(field);
  const isZeroBlank = unrecorded.some((meaning) => columnFor(roles, meaning) === field.target);
  return { ...field, convert: convert && isZeroBlank ? (value) => convert(value) || null : convert };
}

export class FactReader {
  readonly fields: (Field & { fact: Fact })[];

  constructor(source: Source, layout: Layout, facts: ReadonlyMap<Fact, number>, system: UnitSystem) {
    this.fields = [...facts].map(([fact, at]) => {
      const field = plainField(layout.names, at, TEXT_FACTS.includes(fact) ? "char" : "float");
      const unit = statedUnit([], layout, at);
      const factor = unit === undefined ? 1 : designFactor(fact, unit, system);
      if (factor === undefined) {
        throw new GystError(
          `${source.name}, column ${quote(field.column.label)}: ${unit} is no unit for this. Change the header.`,
        );
      }
      const convert = (value: unknown): unknown =>
        value === null || Number.isNaN(Number(value)) ? value : Number(value) * factor;
      return { ...rounded(factor === 1 ? field : { ...field, convert }), fact };
    });
  }

  /** `known`, with what the row adds or changes. It is the same object if the row changes nothing. */
  read(values: ValueReader, row: RawRow, known: Facts): Facts {
    let facts = known;
    for (const field of this.fields) {
      const cell = values.read(row, field);
      const value = typeof cell === "string" ? idOf(cell) : cell;
      if (value === null || value === facts[field.fact]) continue;
      if (facts === known) facts = { ...known };
      (facts as Record<Fact, Cell>)[field.fact] = value;
    }
    return facts;
  }
}
