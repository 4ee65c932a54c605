import { Buffer, isUtf8 } from "node:buffer";

// Bytes 0x80 to 0x9F. Some Node 20 and 22 releases decode "windows-1252" as Latin-1, so TextDecoder will not do.
const HIGH_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function decode1252(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (character) => HIGH_1252[character.charCodeAt(0) - 0x80]);
}

/** A text file as Windows may have left it: UTF-8, UTF-16 or Windows-1252, a BOM, CRLF, a final Ctrl-Z. */
export function decodeWindowsText(bytes: Uint8Array): string {
  let text: string;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) text = new TextDecoder("utf-16le").decode(bytes);
  else if (bytes[0] === 0xfe && bytes[1] === 0xff) text = new TextDecoder("utf-16be").decode(bytes);
  else {
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
    text = isUtf8(bytes) ? new TextDecoder().decode(bytes) : decode1252(bytes);
  }
  return text.split("\x1a", 1)[0].replace(/\r\n?/g, "\n");
}

/** The lines that hold something, trimmed, with their numbers from 1. */
export function filledLines(text: string): { line: string; number: number }[] {
  return text
    .split(/\r\n?|\n/)
    .map((line, i) => ({ line: line.trim(), number: i + 1 }))
    .filter(({ line }) => line !== "");
}
