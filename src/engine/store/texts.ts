import { Buffer } from "node:buffer";

/** Distinct UTF-8 texts, back to back. Text number `code`, from 1, ends at `ends[code]`; code 0 is a blank cell. */
export interface Texts {
  readonly bytes: Uint8Array;
  readonly ends: Uint32Array;
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function textAt({ bytes, ends }: Texts, code: number): string {
  const start = ends[code - 1];
  const end = ends[code];
  // Names are short and nearly always ASCII, where a loop beats the call into the decoder.
  let text = "";
  for (let i = start; i < end; i++) {
    if (bytes[i] > 127 || end - start > 12) return decoder.decode(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[i]);
  }
  return text;
}

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Gives each distinct text a code, without making JavaScript strings. */
export class TextPool implements Texts {
  bytes = new Uint8Array(256);
  ends = new Uint32Array(16);
  private count = 0;
  private slots = new Uint32Array(32);

  /** Whether these bytes are the text with this code. */
  holds(code: number, source: Uint8Array, start: number, end: number): boolean {
    const { bytes, ends } = this;
    let at = ends[code - 1] | 0;
    if (ends[code] - at !== end - start) return false;
    for (let i = start; i < end; i++) if (bytes[at++] !== source[i]) return false;
    return true;
  }

  codeOf(source: Uint8Array, start: number, end: number): number {
    const mask = this.slots.length - 1;
    let slot = hashOf(source, start, end) & mask;
    for (let code; (code = this.slots[slot]) !== 0; slot = (slot + 1) & mask) {
      if (this.holds(code, source, start, end)) return code;
    }
    let at = this.ends[this.count];
    if (at + end - start > this.bytes.length) {
      const bytes = new Uint8Array((at + end - start) * 2);
      bytes.set(this.bytes);
      this.bytes = bytes;
    }
    for (let i = start; i < end; i++) this.bytes[at++] = source[i];
    this.slots[slot] = ++this.count;
    this.ends[this.count] = at;
    if (this.count + 1 === this.ends.length) this.grow();
    return this.count;
  }

  /** The code here for a text of another pool. NaN, a blank, stays so. */
  codeFrom({ bytes, ends }: Texts, code: number): number {
    return code > 0 ? this.codeOf(bytes, ends[code - 1], ends[code]) : NaN;
  }

  codeOfString(text: string): number {
    const bytes = Buffer.from(text);
    return this.codeOf(bytes, 0, bytes.length);
  }

  finish(): Texts {
    return { bytes: this.bytes.slice(0, this.ends[this.count]), ends: this.ends.slice(0, this.count + 1) };
  }

  private grow(): void {
    const ends = new Uint32Array(this.ends.length * 4);
    ends.set(this.ends);
    this.ends = ends;
    this.slots = new Uint32Array(ends.length * 2);
    const mask = this.slots.length - 1;
    for (let code = 1; code <= this.count; code++) {
      let slot = hashOf(this.bytes, ends[code - 1], ends[code]) & mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
      this.slots[slot] = code;
    }
  }
}
