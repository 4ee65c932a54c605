// Cells that are not what they say: marks for a blank, labels of totals, and guards against spreadsheet formulas.

const BLANK_TEXTS = new Set("NA N/A n/a #N/A <NA> NULL null NaN nan \\N . - – —".split(" "));
const BLANK_NUMBER = /^(?:#?n[/.]?[ad]\.?|<na>|nan|null|nil|none|missing|\\n|[.?]|[-–—]+)$/i;

/** Whether a cell with no quotes around it stands for a blank. Few words do in a text column: "None" may be a name. */
export function isBlankText(text: string): boolean {
  return text.length <= 4 && BLANK_TEXTS.has(text);
}

export function isBlankNumber(text: string): boolean {
  return text === "" || BLANK_NUMBER.test(text);
}

const SUMMARY = "(?:(?:grand|sub)[ -]?)?(?:totals?|totale?s?|totaux|sum|summe|soma|suma|mean|average|avg|gesamt)";
const TOTALS = new RegExp(`^(?:${SUMMARY}(?: *\\(.*\\)| (?:of|for|all) .*)?|.* (?:sub)?totals?)[:.]?$`, "i");

/** "Total", "Grand total:", "Average", "Plot 3 Total". */
export function isTotalsLabel(text: string): boolean {
  return TOTALS.test(text);
}

/** An apostrophe stops a spreadsheet from running text as a formula. */
export function guardFormula(text: string): string {
  return /^'*[=+\-@]/.test(text) ? `'${text}` : text;
}

/** Undoes `guardFormula`, and the `="007"` by which other programs keep an ID's zeros. */
export function unguardFormula(text: string): string {
  if (text[0] === "'") return /^'+[=+\-@]/.test(text) ? text.slice(1) : text;
  return text[0] === "=" ? (/^="([^"]*)"$/.exec(text)?.[1] ?? text) : text;
}
