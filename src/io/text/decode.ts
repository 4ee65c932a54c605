// From a text file's bytes to text with plain line ends.
import { Buffer, isUtf8 } from "node:buffer";
import { GystError } from "../../engine/errors.js";
import { decode1252 } from "../../engine/windows-text.js";
import { badOption } from "../../engine/options.js";
import { quote } from "../../shared/text.js";
import type { Input } from "../input.js";
import type { Settings } from "../table/options.js";

/** Small enough that a piece's rows die young. A multiple of four, for UTF-32. */
const PIECE_BYTES = 2 ** 16;

const BOMS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** Takes a piece at a time; nothing ends the text. What it cannot decode becomes U+FFFD. */
type Decoder = (bytes?: Buffer) => string;

function decoderFor(encoding: string): Decoder {
  if (encoding.startsWith("utf-32")) {
    return (bytes = Buffer.alloc(0)) =>
      Array.from({ length: bytes.length >> 2 }, (_, i) => {
        const code = encoding === "utf-32le" ? bytes.readUInt32LE(i * 4) : bytes.readUInt32BE(i * 4);
        return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
      }).join("");
  }
  if (encoding === "windows-1252") return (bytes) => (bytes ? decode1252(bytes) : "");
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

function standardName(given: string): string {
  const aliases: Record<string, string> = { cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr", cp950: "big5" };
  const label = given.toLowerCase().replace(/-(?:sig|bom)$/, "");
  for (const spelling of [label, label.replaceAll("_", "-"), label.replace(/[-_]/g, ""), aliases[label]]) {
    try {
      if (spelling) return new TextDecoder(spelling.replace(/^macroman$/, "macintosh")).encoding;
    } catch {
      continue;
    }
  }
  throw badOption("encoding", given, 'one that web browsers know, like "windows-1250", "shift_jis" or "macintosh"');
}

function isAllUtf8(input: Input): boolean {
  for (let start = 0; start < input.size;) {
    const bytes = input.bytes(start, 2 ** 20);
    let end = bytes.length;
    // Stop before the last character, which may be cut in two.
    if (start + end < input.size) while ((bytes[--end] & 0xc0) === 0x80 && end > bytes.length - 4);
    if (!isUtf8(bytes.subarray(0, end))) return false;
    start += end;
  }
  return true;
}

/** UTF-16 with no mark shows itself by the zero in every other byte. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const [even, odd] = [0, 1].map((side) => head.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (Math.max(even, odd) < head.length / 4 || Math.min(even, odd) > head.length / 16) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** What Western text never has: unassigned codes, four accented letters in a row, or UTF-8 read as single bytes. */
const NOT_WESTERN = /[\x80-\x9f]|[^\0-\x7f]{4}|[ÂÃ][\xa0-\xbf]|â€/;
const ACCENTED = /[^\0-\x7f\xa0°±–—‘’“”]/;

export class TextFile {
  private readonly encoding: string;
  private readonly start: number;
  /** Nothing says which code page the file is in. */
  private readonly guessed: boolean;
  private notice: string | undefined;
  /** The bytes that the latest pass has read. */
  position = 0;

  constructor(
    private readonly input: Input,
    private readonly settings: Settings,
  ) {
    const head = input.bytes(0, 1024);
    const [bom = "", marked] = BOMS.find(([hex]) => head.toString("hex", 0, 4).startsWith(hex)) ?? [];
    const given = settings.encoding && standardName(settings.encoding);
    const known = marked || given || unmarkedUtf16(head) || (isAllUtf8(input) && "utf-8");
    this.encoding = known || "windows-1252";
    this.guessed = !known;
    this.start = bom.length / 2;
  }

  /** The text in pieces, with `\n` for every kind of line end. */
  *pieces(): Iterable<string> {
    const { input } = this;
    const decode = decoderFor(this.encoding);
    let line = 1;
    let held = "";
    for (let start = this.start; start < input.size; start += PIECE_BYTES) {
      this.position = start;
      const isLast = start + PIECE_BYTES >= input.size;
      let text = held + decode(input.bytes(start, PIECE_BYTES)) + (isLast ? decode() : "");
      // A CR may have its LF in the next piece. DOS ended files with Ctrl-Z, and some devices pad them with NULs.
      let end = text.length;
      while (end > 0 && end > text.length - 4096 && "\r\0\x1a".includes(text[end - 1])) end--;
      held = text.slice(end);
      text = text.slice(0, end).replace(/\r\r\n|\r\n?/g, "\n");
      this.check(text, line);
      for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) line++;
      yield text;
    }
  }

  warnings(): string[] {
    return this.notice ? [this.notice] : [];
  }

  private check(text: string, line: number): void {
    const { input, encoding, guessed, settings } = this;
    const cite = (at: number): string => {
      const before = text.slice(0, at);
      const word = /[^\n\t,;|"]*$/.exec(before.slice(-20))![0] + /^[^\n\t,;|"]*/.exec(text.slice(at, at + 20))![0];
      return `${input.name}, row ${line + before.split("\n").length - 1}: ${quote(word)}`;
    };
    if (text.includes("\0")) {
      throw new GystError(
        `${cite(text.indexOf("\0"))} holds a NUL, as binary data does. Take it out, or save the table as CSV or xlsx.`,
      );
    }
    const remedy = (): string => `name the file's encoding, like ${settings.spell("encoding", "windows-1250")}`;
    const fault = guessed ? text.search(NOT_WESTERN) : text.indexOf("\ufffd");
    if (fault >= 0 && (encoding !== "utf-8" || !isAllUtf8(input))) {
      const kind = guessed ? "neither UTF-8 nor Windows-1252 text, or the file mixes them" : `not ${encoding} text`;
      throw new GystError(`${cite(fault)} is ${kind}. Save it as "CSV UTF-8", or ${remedy()}.`);
    }
    const accent = guessed && !this.notice ? text.replace(/(?<=m|ft|in)[²³]/g, " ").search(ACCENTED) : -1;
    if (accent >= 0) this.notice = `${cite(accent)} was read as Windows-1252. If its letters are wrong, ${remedy()}.`;
  }
}
