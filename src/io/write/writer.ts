// What the writers of text and of workbooks share.
import { Buffer } from "node:buffer";
import { writeNumber } from "../../engine/host/codec/encode.js";
import type { Cell, Column } from "../../shared/types.js";
import type { Put } from "../output.js";
import { isBlankText, isTotalsLabel } from "../../shared/marks.js";

export type OutputColumn = Pick<Column, "label" | "type" | "decimals">;

export interface TableWriter {
  /** Numbers must already be rounded to their column's decimals. */
  add(cells: readonly Cell[]): void;
  finish(): void;
}

/** Whether text would be read back as a blank, a total, a note or a damaged ID, unless it is marked as plain text. */
export function needsMark(text: string, cells: readonly Cell[]): boolean {
  if (isBlankText(text) || isTotalsLabel(text) || /^[#=+\-@:]|^0\d|\d(?:\.0|E\+\d\d)$/.test(text)) return true;
  let filled = 0;
  for (let i = 0; i < cells.length && filled < 2; i++) if (cells[i] !== null) filled++;
  return filled < 2 && cells.length > 1;
}

const FLUSH_AT = 2 ** 18;
const LONGEST_NUMBER = 330;

/** Collects small pieces into large writes, making no strings of numbers. */
export class ByteSink {
  private readonly buffer = Buffer.allocUnsafe(FLUSH_AT + LONGEST_NUMBER);
  private length = 0;

  constructor(private readonly put: Put) {}

  byte(byte: number): void {
    this.buffer[this.length++] = byte;
    if (this.length >= FLUSH_AT) this.flush();
  }

  number(value: number, decimals: number): void {
    this.length = writeNumber(this.buffer, this.length, value, decimals);
    if (this.length >= FLUSH_AT) this.flush();
  }

  text(text: string): void {
    if (this.length + text.length * 3 >= FLUSH_AT) this.flush();
    if (text.length * 3 >= FLUSH_AT) return this.put(Buffer.from(text));
    const { buffer, length } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code > 127) return void (this.length += buffer.write(text, length));
      buffer[length + i] = code;
    }
    this.length += text.length;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.put(this.buffer.subarray(0, length));
  }
}
