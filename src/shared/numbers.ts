// Numbers as people write them: 1,234.5 and 1.234,5 and 1 234,5.
import { POWERS } from "./decimal.js";
import type { Column } from "./types.js";

export type Mark = "." | ",";

function pattern(decimal: string, thousands: string): RegExp {
  const whole = `[1-9]\\d{0,2}(?:[${thousands} '’]\\d{3})+|\\d*`;
  return new RegExp(`^[+-]?(?=[${decimal}]?\\d)(?:${whole})(?:[${decimal}]\\d*)?(?:[eE][+-]?\\d+|[dD][+-]\\d+)?$`);
}

const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") };
const LONGEST_NUMBER = 400;

/** Plain number text, such as `1234.5`, if the text is a number with this decimal mark. */
export function withMark(text: string, mark: Mark): string | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  // NFKC turns no-break spaces into spaces, and full-width digits into plain ones. It would also make 5² into 52.
  const plain = /^[ -~]*$|[²³¹⁰-⁹]/.test(text) ? text : text.normalize("NFKC").replace(/^[−–]/, "-");
  if (!PATTERNS[mark].test(plain)) return undefined;
  return mark === "." ? plain.replace(/[, '’]/g, "") : plain.replace(/[. '’]/g, "").replace(",", ".");
}

export function looksNumeric(cell: unknown): boolean {
  if (typeof cell !== "string") return typeof cell === "number";
  return (withMark(cell.trim(), ".") ?? withMark(cell.trim(), ",")) !== undefined;
}

/** The decimal mark that a number proves its table to have: `12,5` does, and `12` and `1,234` do not. */
export function provenMark(text: string): Mark | undefined {
  const point = withMark(text, ".") !== undefined;
  return point === (withMark(text, ",") !== undefined) ? undefined : point ? "." : ",";
}

/**
 * The mark to assume for `1,234` or `1.234` in a table where no other number settles it, if one is safe. Commas part
 * cells only where the point is the decimal mark, semicolons mostly where it is not, and tabs anywhere.
 */
export function assumedMark(text: string, column: Column, delimiter: string | undefined): Mark | undefined {
  const thousands = Math.abs(Number(text.replace(/[.,]/, "")));
  if (text.includes(",")) return delimiter === "," && thousands <= (column.max ?? Infinity) ? "." : undefined;
  if (delimiter === ";") return undefined;
  if (delimiter === "," || delimiter === "|" || column.decimals === 3) return ".";
  return thousands <= (column.max ?? (column.type === "int" ? Infinity : 0)) ? undefined : ".";
}

/** Digits with at most one point, which is nearly every cell of a large file, without a regular expression. Else NaN. */
export function plainNumber(text: string): number {
  if (text.length > 15) return NaN;
  let digits = 0;
  let point = -1;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && point < 0 && text.length > 1) point = i;
    else return NaN;
  }
  return point < 0 ? digits : digits / POWERS[text.length - 1 - point];
}
