import { keepShape } from "./keep-shape.js";

/** A set of whole numbers, as sorted `[start, end)` pairs that do not touch. Never changed once made. */
export type Ranges = Uint32Array;

export const NO_RANGES: Ranges = new Uint32Array(0);

export function span(start: number, end: number): Ranges {
  return end > start ? Uint32Array.of(start, end) : NO_RANGES;
}

/** The index of the first item above `value` in a sorted list. */
export function firstAbove(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function includes(ranges: Ranges, value: number): boolean {
  return firstAbove(ranges, value) % 2 === 1;
}

export function sizeOf(ranges: Ranges): number {
  let size = 0;
  for (let i = 0; i < ranges.length; i += 2) size += ranges[i + 1] - ranges[i];
  return size;
}

/** Visits the parts of the set that lie in `[from, to)`, in order. */
export function eachRange(ranges: Ranges, visit: (start: number, end: number) => void, from = 0, to = Infinity): void {
  if (to <= from) return;
  for (let i = firstAbove(ranges, from) & ~1; i < ranges.length && ranges[i] < to; i += 2) {
    visit(Math.max(ranges[i], from), Math.min(ranges[i + 1], to));
  }
}

export function overlaps(ranges: Ranges, from: number, to: number): boolean {
  const i = firstAbove(ranges, from) & ~1;
  return i < ranges.length && ranges[i] < to;
}

/** `b` is `[start, end)` pairs in any order. */
export function intersects(a: Ranges, b: ArrayLike<number>): boolean {
  for (let i = 0; i < b.length; i += 2) if (overlaps(a, b[i], b[i + 1])) return true;
  return false;
}

/** A list of whole numbers that grows, kept off the JavaScript heap. */
export class NumberList {
  items = new Uint32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.enlarge(this.length);
    this.items[this.length++] = value;
  }

  /** Adds each of `values` plus `shift`. */
  pushAll(values: Uint32Array, shift: number): void {
    if (this.length + values.length > this.items.length) this.enlarge(this.length + values.length);
    for (let i = 0; i < values.length; i++) this.items[this.length++] = values[i] + shift;
  }

  finish(): Uint32Array {
    return this.items.slice(0, this.length);
  }

  private enlarge(least: number): void {
    const items = new Uint32Array(least * 2);
    items.set(this.items);
    this.items = items;
  }
}

/** Collects ranges in any order. */
export class RangesBuilder {
  private readonly edges = new NumberList();
  private sorted = true;

  add(start: number, end: number = start + 1): this {
    if (end <= start) return this;
    const { items, length } = this.edges;
    if (length > 0 && start >= items[length - 2] && start <= items[length - 1]) {
      items[length - 1] = Math.max(end, items[length - 1]);
      return this;
    }
    if (length > 0 && start < items[length - 2]) this.sorted = false;
    this.edges.push(start);
    this.edges.push(end);
    return this;
  }

  addAll(ranges: Ranges): this {
    for (let i = 0; i < ranges.length; i += 2) this.add(ranges[i], ranges[i + 1]);
    return this;
  }

  finish(): Ranges {
    const edges = this.edges.finish();
    if (this.sorted) return edges;
    // Sorting starts and ends apart changes the pairs but not their union.
    const [starts, ends] = [0, 1].map((side) => {
      const half = new Uint32Array(edges.length / 2);
      for (let i = 0; i < half.length; i++) half[i] = edges[2 * i + side];
      return half.sort();
    });
    const merged = new RangesBuilder();
    starts.forEach((start, i) => merged.add(start, ends[i]));
    return merged.finish();
  }
}

keepShape(new RangesBuilder());

export function union(a: Ranges, b: Ranges): Ranges {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const merged = new RangesBuilder();
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (j === b.length || a[i] <= b[j]) merged.add(a[i++], a[i++]);
    else merged.add(b[j++], b[j++]);
  }
  return merged.finish();
}

/** `a` without `b`; `a` itself when they share nothing, so that sessions go on sharing it. */
export function subtract(a: Ranges, b: Ranges): Ranges {
  const rest = new RangesBuilder();
  let changed = false;
  eachRange(a, (start, end) => {
    let next = start;
    const cut = (from: number, to: number): void => {
      rest.add(next, from);
      next = to;
      changed = true;
    };
    eachRange(b, cut, start, end);
    rest.add(next, end);
  });
  return changed ? rest.finish() : a;
}
