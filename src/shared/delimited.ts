// One line of delimited text, to cells and back.

/** In order of preference, where a line holds several. */
export const DELIMITERS = ["|", "\t", ";", ","];

export interface SplitLine {
  /** Trimmed, and without the quotes around them. */
  cells: string[];
  /** Which cells were in double quotes. Those are plain text, whatever they hold. */
  quoted: boolean[];
}

/** The index of the quote that closes the one at `open`, or -1. Two quotes in a row stand for one. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** Spaces may pad a quoted cell. A quote that does not wrap its whole cell, as in `12" pine`, is an ordinary letter. */
export function splitLine(line: string, delimiter: string): SplitLine {
  const cells: string[] = [];
  const quoted: boolean[] = [];
  const endFrom = (at: number): number => {
    const end = line.indexOf(delimiter, at);
    return end < 0 ? line.length : end;
  };
  for (let start = 0; start <= line.length;) {
    let end = endFrom(start);
    const cell = line.slice(start, end).trim();
    const open = cell[0] === '"' ? line.indexOf('"', start) : -1;
    const close = open < 0 ? -1 : closingQuote(line, open);
    const wrapped = close >= 0 && line.slice(close + 1, endFrom(close)).trim() === "";
    if (wrapped) end = endFrom(close);
    cells.push(wrapped ? line.slice(open + 1, close).replaceAll('""', '"') : cell);
    quoted.push(wrapped);
    start = end + delimiter.length;
  }
  return { cells, quoted };
}

export function inQuotes(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
