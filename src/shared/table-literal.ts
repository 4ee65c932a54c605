// The table that people write in a cell, for `enter`.
import { isBlankText } from "./marks.js";
import { DELIMITERS, inQuotes, splitLine, type SplitLine } from "./delimited.js";

export interface LiteralLine extends SplitLine {
  /** Its index in `text.split(/\r\n?|\n/)`. */
  line: number;
}

export interface Literal {
  delimiter: string;
  /** From the first line that holds anything to the last, but for a Markdown rule. A blank row has only empty cells. */
  lines: LiteralLine[];
}

/** `---|---`, under a Markdown header. */
export function isRule(cells: readonly unknown[]): boolean {
  const marks = cells.filter((cell) => cell !== "" && cell !== null);
  return marks.length > 0 && marks.every((cell) => /^:?[-=][-=+ ]+[-=]:?$|^:-+:?$|^-+:$/.test(String(cell)));
}

/** The first line chooses the delimiter. A table of one column has `|`. */
export function splitLiteral(text: string): Literal {
  const all = text.split(/\r\n?|\n/);
  const first = all.findIndex((line) => line.trim() !== "");
  if (first < 0) return { delimiter: "|", lines: [] };
  const last = all.findLastIndex((line) => line.trim() !== "");
  const bare = all[first].trim().replace(/"[^"]*"|\([^()]*\)/g, "");
  const delimiter = DELIMITERS.find((mark) => bare.includes(mark)) ?? "|";
  const lines = all.slice(first, last + 1).map((line, i) => ({ line: first + i, ...splitLine(line, delimiter) }));
  if (lines.length > 1 && !lines[1].quoted.includes(true) && isRule(lines[1].cells)) lines.splice(1, 1);
  return { delimiter, lines };
}

/** Text as a literal must hold it to give that text back. Escaping it for the code around it is the caller's job. */
export function literalCell(text: string, delimiter: string): string {
  const plain = !text.includes(delimiter) && text[0] !== '"' && !isBlankText(text) && !isRule([text]);
  return plain ? text : inQuotes(text);
}
