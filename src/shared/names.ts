// How people name columns, models and options.
import { distance } from "fastest-levenshtein";
import type { Column } from "./types.js";
import { isUnit, measuresAlike } from "./units.js";

const BRACKETED = /\([^()]*\)|\[[^[\]]*\]/g;

/** The last bracketed part of a header: `ft` for `Height (ft)`. */
export function unitOf(label: string): string | undefined {
  return label.match(BRACKETED)?.at(-1)?.slice(1, -1).trim() || undefined;
}

export function withoutUnit(label: string): string {
  return label.replace(BRACKETED, " ").replace(/\s+/g, " ").trim();
}

/** A label in camelCase, without its unit: `Site^Index (ft)` is `siteIndex`, `MAI` is `mai`. */
export function keyOf(label: string): string {
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
  const bare = wordsOf(withoutUnit(label));
  const words = (bare.length > 0 ? bare : wordsOf(label)).map((word) =>
    word === word.toUpperCase() ? word.toLowerCase() : word,
  );
  const key = words.map((word, i) => (i === 0 ? word[0].toLowerCase() : word[0].toUpperCase()) + word.slice(1));
  return key.join("") || "column";
}

function squeeze(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** A name with case, spaces, punctuation and units taken out, for comparing. */
export function fold(name: string): string {
  return squeeze(withoutUnit(name)) || squeeze(name);
}

/** The index of the column that a person means, or -1. */
export function findColumn(columns: readonly Column[], name: string): number {
  const folded = fold(name);
  const squeezed = squeeze(name);
  // The whole label comes before the folded key, so that `Volume (bd ft)` can pick `volume2`.
  const tests: ((column: Column) => boolean)[] = [
    (column) => column.key === name,
    (column) => squeeze(column.label) === squeezed,
    (column) => fold(column.key) === folded,
    (column) => fold(column.label) === folded,
    (column) => column.aliases?.some((alias) => fold(alias) === folded) ?? false,
  ];
  for (const test of tests) {
    const index = columns.findIndex(test);
    if (index >= 0) return index;
  }
  return -1;
}

export const LONGEST_HEADER = 200;

/** The base age that the name of a site index states: 50 for `SI50` or `Site Index (ft, base age 50)`. */
export function baseAgeIn(name: string): number | undefined {
  const numbers = name.slice(0, LONGEST_HEADER).match(/(?<![\d.])\d{2,3}(?![\d.])/g) ?? [];
  const age = Number(numbers[0]);
  return numbers.length === 1 && age >= 15 && age <= 150 ? age : undefined;
}

/** The column that a header names, or -1, and the unit that it states: `Height (m)`, `dbh_cm`, R's `Age..yr.`. */
export function readHeader(columns: readonly Column[], name: string): { column: number; unit?: string } {
  if (name === "" || name.length > LONGEST_HEADER || fold(name) === "") return { column: -1 };
  const named = findColumn(columns, name);
  if (named >= 0 && (unitOf(name) || columns[named].type === "char")) return { column: named, unit: unitOf(name) };
  const density = /^(tpa|[ts]ph)(?:\b|_unadj)/i.exec(name)?.[1];
  if (density && (named >= 0 || density === name)) {
    return { column: named >= 0 ? named : findColumn(columns, "trees"), unit: density };
  }
  const breaks = [...name.matchAll(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/gu)].slice(0, 8);
  for (const { index, 0: gap } of breaks.reverse()) {
    const unit = name.slice(index + gap.length);
    const column = isUnit(unit) ? findColumn(columns, name.slice(0, index)) : -1;
    if (column < 0 || (named >= 0 && column !== named) || name === columns[column].key) continue;
    if (columns[column].type !== "char" && measuresAlike(unit, columns[column].unit ?? "")) return { column, unit };
  }
  if (named >= 0) return { column: named };
  if (baseAgeIn(name) === undefined) return { column: -1 };
  const bare = readHeader(
    columns,
    name.replace(/[ _.,]*(?:base|at)?[ _.]*(?:age)?[ _.]*\d{2,3}(?:[ _]*y(?:ea)?rs?)?/i, ""),
  );
  return columns[bare.column]?.baseAge === undefined ? { column: -1 } : bare;
}

/** Whether several candidates are this name with a number. "Rain" is no slip for the first of twelve months. */
export function namesSeries(folded: string, candidates: readonly string[]): boolean {
  return candidates.filter((other) => /\d$/.test(other) && fold(other).replace(/\d+$/, "") === folded).length > 2;
}

/** The candidate that `name` is most likely a slip for, if any is close. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const folded = fold(name).slice(0, 64);
  if (namesSeries(folded, candidates)) return undefined;
  let best: string | undefined;
  let bestScore = Math.max(2, Math.floor(folded.length / 3)) + 1;
  for (const candidate of candidates) {
    const other = fold(candidate);
    const overlaps = folded.length >= 3 && other.length >= 3 && (other.includes(folded) || folded.includes(other));
    const score = Math.min(distance(folded, other), overlaps ? 2.5 : Infinity);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(name: string, candidates: readonly string[]): string {
  const guess = nearest(name, candidates);
  return guess === undefined ? "" : ` Did you mean "${guess}"?`;
}
