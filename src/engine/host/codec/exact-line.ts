// The decoder's fast path: a line that is printed exactly as the encoder would print it.
//
// Reading is most of what a call costs us, so the reader is compiled for one view and one buffer. With those as
// constants it is faster than a loop over the columns. Only whole numbers go into its source.

/** Room in `recent` for each column: the length of its last text, that text's code, and its bytes, four to a word. */
export const RECENT_WORDS = 2 + 64;

export interface TextReader {
  /** A stand keeps its name from step to step, so each text is first compared with the column's last. */
  readonly recent: Int32Array;
  /** Reads the text field at `p` into `cells[at + column]`, and returns where it ends. */
  text(p: number, column: number, at: number): number;
}

/** Reads the line at `p` into the cells from `at` on, and returns where it ends; or -1 if it is not exact. */
export type ExactLine = (p: number, cells: Float64Array, at: number, reader: TextReader) => number;

/** Longer numbers do not fit 32-bit arithmetic, and are left to the general decoder. */
const MOST_DIGITS = 9;
const MOST_COLUMNS = 400;

/** V8 does not optimize a very long function, so a wide view is read by several in turn. */
const COLUMNS_AT_ONCE = 40;

// Bytes in the source below: 9 is a tab, 10 LF, 13 CR, 32 a space, 45 a minus, 46 a point, 48 a zero.

function textField(column: number): string {
  const slot = column * RECENT_WORDS;
  return `
    if (byte <= 32) return -1;
    first = p;
    last = (p + recent[${slot}]) | 0;
    for (word = ${slot + 2}; ((last - p) | 0) >= 4 && words.getInt32(p, true) === recent[word]; p = (p + 4) | 0) word++;
    if (
      ((last - p) | 0) < 4 &&
      (words.getInt32(p, true) & ((1 << ((last - p) << 3)) - 1)) === recent[word] &&
      ((byte = data[last]) === 9 || byte === 13)
    ) {
      cells[(at + ${column}) | 0] = recent[${slot + 1}];
      p = last;
    } else p = reader.text(first, ${column}, at) | 0;`;
}

function numberField(column: number, decimals: number): string {
  const fraction = Array.from(
    { length: decimals },
    (_, i) => `
    if ((digit = (data[(p + ${i + 1}) | 0] - 48) | 0) >>> 0 > 9) return -1;
    scaled = (Math.imul(scaled, 10) + digit) | 0;`,
  );
  return `
    first = byte === 45 ? (p + 1) | 0 : p;
    if ((scaled = (data[first] - 48) | 0) >>> 0 > 9) return -1;
    p = (first + 1) | 0;
    // A leading zero must stand alone.
    if (scaled !== 0) {
      for (; (digit = (data[p] - 48) | 0) >>> 0 <= 9; p = (p + 1) | 0) scaled = (Math.imul(scaled, 10) + digit) | 0;
    }
    if (((p - first) | 0) > ${MOST_DIGITS - decimals}) return -1;
    ${decimals > 0 ? `if (data[p] !== 46) return -1; ${fraction.join("")} p = (p + ${decimals + 1}) | 0;` : ""}
    if (byte === 45 && (scaled = (0 - scaled) | 0) === 0) return -1;
    cells[(at + ${column}) | 0] = scaled / 1e${decimals};`;
}

function compile(decimals: Int32Array, data: Uint8Array, from = 0): ExactLine {
  const to = Math.min(decimals.length, from + COLUMNS_AT_ONCE);
  const rest = to < decimals.length ? compile(decimals, data, to) : () => -1;
  const fields = [...decimals.entries()].slice(from, to).map(
    ([column, wanted]) => `
    if ((byte = data[p]) === 9) cells[(at + ${column}) | 0] = NaN;
    else {
      ${wanted < 0 ? textField(column) : numberField(column, wanted)}
      if (data[p] !== 9) { filled = ${column + 1}; break line; }
    }
    p = (p + 1) | 0;`,
  );
  const source = `
    const { recent } = reader;
    let byte = 0, digit = 0, first = 0, last = 0, word = 0, scaled = 0, filled = 0;
    line: { ${fields.join("")} return rest(p, cells, at, reader); }
    if (data[p] !== 13 || data[p + 1] !== 10) return -1;
    for (; filled < ${decimals.length}; filled++) cells[(at + filled) | 0] = NaN;
    return p + 2;`;
  const words = new DataView(data.buffer, data.byteOffset, data.length);
  return new Function("data", "words", "rest", `return (p, cells, at, reader) => { ${source} }`)(
    data,
    words,
    rest,
  ) as ExactLine;
}

const compiled = new WeakMap<Uint8Array, Map<string, ExactLine>>();

/** The reader of a buffer for columns with these decimals (-1 for text). It is kept, to be optimized only once. */
export function exactLineReader(decimals: Int32Array, data: Uint8Array): ExactLine {
  if (decimals.length > MOST_COLUMNS) return () => -1;
  const readers = compiled.get(data) ?? new Map<string, ExactLine>();
  const key = decimals.join();
  if (!readers.has(key)) compiled.set(data, readers.set(key, compile(decimals, data)));
  return readers.get(key)!;
}
