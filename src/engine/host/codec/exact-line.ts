// The decoder's fast path: a line that is printed exactly as the encoder would print it.
//
// Reading is most of what a call costs us, so the reader is compiled for one view and one buffer. With those as
// constants it is faster than a loop over the columns. Only whole numbers go into its source.
import { RecentTexts } from "./recent-texts.js";
import type { OutputLines } from "./scaled-lines.js";

export interface LineReader {
  readonly out: OutputLines;
  /** Reads the text field at `p` into a cell, and returns where it ends. */
  text(p: number, column: number, row: number): number;
}

/**
 * Reads the line at `p` into a blank row of the reader's lines, and returns where it ends. If the line is not exact it
 * returns -1, and may have filled some cells.
 */
type ReadLine = (p: number, row: number, reader: LineReader) => number;

export interface ExactLine {
  readonly read: ReadLine;
  readonly recent: RecentTexts;
}

/** What 32-bit arithmetic holds. A number may have this many digits on each side of its point, and 15 in all. */
const MOST_DIGITS = 9;
const MOST_COLUMNS = 400;

/** V8 does not optimize a very long function, so a wide view is read by several in turn: a word of a `ColumnSet` each. */
const COLUMNS_AT_ONCE = 32;

// In the source below, `word` starts as the four bytes at `p`, the first of them lowest. Among the bytes, 9 is a tab,
// 10 LF, 13 CR, 32 a space, 45 a minus, 46 a point and 48 a zero.

function textField(column: number): string {
  const { length, code, words, masks } = RecentTexts.slotsOf(column);
  const differs = (i: number): string =>
    `((${i === 0 ? "word" : `words.getInt32((p + ${4 * i}) | 0, true)`} ^ recent[${words + i}]) & recent[${masks + i}])`;
  return `
    if ((${differs(0)} | ${differs(1)}) === 0 && (recent[${length}] < 8 || (${differs(2)} | ${differs(3)}) === 0) && recent[${length}] > 0) {
      cells[(at + ${column}) | 0] = recent[${code}];
      p = (p + recent[${length}]) | 0;
    } else if ((word & 255) <= 32) return -1;
    else p = reader.text(p, ${column}, row) | 0;`;
}

/** Reads the digits before the point into `whole`, and counts them in `digits`. */
function wholePart(): string {
  const further = (i: number): string =>
    i === 4
      ? `for (digits = 4; (digit = (data[(p + digits) | 0] - 48) | 0) >>> 0 <= 9; digits = (digits + 1) | 0) {
           whole = (Math.imul(whole, 10) + digit) | 0;
         }`
      : `if ((digit = (word >> ${8 * i}) & 255) > 9) digits = ${i};
         else { whole = (Math.imul(whole, 10) + digit) | 0; ${further(i + 1)} }`;
  // A leading zero must stand alone.
  return `
    word ^= 0x30303030;
    if ((whole = word & 255) > 9) return -1;
    if (whole === 0) digits = 1;
    else { ${further(1)} }
    p = (p + digits) | 0;`;
}

/** Checks up to four bytes against a pattern such as ".ddd", all at once, and adds their digits to `fraction`. */
function fractionPart(pattern: string, offset: number): string {
  const wordOf = (point: number, digit: number): number =>
    [...pattern].reduce((word, mark, i) => word | ((mark === "." ? point : digit) << (8 * i)), 0);
  const digits = pattern.replace(".", "").length;
  // One multiplication joins neighbouring digits into pairs, and a second joins the pairs.
  let value = `Math.imul((Math.imul(word, ${0xa01 << (32 - 8 * pattern.length)}) >>> 8) & 0xff00ff, 0x640001) >>> 16`;
  if (digits === 2) value = `(Math.imul(word, 0xa01) >> ${8 * (pattern.length - 1)}) & 255`;
  if (digits === 1) value = `(word >> ${8 * (pattern.length - 1)}) & 15`;
  // After the exclusive or, a point is 0 and a digit is its value. Adding then sets the top bit of any other byte.
  return `
    word = words.getInt32((p + ${offset}) | 0, true) ^ ${wordOf(46, 48)};
    if (((word + ${wordOf(0x7f, 0x76)}) | word) & ${wordOf(0x80, 0x80)}) return -1;
    fraction = (Math.imul(fraction, ${10 ** digits}) + (${value})) | 0;`;
}

function numberField(column: number, decimals: number): string {
  if (decimals > MOST_DIGITS) return "return -1;";
  const parts = decimals > 0 ? `.${"d".repeat(decimals)}`.match(/.{1,4}/g)! : [];
  return `
    if ((negative = (word & 255) === 45)) word = words.getInt32((p = (p + 1) | 0), true);
    ${wholePart()}
    fraction = 0;
    ${parts.map((pattern, i) => fractionPart(pattern, 4 * i)).join("")}
    p = (p + ${parts.join("").length}) | 0;
    if (negative) {
      if ((whole | fraction) === 0) return -1;
      whole = (0 - whole) | 0;
      fraction = (0 - fraction) | 0;
    }
    if (digits <= ${MOST_DIGITS - decimals}) cells[(at + ${column}) | 0] = (Math.imul(whole, 1e${decimals}) + fraction) | 0;
    else if (digits > ${Math.min(MOST_DIGITS, 15 - decimals)}) return -1;
    else out.setScaled(row, ${column}, whole * 1e${decimals} + fraction);`;
}

function compile(decimals: Int32Array, data: Uint8Array, recent: RecentTexts, from = 0): ReadLine {
  const to = Math.min(decimals.length, from + COLUMNS_AT_ONCE);
  const rest = to < decimals.length ? compile(decimals, data, recent, to) : () => -1;
  const fields = [...decimals.entries()].slice(from, to).map(
    ([column, wanted]) => `
    if (((word = words.getInt32(p, true)) & 255) !== 9) {
      ${wanted < 0 ? textField(column) : numberField(column, wanted)}
      used |= ${1 << column};
      if (data[p] !== 9) break line;
    }
    p = (p + 1) | 0;`,
  );
  const noteUsed = `out.used[${from / COLUMNS_AT_ONCE}] |= used;`;
  const source = `
    const { out } = reader;
    const { cells } = out;
    const at = Math.imul(row, ${decimals.length});
    let p = start | 0, word = 0, digit = 0, digits = 0, whole = 0, fraction = 0, used = 0, negative = false;
    line: { ${fields.join("")} ${noteUsed} return rest(p, row, reader); }
    ${noteUsed}
    return data[p] === 13 && data[p + 1] === 10 ? p + 2 : -1;`;
  const words = new DataView(data.buffer, data.byteOffset, data.length);
  const make = new Function("data", "words", "recent", "rest", `return (start, row, reader) => { ${source} }`);
  return make(data, words, recent.slots, rest) as ReadLine;
}

const compiled = new WeakMap<Uint8Array, Map<string, ExactLine>>();

/** The reader of a buffer for columns with these decimals (-1 for text). It is kept, to be optimized only once. */
export function exactLineReader(decimals: Int32Array, data: Uint8Array): ExactLine {
  const readers = compiled.get(data) ?? new Map<string, ExactLine>();
  const key = decimals.join();
  if (!readers.has(key)) {
    const recent = new RecentTexts(decimals.length);
    const read = decimals.length > MOST_COLUMNS ? () => -1 : compile(decimals, data, recent);
    compiled.set(data, readers.set(key, { read, recent }));
  }
  return readers.get(key)!;
}
