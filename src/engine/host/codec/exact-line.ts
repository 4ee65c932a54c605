// The decoder's fast path: a line that is printed exactly as the encoder would print it.
//
// Reading is most of what a call costs us, so the reader is compiled for one view and one buffer. With those as
// constants it is faster than a loop over the columns. Only whole numbers go into its source.
import { SCALED_BLANK } from "../../store/chunk.js";
import { RecentTexts } from "./recent-texts.js";
import type { OutputLines } from "./scaled-lines.js";

export interface LineReader {
  readonly out: OutputLines;
  /** Reads the text field at `p` into a cell, and returns where it ends. */
  text(p: number, column: number, row: number): number;
  /** The same for a number that is negative or has many digits. */
  number(data: Uint8Array, p: number, column: number, row: number): number;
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

/** The digits that a cell is sure to hold. */
const MOST_DIGITS = 9;
const MOST_COLUMNS = 400;

/** V8 does not optimize a very long function, so a wide view is read by several in turn: a word of a `ColumnSet` each. */
const COLUMNS_AT_ONCE = 32;

// In the source below, `word` starts as the four bytes at `p`, the first of them lowest. Among the bytes, 9 is a tab,
// 10 LF, 13 CR, 32 a space, 45 a minus, 46 a point and 48 a zero. A field leaves `p` at the byte that ends it.

function textField(column: number): string {
  const { length, code, words, masks } = RecentTexts.slotsOf(column);
  const differs = (i: number): string =>
    `((${i === 0 ? "word" : `words.getInt32((p + ${4 * i}) | 0, true)`} ^ recent[${words + i}]) & recent[${masks + i}])`;
  // V8 checks `cells` anew at its first use after a call. A use on every path here spares the fields that follow.
  return `
    if ((${differs(0)} | ${differs(1)}) === 0 && (length = recent[${length}]) > 0 && (length < 8 || (${differs(2)} | ${differs(3)}) === 0)) {
      cell = recent[${code}];
      p = (p + length) | 0;
    } else if ((word & 255) === 9) cell = ${SCALED_BLANK};
    else if ((word & 255) <= 32) return -1;
    else {
      p = reader.text(p, ${column}, row) | 0;
      cell = cells[(at + ${column}) | 0];
    }
    cells[(at + ${column}) | 0] = cell;
    used |= ${1 << column};
    if (data[p] !== 9) break line;`;
}

/** With the first digit in `cell`, reads the others before the point, and puts their end in `end`. */
function wholePart(most: number): string {
  const further = (i: number): string => {
    const digit = i < 4 ? `(word >> ${8 * i}) & 255` : `data[(p + ${i}) | 0] ^ 48`;
    const more = i < most ? `cell = (Math.imul(cell, 10) + digit) | 0; ${further(i + 1)}` : "break exact;";
    return `if ((digit = ${digit}) > 9) end = (p + ${i}) | 0; else { ${more} }`;
  };
  // A leading zero must stand alone.
  return `if (cell === 0) end = (p + 1) | 0; else { ${further(1)} }`;
}

/** Checks up to four bytes against a pattern such as ".ddd", all at once, and adds their digits to `cell`. */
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
    word = words.getInt32((end + ${offset}) | 0, true) ^ ${wordOf(46, 48)};
    if (((word + ${wordOf(0x7f, 0x76)}) | word) & ${wordOf(0x80, 0x80)}) return -1;
    cell = (Math.imul(cell, ${10 ** digits}) + (${value})) | 0;`;
}

function numberField(column: number, decimals: number): string {
  if (decimals >= MOST_DIGITS) return "if ((word & 255) !== 9) return -1;";
  const parts = decimals > 0 ? `.${"d".repeat(decimals)}`.match(/.{1,4}/g)! : [];
  return `
    field: {
      exact: if ((cell = (word ^= 0x30303030) & 255) <= 9) {
        ${wholePart(MOST_DIGITS - decimals)}
        ${parts.map((pattern, i) => fractionPart(pattern, 4 * i)).join("")}
        cells[(at + ${column}) | 0] = cell;
        used |= ${1 << column};
        if (data[(p = (end + ${parts.join("").length}) | 0)] !== 9) break line;
        break field;
      } else if (cell === ${9 ^ 48}) break field;
      else if (cell !== ${45 ^ 48}) return -1;
      if (data[(p = reader.number(data, p, ${column}, row) | 0)] !== 9) break line;
    }`;
}

function compile(decimals: Int32Array, data: Uint8Array, recent: RecentTexts, from = 0): ReadLine {
  const to = Math.min(decimals.length, from + COLUMNS_AT_ONCE);
  const rest = to < decimals.length ? compile(decimals, data, recent, to) : () => -1;
  const fields = [...decimals.entries()].slice(from, to).map(
    ([column, wanted]) => `
    word = words.getInt32(p, true);
    ${wanted < 0 ? textField(column) : numberField(column, wanted)}
    p = (p + 1) | 0;`,
  );
  const noteUsed = `out.used[${from / COLUMNS_AT_ONCE}] |= used;`;
  const source = `
    const { out } = reader;
    const { cells } = out;
    const at = Math.imul(row, ${decimals.length});
    let p = start | 0, word = 0, digit = 0, length = 0, cell = 0, end = 0, used = 0;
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
