// A model's output to rounded rows. This runs once a call, so it makes no strings on the usual path.
import { Buffer, isUtf8 } from "node:buffer";
import { fixedText, POWERS } from "../../../shared/decimal.js";
import { quote } from "../../../shared/text.js";
import { MAX_TEXT_BYTES } from "../../../shared/values.js";
import { SCALED_BLANK } from "../../store/chunk.js";
import { decode1252 } from "../../windows-text.js";
import { exactLineReader, type ExactLine, type LineReader } from "./exact-line.js";
import { decimalsOf, OutputFault, type Layout } from "./layout.js";
import { LOOK_AHEAD } from "./recent-texts.js";
import type { OutputLines } from "./scaled-lines.js";

// Local, so that the compiler folds them into the loops.
const NUL = 0;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BLANK = SCALED_BLANK | 0;
const powers = POWERS;

const endsField = (byte: number): boolean => byte <= CR && (byte === TAB || byte === CR || byte === LF || byte === NUL);

function fieldEnd(data: Uint8Array, p: number): number {
  while (!endsField(data[p])) p++;
  return p;
}

function shown(data: Uint8Array, start: number): string {
  return decode1252(data.subarray(start, Math.min(fieldEnd(data, start), start + 400))).trim();
}

export class Decoder implements LineReader {
  /** Whether the last output is, byte for byte, what encoding its rounded rows would give. */
  canonical = true;
  private readonly decimals: Int32Array;
  private data: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.data.buffer);
  private exactLine!: ExactLine;
  private line = 0;

  /** One decoder serves one set of lines, and their texts. */
  constructor(
    private readonly layout: Layout,
    readonly out: OutputLines,
  ) {
    this.decimals = decimalsOf(layout);
  }

  /**
   * Adds the lines in `data` and returns the position of its NUL, behind which it must have `LOOK_AHEAD` more bytes. Blank lines
   * are dropped.
   */
  decode(data: Uint8Array): number {
    if (data !== this.data) this.attach(data);
    // A model that prints exactly its .dsc decimals does so every time.
    const hopeful = this.canonical;
    const { read, recent } = this.exactLine;
    recent.serve(this.out.texts);
    let p = 0;
    this.canonical = true;
    for (this.line = 1; data[p] !== NUL; this.line++) {
      const row = this.out.open();
      const end = hopeful ? read(p, row, this) : -1;
      p = end >= 0 ? end : this.anyLine(data, p, row);
    }
    return p;
  }

  private attach(data: Uint8Array): void {
    this.data = data;
    this.view = new DataView(data.buffer, data.byteOffset, data.length);
    this.exactLine = exactLineReader(this.decimals, data);
  }

  private anyLine(data: Uint8Array, p: number, row: number): number {
    const { decimals, out } = this;
    const width = decimals.length;
    let filled = 0;
    let column = 0;
    for (;;) {
      p = decimals[column] < 0 ? this.text(p, column, row) : this.number(data, p, column, row);
      if (out.cells[row * width + column++] !== BLANK) filled = column;
      if (data[p] !== TAB) break;
      if (column === width) {
        p = this.surplus(data, p);
        break;
      }
      p++;
    }
    if (filled < column) this.canonical = false;
    if (filled === 0) out.cut(row, row + 1);
    if (data[p] === CR && data[p + 1] === LF) return p + 2;
    this.canonical = false;
    return data[p] === NUL ? p : p + 1;
  }

  /** Reads `-123.456`, padded or not, rounding on the digits. Returns the end of the field. */
  number(data: Uint8Array, start: number, column: number, row: number): number {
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

    if (p === start && endsField(byte)) return p;
    if (digits === 0 || whole + wanted > 15 || !endsField(byte)) return this.unusualNumber(data, start, column, row);
    if (!exact || whole === 0 || (whole > 1 && data[first] === ZERO) || (negative && scaled === 0)) {
      this.canonical = false;
    }
    this.out.setScaled(row, column, negative ? 0 - scaled : scaled);
    return p;
  }

  /** Spaces alone, a plus sign, an exponent, many digits, or no number at all. */
  private unusualNumber(data: Uint8Array, start: number, column: number, row: number): number {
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
    this.out.set(row, column, Number(fixed));
    return end;
  }

  text(start: number, column: number, row: number): number {
    const { data, out } = this;
    const { recent } = this.exactLine;
    // A text too long for the compiled reader is still likely to be the column's last.
    const last = recent.codeIn(column);
    const length = last > 0 ? out.texts.ends[last] - out.texts.ends[last - 1] : 0;
    if (length >= LOOK_AHEAD && out.texts.holds(last, data, start, start + length) && endsField(data[start + length])) {
      out.setScaled(row, column, last);
      return start + length;
    }
    const stop = fieldEnd(data, start);
    let end = stop;
    if (data[start] === SPACE || (end > start && data[end - 1] === SPACE)) {
      this.canonical = false;
      while (data[start] === SPACE) start++;
      while (end > start && data[end - 1] === SPACE) end--;
    }
    if (end === start) return stop;
    const code = this.codeOf(data, start, end, column);
    out.setScaled(row, column, code);
    if (this.canonical) recent.remember(column, this.view, start, end, code);
    return stop;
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
