// A table literal as code, with its columns lined up.
import { textWidth } from "../../../src/display/table.js";
import { findColumn, withoutUnit } from "../../../src/shared/names.js";
import type { Column } from "../../../src/shared/types.js";
import { inQuotes } from "../../../src/shared/delimited.js";
import { INDENT, templateText } from "./print.js";

/** How a literal is laid out, so that it can be printed again the same way. */
export interface TableStyle {
  delimiter: string;
  /** Whether spaces line the columns up. */
  isPadded: boolean;
  /** Whether a Markdown rule follows the header. */
  hasRule?: boolean;
  /** The text before the header's line, the indent of each line, and the text after the last. */
  margins?: { above: string; indent: string; below: string };
}

export const PIPES: TableStyle = { delimiter: "|", isPadded: true };

/** The shortest header that people and the reader both take for this column. */
export function headerFor(columns: readonly Column[], index: number): string {
  const { label, key } = columns[index];
  const name = [withoutUnit(label), label].find((each) => each !== "" && findColumn(columns, each) === index) ?? key;
  return /[|;,"]/.test(name) ? inQuotes(name) : name;
}

/** The lines of a table, header first. Cells come with any quotes that they need. */
export function tableLines(
  table: readonly (readonly string[])[],
  { delimiter, isPadded, hasRule }: TableStyle,
): string[] {
  // It is the code that must line up, where a backtick takes two characters.
  const widthOf = (cell = ""): number => textWidth(templateText(cell));
  const widths = table[0].map((_, i) => table.reduce((width, row) => Math.max(width, widthOf(row[i])), 0));
  const ruled = hasRule ? widths.map((width) => width && Math.max(3, width)) : widths;
  const lineOf = (row: readonly string[]): string => {
    const cells = ruled.map((width, i) => {
      const padding = isPadded ? " ".repeat(width - widthOf(row[i])) : "";
      const cell = row[i] ?? "";
      if (i === ruled.length - 1) return cell;
      if (delimiter !== "|") return cell + delimiter + (isPadded ? `${padding} ` : "");
      return `${cell}${padding}${width > 0 || i > 0 ? " " : ""}| `;
    });
    return cells.join("").trimEnd();
  };
  const lines = table.map((row, i) => {
    if (row.some(Boolean)) return lineOf(row);
    // The reader drops empty lines at the foot, so a last row that is blank must show.
    return i < table.length - 1 ? "" : lineOf(row) || '""';
  });
  return hasRule ? lines.toSpliced(1, 0, lineOf(ruled.map((width) => "-".repeat(width)))) : lines;
}

/** A table in backticks, for a line of code with this indent. */
export function tableCode(lines: readonly string[], { margins }: TableStyle, outer: string): string {
  const { above, indent, below } = margins ?? { above: "\n", indent: outer + INDENT, below: `\n${outer}` };
  return `\`${above}${lines.map((line) => line && indent + templateText(line)).join("\n")}${below}\``;
}
