// How people name columns, models and options.
import { distance } from "fastest-levenshtein";
import type { Column } from "./types.js";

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

/** The candidate that `name` is most likely a slip for, if any is close. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const folded = fold(name).slice(0, 64);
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
