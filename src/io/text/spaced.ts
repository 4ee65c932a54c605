// Rows of text in which spaces part the cells, as statistics packages and Fortran programs print them.
import { GystError } from "../../engine/errors.js";
import { isTotalsLabel } from "../../shared/marks.js";
import { findColumn, readHeader } from "../../shared/names.js";
import { looksNumeric } from "../../shared/numbers.js";
import { count, quote } from "../../shared/text.js";
import type { Column } from "../../shared/types.js";
import { MAX_LINE_LENGTH } from "../limits.js";
import type { RawRow } from "../table/source.js";
import { overlong } from "./delimited.js";

interface Word {
  text: string;
  start: number;
  end: number;
}

const WORDS = /"(?:[^"]|"")*"(?=[ \t]|$)|\([^()]*\)(?=[ \t]|$)|[^ \t]+/g;
const PHRASES = /[^ \t]+(?: [^ \t]+)*/g;

function wordsOf(line: string, pattern = WORDS): Word[] {
  return Array.from(line.matchAll(pattern), ({ 0: text, index }) => ({ text, start: index, end: index + text.length }));
}

/** Joins the words of `Site Index (ft)`, which a single space parts just as it may part two headers. */
export function headerWords(line: string, columns: readonly Column[]): Word[] {
  const words = wordsOf(line).slice(0, 1000);
  const headers: Word[] = [];
  for (let first = 0; first < words.length;) {
    let last = first;
    const phrase = (to: number): string => line.slice(words[first].start, words[to].end);
    for (
      let to = first + 1;
      to < Math.min(words.length, first + 5) && words[to].start === words[to - 1].end + 1;
      to++
    ) {
      // `Trees N` is two headers if N is a column, though it could be read as a unit.
      const named = findColumn(columns, phrase(to)) >= 0;
      const hasUnit = readHeader(columns, phrase(to)).column >= 0 && /[/%]|^(?:cm|mm|m|ft|in)$/.test(words[to].text);
      if (named || hasUnit || (to === last + 1 && /^[([]/.test(words[to].text))) last = to;
    }
    headers.push({ text: phrase(last), start: words[first].start, end: words[last].end });
    first = last + 1;
  }
  return headers;
}

export function rowOfWords(words: readonly (Word | undefined)[], number: number): RawRow {
  const isQuoted = (at: number): boolean => /^".*"$/.test(words[at]?.text ?? "");
  const cells = Array.from(words, (word, at) =>
    isQuoted(at) ? word!.text.slice(1, -1).replaceAll('""', '"') : (word?.text ?? ""),
  );
  return { cells, number, isQuoted };
}

/** Each word under the one header that it lines up with, if all do. This is how a blank cell shows. */
function linedUp(words: readonly Word[], headers: readonly Word[]): (Word | undefined)[] | undefined {
  const cells = new Array<Word | undefined>(headers.length).fill(undefined);
  for (const word of words) {
    const over = headers.filter(({ start, end }) => word.start < end && start < word.end);
    const at = headers.indexOf(over[0]);
    if (over.length !== 1 || cells[at] || (word.start !== over[0].start && word.end !== over[0].end)) return undefined;
    cells[at] = word;
  }
  return cells;
}

function* linesOf(pieces: Iterable<string>, name: string): Iterable<[line: string, number: number]> {
  let rest = "";
  let number = 1;
  for (const piece of pieces) {
    const lines = (rest + piece).split("\n");
    rest = lines.pop()!;
    for (const line of lines) yield [line, number++];
    if (rest.length > MAX_LINE_LENGTH) throw overlong(name, number);
  }
  if (rest !== "") yield [rest, number];
}

/** Where wide gaps part the known headers, they part the others too: `Crew name` is one. */
function headersOf(line: string, columns: readonly Column[]): Word[] {
  const [words, phrases] = [headerWords(line, columns), wordsOf(line, PHRASES)];
  const known = words.filter(({ text }) => readHeader(columns, text).column >= 0);
  return known.length > 1 && known.every(({ text }) => phrases.some((phrase) => phrase.text === text))
    ? phrases
    : words;
}

/** R and pandas print a number before each row, and no header for it. */
function hasRowNames(lines: readonly string[], width: number): boolean {
  const rows = lines.map((line) => wordsOf(line)).filter((words) => words.some(({ text }) => looksNumeric(text)));
  const numbers = rows.map((words) => Number(words[0].text.replaceAll('"', "")));
  const counted = numbers.every((number, i) => (i === 0 ? number <= 1 : number === numbers[i - 1] + 1));
  return rows.length > 0 && counted && rows.every(({ length }) => length > width);
}

/** `sample` is the first lines. `headerLine` is the header's number, or 0. Cells that cannot be told are an error. */
export function* spacedRows(
  pieces: Iterable<string>,
  name: string,
  columns: readonly Column[],
  { sample, headerLine }: { sample: readonly string[]; headerLine: number },
): Iterable<RawRow> {
  const headers = headerLine > 0 ? headersOf(sample[headerLine - 1] ?? "", columns) : undefined;
  const skip = headers && hasRowNames(sample.slice(headerLine), headers.length) ? 1 : 0;
  const isNumber = ({ text }: Word): boolean => looksNumeric(text);
  // With no header, the commonest number of cells is taken to be the right one.
  const widths = sample.map((line) => wordsOf(line)).flatMap((words) => (words.some(isNumber) ? [words.length] : []));
  const often = (width: number): number => widths.filter((other) => other === width).length;
  const width = headers?.length ?? widths.toSorted((a, b) => often(b) - often(a))[0];

  for (const [line, number] of linesOf(pieces, name)) {
    const words = wordsOf(line).slice(skip);
    const whole = [{ text: line, start: 0, end: line.length }];
    let cells: (Word | undefined)[] | undefined;
    if (number === headerLine) cells = headers;
    else if (number < headerLine || words.length === 0 || /^\s*#\D/.test(line)) cells = whole;
    else if (words.length === width && !/[^ ] [^ ].* {2}| {2}.*[^ ] [^ ]/.test(line.slice(0, 500))) cells = words;
    else {
      const phrases = wordsOf(line, PHRASES).slice(skip);
      const oneEach = phrases.every(({ text }) => !/^[\d.,]+ [\d.,]+/.test(text));
      cells =
        (headers && phrases.length > 1 && oneEach ? linedUp(phrases, headers) : undefined) ??
        [words, phrases].find(({ length }) => length === width) ??
        (headers && linedUp(words, headers));
      if (!words.some(isNumber)) cells ??= whole;
      else if (isTotalsLabel(words[0].text)) cells ??= words.slice(0, 1);
    }
    if (!cells) {
      throw new GystError(
        `${name}, row ${number}: ${quote(line.trim())} has ${count(words.length, "cell")}, not ${width}, and spaces ` +
          "do not show which is which. Write NA for a blank, put double quotes around a name that has a space, or " +
          "save the table as CSV.",
      );
    }
    yield rowOfWords(cells, number);
  }
}
