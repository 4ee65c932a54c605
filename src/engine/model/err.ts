import { quote } from "../../shared/text.js";
import { GystError } from "../errors.js";
import { filledLines } from "../windows-text.js";

/** The messages of an `.err` text, by return code. Where a code is repeated, its first line stands. */
export function parseErr(text: string, file: string): Map<number, string> {
  const messages = new Map<number, string>();
  for (const { line, number } of filledLines(text)) {
    const match = /^([+-]?\d{1,10})(?:\s+|$)(.*)$/s.exec(line);
    if (!match) {
      throw new GystError(
        `${file}, line ${number}: ${quote(line)} does not start with a return code and a space. ` +
          'Each message takes one line, like "3 Set the site index between 40 and 90".',
      );
    }
    const code = Number(match[1]);
    if (match[2] !== "" && !messages.has(code)) messages.set(code, match[2]);
  }
  return messages;
}
