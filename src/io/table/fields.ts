// The columns of a table that are read, each with the conversion from its unit to the model's.
import { GystError } from "../../engine/errors.js";
import { unitConversion } from "../../engine/session/cells.js";
import { doubtOf, REMARK_REMEDY } from "../../engine/session/header-remarks.js";
import { columnsOf, type SessionState } from "../../engine/session/state.js";
import { LONGEST_HEADER, readHeader, unitOf } from "../../shared/names.js";
import { looksNumeric } from "../../shared/numbers.js";
import { count, quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { counterpart, factorOfLabel, isUnit, measuresAlike, sameUnit, systemOf } from "../../shared/units.js";
import { handleOf } from "./header.js";
import { headOf, type Layout } from "./layout.js";
import type { Settings } from "./options.js";
import { placeOf, SheetCell, textOf, type Source } from "./source.js";
import type { Field } from "./values.js";

/** The `cm` of `Diam_cm`, for a header that only the `columns` option ties to a column. */
function trailingUnit(name: string): string | undefined {
  const tail = name.slice(-LONGEST_HEADER);
  const starts = [...tail.matchAll(/[_ ./]+|(?<=\p{Ll})(?=\p{Lu})/gu)].map(({ index, 0: gap }) => index + gap.length);
  return unitOf(name) ?? [0, ...starts].map((start) => tail.slice(start)).find((end) => end !== tail[0] && isUnit(end));
}

/** The unit that a header, or the row of units under it, states for one of the table's columns. */
export function statedUnit(
  columns: readonly Column[],
  layout: Pick<Layout, "names" | "units">,
  at: number,
  target = -1,
): string | undefined {
  const name = layout.names[at] ?? "";
  const read = readHeader(columns, name);
  const own = columns[target]?.unit ?? "";
  const inHeader = target >= 0 && read.column === target ? read.unit : trailingUnit(name);
  const isAside = read.column !== target && !unitOf(name) && !!inHeader && !measuresAlike(inHeader, own);
  const stated = [layout.units?.[at]?.replace(/^[([<](.*)[)\]>]$/, "$1"), isAside ? undefined : inHeader].filter(
    (unit): unit is string => !!unit,
  );
  return stated.find((unit) => factorOfLabel(unit, own) !== 1) ?? stated.find(systemOf) ?? stated[0];
}

/** A crown ratio of 0.55 would be rounded to 1 percent. */
function holdsFractions(source: Source, layout: Layout, at: number, column: Column): boolean {
  if (!sameUnit(column.unit ?? "", "%") || !/crown/i.test(column.key)) return false;
  const numbers = headOf(source.rows(), layout.top + 1).flatMap(({ cells }) => {
    const text = cells[at] instanceof SheetCell ? "" : textOf(cells[at]);
    return looksNumeric(text) ? Number(text.replace(",", ".")) : [];
  });
  return numbers.every((number) => number <= 1) && numbers.some((number) => number > 0 && number < 1);
}

const MOST_NAMED = 3;

export interface Fields {
  fields: Field[];
  /** What was converted, and what was passed over in the headers. */
  notes: string[];
}

/** `columns` may stand in for the model's own, for values that are not yet in their final form. */
export function fieldsOf(
  state: SessionState,
  source: Source,
  layout: Layout,
  { units, spell }: Settings,
  columns = columnsOf(state),
): Fields {
  const converted: string[] = [];
  const qualified: string[] = [];
  const fields = layout.targets.flatMap((target, at): Field[] => {
    if (target < 0) return [];
    const own = columns[target];
    const name = layout.names[at] ?? "";
    const column = { ...own, label: name || own.label };
    if (own.type === "char") return [{ at, target, column }];
    const fault = (text: string): GystError => {
      const place =
        source.kind === "file" && layout.header?.number ? placeOf(source, layout.header.number) : source.name;
      const remedy = spell("columns", { [handleOf(layout.names, at)]: null });
      return new GystError(`${place}, column ${quote(column.label)}: ${text}, or leave the column out with ${remedy}.`);
    };
    let unit = statedUnit(columns, layout, at, target);
    if (units && own.unit && !(unit && systemOf(unit)) && systemOf(own.unit)) {
      unit = counterpart(own.unit, units);
      if (!unit)
        throw fault(`${own.unit} has no ${units === "us" ? "US" : units} counterpart. State its unit in the header`);
    }
    const isFraction = holdsFractions(source, layout, at, own);
    const conversion = unitConversion(own, name, isFraction ? "fraction" : unit);
    if (typeof conversion === "string") throw fault(conversion);
    const doubt = doubtOf(column.label, unitOf(name) ?? layout.units?.[at], own);
    if (doubt) qualified.push(doubt);
    if (conversion.from === undefined) return [{ at, target, column }];
    converted.push(`${quote(column.label)} from ${conversion.from} to ${own.unit}`);
    return [{ at, target, column, convert: conversion.convert }];
  });
  const more = qualified.length > MOST_NAMED ? `; and ${count(qualified.length - MOST_NAMED, "more column")}` : "";
  const notes = [
    converted.length > 0 && `${source.name}: converted ${converted.join(", ")}.`,
    qualified.length > 0 && `${source.name}: ${qualified.slice(0, MOST_NAMED).join("; ")}${more}. ${REMARK_REMEDY}`,
  ];
  return { fields, notes: notes.filter((note) => note !== false) };
}
