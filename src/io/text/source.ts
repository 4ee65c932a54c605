// A text file as a table: which character parts its cells.
import type { Column } from "../../shared/types.js";
import type { Input } from "../input.js";
import { DELIMITERS, splitLine } from "../../shared/delimited.js";
import { HEAD_ROWS, headerScore } from "../table/layout.js";
import { looksNumeric } from "../../shared/numbers.js";
import type { Settings } from "../table/options.js";
import type { RawRow, Source } from "../table/source.js";
import { TextFile } from "./decode.js";
import { delimitedRows } from "./delimited.js";
import { headerWords, rowOfWords, spacedRows } from "./spaced.js";

/** Excel's way to name the delimiter, on the first line. */
const SEP_LINE = /^"?sep=(.)"?[,;\t ]*$/i;

/** The whole lines at the top of a text. */
function sampleOf(pieces: Iterable<string>, lines: number): string[] {
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length > 2 ** 17) return text.split("\n", lines + 1).slice(0, -1);
  }
  return text.split("\n", lines);
}

/** The delimiter under which the lines name the most columns, or else hold the most numbers. */
export function bestDelimiter(lines: readonly string[], columns: readonly Column[], settings: Settings): string {
  const scores = DELIMITERS.map((delimiter) => {
    const rows = lines.filter((line) => line.includes(delimiter)).map((line) => splitLine(line, delimiter));
    const named = Math.max(0, ...rows.map((row) => headerScore(columns, row, settings)));
    const numbers = rows.reduce((sum, { cells }) => sum + cells.filter(looksNumeric).length, 0);
    return (named > 1 ? named * 1e9 : 0) + numbers + rows.length / 1000;
  });
  return Math.max(...scores) > 0 ? DELIMITERS[scores.indexOf(Math.max(...scores))] : ",";
}

/** Whether most lines have spaces between their cells and nothing else. A comma between digits may be a decimal mark. */
function isSpaced(sample: readonly string[]): boolean {
  const lines = sample.map((line) => line.trim().replace(/"[^"]*"|\d,(?=\d)/g, "0")).filter(Boolean);
  const withDigits = lines.filter((line) => /\d/.test(line));
  const tested = withDigits.length > 0 ? withDigits : lines;
  const spaced = tested.filter((line) => line.includes(" ") && !DELIMITERS.some((mark) => line.includes(mark)));
  return spaced.length > tested.length / 2;
}

function delimiterOf(sample: readonly string[], columns: readonly Column[], settings: Settings): string {
  const best = bestDelimiter(sample, columns, settings);
  const scoreOf = (line: string): number => headerScore(columns, splitLine(line, best), settings);
  if (sample.some((line) => scoreOf(line) > 1)) return best;
  // Under a lone header, a comma or a space is part of the cell.
  const first = sample[0] ?? "";
  if (scoreOf(first) === 1 && !first.includes(best) && !sample.some((line) => /[\t;]|,.*,/.test(line))) return "\t";
  return isSpaced(sample) ? " " : best;
}

function spacedHeaderLine(sample: readonly string[], columns: readonly Column[], settings: Settings): number {
  if (typeof settings.header === "number") return settings.header;
  if (settings.header === false) return 0;
  const scores = sample.map((line) => headerScore(columns, rowOfWords(headerWords(line, columns), 0), settings));
  const best = Math.max(0, ...scores);
  return best > 0 ? scores.indexOf(best) + 1 : 0;
}

export function textSource(input: Input, columns: readonly Column[], settings: Settings): Source {
  const { name } = input;
  const file = new TextFile(input, settings);
  const sample = sampleOf(file.pieces(), HEAD_ROWS + Number(settings.header ?? 0));
  const declared = SEP_LINE.exec(sample[0] ?? "")?.[1];
  const delimiter = settings.delimiter ?? declared ?? delimiterOf(sample, columns, settings);
  const top = { sample, headerLine: delimiter === " " ? spacedHeaderLine(sample, columns, settings) : 0 };

  function* withoutSepLine(): Iterable<string> {
    let first = declared !== undefined;
    for (const piece of file.pieces()) {
      yield first ? piece.slice(sample[0].length) : piece;
      first = false;
    }
  }
  const rows = (): Iterable<RawRow> =>
    delimiter === " "
      ? spacedRows(withoutSepLine(), name, columns, top)
      : delimitedRows(withoutSepLine(), delimiter, name);
  const progress = { doing: "Reading megabytes", total: Math.ceil(input.size / 1e6), done: () => file.position / 1e6 };
  return { kind: "file", untidy: true, name, delimiter, rows, progress, warnings: () => file.warnings() };
}
