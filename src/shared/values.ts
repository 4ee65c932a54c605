// Tests and helpers for plain values.
import type { Cell } from "./types.js";

export const MAX_TEXT_BYTES = 255;

/** Why a text cannot be passed to a model, if it cannot. */
export function textFault(text: string): string | undefined {
  if (/[\t\r\n\0]/.test(text)) return "holds a tab, a line break or a NUL, which a model cannot be given. Take it out";
  if (text.length * 3 > MAX_TEXT_BYTES && new TextEncoder().encode(text).length > MAX_TEXT_BYTES) {
    return `is longer than the ${MAX_TEXT_BYTES} bytes that a cell holds. Shorten it`;
  }
  return undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A record's value for a key that a user chose. Without it, a missing column called "constructor" would be a function. */
export function ownValue<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** A record's own value. A column can be called `constructor`. */
export function own<T>(byKey: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return byKey && Object.hasOwn(byKey, key) ? byKey[key] : undefined;
}

export function isCell(value: unknown): value is Cell {
  return value === null || typeof value === "string" || Number.isFinite(value);
}
