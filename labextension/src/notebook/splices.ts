/** Replace the text from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

function spliceAt(offset: number, now: string, next: string): Splice {
  const shorter = Math.min(now.length, next.length);
  let start = 0;
  let end = 0;
  while (start < shorter && now[start] === next[start]) start++;
  while (end < shorter - start && now.at(-1 - end) === next.at(-1 - end)) end++;
  // The shared document cannot be cut inside a surrogate pair.
  if (/[\ud800-\udbff]/.test(now.charAt(start - 1))) start--;
  if (/[\udc00-\udfff]/.test(now.charAt(now.length - end))) end--;
  return { start: offset + start, end: offset + now.length - end, text: next.slice(start, next.length - end) };
}

/** Past this many changed lines, one splice is much quicker to apply. */
const MOST_SPLICES = 200;

/**
 * What turns one text into another, last first. Each line is changed by itself where it can be, so that two people's
 * edits of one table merge, and do not double the rows between them.
 */
export function splicesBetween(now: string, next: string): Splice[] {
  const [before, after] = [now.split("\n"), next.split("\n")];
  const changed = before.filter((line, i) => line !== after[i]).length;
  if (before.length !== after.length || changed > MOST_SPLICES) return [spliceAt(0, now, next)];
  const splices: Splice[] = [];
  for (let i = 0, offset = 0; i < before.length; offset += before[i++].length + 1) {
    if (before[i] !== after[i]) splices.unshift(spliceAt(offset, before[i], after[i]));
  }
  return splices;
}
