// A model's output to rounded rows. This runs once a call, so it makes no strings on the usual path.
import { Buffer, isUtf8 } from "node:buffer";
import { fixedText, POWERS } from "../../../shared/decimal.js";
import { quote } from "../../../shared/text.js";
import { MAX_TEXT_BYTES } from "../../../shared/values.js";
import type { LineBuffer } from "../../store/lines.js";
import { decode1252 } from "../../windows-text.js";
import { exactLineReader, RECENT_WORDS, type ExactLine, type TextReader } from "./exact-line.js";
import { decimalsOf, OutputFault, type Layout } from "./layout.js";

// Local, so that the compiler folds them into the loops.
const NUL = 0;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const powers = POWERS;

const endsField = (byte: number): boolean => byte <= CR && (byte === TAB || byte === CR || byte === LF || byte === NUL);

function fieldEnd(data: Uint8Array, p: number): number {
  while (!endsField(data[p])) p++;
  return p;
}

function shown(data: Uint8Array, start: number): string {
  return decode1252(data.subarray(start, Math.min(fieldEnd(data, start), start + 400))).trim();
}

export class Decoder implements TextReader {
  /** Whether the last output is, byte for byte, what encoding its rounded rows would give. */
  canonical = true;
  private readonly decimals: Int32Array;
  readonly recent: Int32Array;
  private data: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.data.buffer);
  private exactLine: ExactLine = () => -1;
  private line = 0;

  /** One decoder serves one `LineBuffer`, until that is cleared. */
  constructor(
    private readonly layout: Layout,
    private readonly out: LineBuffer,
  ) {
    this.decimals = decimalsOf(layout);
    this.recent = new Int32Array(layout.length * RECENT_WORDS);
  }

  /**
   * Adds the lines in `data` and returns the position of its NUL, behind which it must have 4 more bytes. Blank lines
   * are dropped.
   */
  decode(data: Uint8Array): number {
    if (data !== this.data) this.attach(data);
    // A model that prints exactly its .dsc decimals does so every time.
    const hopeful = this.canonical;
    let p = 0;
    this.canonical = true;
    for (this.line = 1; data[p] !== NUL; this.line++) {
      const at = this.out.open();
      const end = hopeful ? this.exactLine(p, this.out.cells, at, this) : -1;
      p = end >= 0 ? end : this.anyLine(data, p, at);
    }
    return p;
  }

  private attach(data: Uint8Array): void {
    this.data = data;
    this.view = new DataView(data.buffer, data.byteOffset, data.length);
    this.exactLine = exactLineReader(this.decimals, data);
  }

  private anyLine(data: Uint8Array, p: number, at: number): number {
    const { decimals, out } = this;
    const { cells } = out;
    const width = decimals.length;
    let filled = 0;
    let column = 0;
    for (;;) {
      p = decimals[column] < 0 ? this.text(p, column, at) : this.number(data, p, column, at);
      if (!Number.isNaN(cells[at + column++])) filled = column;
      if (data[p] !== TAB) break;
      if (column === width) {
        p = this.surplus(data, p);
        break;
      }
      p++;
    }
    if (filled < column) this.canonical = false;
    if (filled === 0) out.length--;
    for (; column < width; column++) cells[at + column] = NaN;
    if (data[p] === CR && data[p + 1] === LF) return p + 2;
    this.canonical = false;
    return data[p] === NUL ? p : p + 1;
  }

  /** Reads `-123.456`, padded or not, rounding on the digits. Returns the end of the field. */
  private number(data: Uint8Array, start: number, column: number, at: number): number {
    const wanted = this.decimals[column];
    let p = start;
    let byte = data[p];
    while (byte === SPACE) byte = data[++p];
    let exact = p === start;
    const negative = byte === MINUS;
    if (negative) byte = data[++p];

    const first = p;
    let scaled = 0;
    for (; (byte - ZERO) >>> 0 < 10; byte = data[++p]) scaled = scaled * 10 + (byte - ZERO);
    const whole = p - first;
    let digits = whole;
    let missing = wanted;
    if (byte === POINT) {
      byte = data[++p];
      const fraction = p;
      for (; missing > 0 && (byte - ZERO) >>> 0 < 10; byte = data[++p], missing--) scaled = scaled * 10 + (byte - ZERO);
      if (wanted === 0) exact = false;
      if ((byte - ZERO) >>> 0 < 10) {
        exact = false;
        if (byte >= ZERO + 5) scaled++;
        while ((byte - ZERO) >>> 0 < 10) byte = data[++p];
      }
      digits += p - fraction;
    }
    if (missing > 0) {
      exact = false;
      scaled *= powers[missing];
    }
    for (; byte === SPACE; byte = data[++p]) exact = false;

    if (p === start && endsField(byte)) {
      this.out.cells[at + column] = NaN;
      return p;
    }
    if (digits === 0 || whole + wanted > 15 || !endsField(byte)) return this.unusualNumber(data, start, column, at);
    if (!exact || whole === 0 || (whole > 1 && data[first] === ZERO) || (negative && scaled === 0)) {
      this.canonical = false;
    }
    this.out.cells[at + column] = (negative ? 0 - scaled : scaled) / powers[wanted];
    return p;
  }

  /** Spaces alone, a plus sign, an exponent, many digits, or no number at all. */
  private unusualNumber(data: Uint8Array, start: number, column: number, at: number): number {
    const end = fieldEnd(data, start);
    while (data[start] === SPACE) start++;
    let last = end;
    while (last > start && data[last - 1] === SPACE) last--;
    // Fortran drops the E from an exponent of three digits: 0.1234+101.
    const text = decode1252(data.subarray(start, Math.min(last, start + 1000))).replace(
      /(?<=\.\d+)(?=[+-]\d{3}$)/,
      "e",
    );
    const fixed = last - start < 1000 ? fixedText(text, this.decimals[column]) : undefined;
    if (fixed === undefined && text !== "") {
      let remedy = "Check that the model prints its columns in the order of its .dsc file.";
      if (text.startsWith("*")) remedy = "The value is too wide for its Fortran format: check the input, or widen it.";
      if (/nan|inf|#ind/i.test(text))
        remedy = "The arithmetic failed: check this row for a blank, zero or extreme value.";
      throw this.fault(`${quote(text)} ${this.place(column)}, which is not a number. ${remedy}`);
    }
    this.canonical = false;
    this.out.cells[at + column] = Number(fixed);
    return end;
  }

  text(start: number, column: number, at: number): number {
    const { data } = this;
    const stop = fieldEnd(data, start);
    let end = stop;
    if (data[start] === SPACE || (end > start && data[end - 1] === SPACE)) {
      this.canonical = false;
      while (data[start] === SPACE) start++;
      while (end > start && data[end - 1] === SPACE) end--;
    }
    const code = end === start ? NaN : this.codeOf(data, start, end, column);
    this.out.cells[at + column] = code;
    if (this.canonical && end > start) this.remember(start, end, column, code);
    return stop;
  }

  private remember(start: number, end: number, column: number, code: number): void {
    const { recent, view } = this;
    let word = column * RECENT_WORDS;
    recent[word++] = end - start;
    recent[word++] = code;
    for (; end - start >= 4; start += 4) recent[word++] = view.getInt32(start, true);
    recent[word] = view.getInt32(start, true) & ((1 << ((end - start) << 3)) - 1);
  }

  private codeOf(data: Uint8Array, start: number, end: number, column: number): number {
    let bits = 0;
    for (let p = start; p < end; p++) bits |= data[p];
    if (bits > 127 && !isUtf8(data.subarray(start, end))) {
      this.canonical = false;
      data = Buffer.from(decode1252(data.subarray(start, end)));
      [start, end] = [0, data.length];
    }
    if (end - start > MAX_TEXT_BYTES) {
      throw this.fault(`${end - start} bytes of text ${this.place(column)}. A cell holds ${MAX_TEXT_BYTES} at most.`);
    }
    return this.out.texts.codeOf(data, start, end);
  }

  /** Past the last column, only empty fields may follow. */
  private surplus(data: Uint8Array, p: number): number {
    this.canonical = false;
    while (data[p] === TAB || data[p] === SPACE) p++;
    if (endsField(data[p])) return p;
    const last = this.layout[this.layout.length - 1].label;
    throw this.fault(
      `a surplus field, ${quote(shown(data, p))}, after the last column, "${last}"${this.onLine()}. ` +
        `The .dsc file describes ${this.layout.length} columns: make the two agree.`,
    );
  }

  private onLine(): string {
    return this.line > 1 ? `, on line ${this.line} of its output` : "";
  }

  private place(column: number): string {
    return `in column "${this.layout[column].label}"${this.onLine()}`;
  }

  private fault(text: string): OutputFault {
    return new OutputFault(`returned ${text}`);
  }
}
