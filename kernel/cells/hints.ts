// Plain advice for the mistakes that JavaScript words badly.
import { distance } from "fastest-levenshtein";
import { Session } from "../../src/api/session.js";
import { importErrors } from "./imports.js";
import { packageIn } from "./packages.js";
import { CellSyntaxError } from "./parse.js";
import { variableNames } from "./scope.js";

const SESSION_MEMBERS = Object.getOwnPropertyNames(Session.prototype).filter((name) => name !== "constructor");

/** Habits from R, Python and older Node. */
const FOREIGN: [RegExp, string][] = [
  [/^(print|cat)$/, "console.log(...)"],
  [/^(True|TRUE|False|FALSE)$/, "true or false"],
  [/^(None|NULL|NA)$/, "null"],
  [/^(require|library)$/, 'import ... from "name"'],
];

/** Stricter than for columns: `stand2` is more likely a cell that has not run than a slip for `stand`. */
function slipFor(name: string, candidates: readonly string[]): string | undefined {
  const slips = (other: string): number => distance(name.toLowerCase(), other.toLowerCase());
  const withoutDigits = (text: string): string => text.replace(/\d/g, "");
  return candidates
    .filter((other) => withoutDigits(other) !== withoutDigits(name) && slips(other) <= Math.min(2, name.length - 2))
    .sort((a, b) => slips(a) - slips(b))[0];
}

function notDefined(name: string, code: string): string {
  const word = name.replaceAll("$", "\\$");
  if (new RegExp(`^\\s*${word}\\s*(=(?![=>])|<-)`, "m").test(code)) {
    return `To make a new variable, write: const ${name} = ...`;
  }
  if (new RegExp(`\\b(const|let)\\s+${word}\\b`).test(code)) return `This cell uses ${name} before it has a value.`;
  if (new RegExp(`(\\b(session|plot)\\(|\\b(maximize|minimize|by):)\\s*${word}\\b`).test(code)) {
    return `The name of a model or a column goes in quotes: "${name}".`;
  }
  if (new RegExp(`[(,]\\s*${word}\\s*=(?![=>])`).test(code)) return `Options go in braces: ({ ${name}: ... }).`;
  const isCalled = new RegExp(`\\b${word}\\(`).test(code);
  if (isCalled && SESSION_MEMBERS.includes(name)) return `${name} follows a session and a dot: planted.${name}(...)`;
  const native = FOREIGN.find(([habit]) => habit.test(name))?.[1];
  if (native) return `In these cells, write ${native}.`;
  const guess = slipFor(name, variableNames());
  const advice = `If an earlier cell makes ${name}, run that cell first, or choose Run > Run All Above Selected Cell.`;
  return guess === undefined ? advice : `Did you mean ${guess}? ${advice}`;
}

function notAFunction(name: string): string | undefined {
  if (Object.getOwnPropertyDescriptor(Session.prototype, name)?.get) return `Write .${name} without brackets.`;
  // Otherwise it is spelt well, and follows something that is no session.
  const guess = SESSION_MEMBERS.includes(name) ? undefined : slipFor(name, SESSION_MEMBERS);
  return guess && `Did you mean .${guess}?`;
}

function badSyntax(error: CellSyntaxError, code: string): string | undefined {
  const line = code.split("\n")[error.line - 1] ?? "";
  if (/[“”‘’]/.test(line)) return `Code needs straight quotes ("), not the curly ones of a word processor.`;
  if (/^\s*#/.test(line)) return "A comment starts with //, not #.";
  if (/^\s*[!%]/.test(line)) return "Cells here are TypeScript: there are no % or ! commands.";
  if (error.message.startsWith("Unterminated string")) {
    return "Close the quotes on the same line. Text of several lines, such as a table, goes between backticks (`).";
  }
  if (error.message.startsWith("Shorthand property")) return "Inside { }, write a colon, not =, as in { age: 25 }.";
  return error.unfinished ? "The cell ends too soon. Look for a missing ), }, ] or `." : undefined;
}

const RESTART = "choose Kernel > Restart Kernel";

/** Node keeps what it has learnt of packages, failures included, until it ends. */
function badImport({ message, stack, code }: NodeJS.ErrnoException): string | undefined {
  const name = packageIn(/^Cannot find (?:package|module) '(.+?)'/.exec(message)?.[1] ?? "");
  if (name) {
    return `In the notebook's folder, run "npm install ${name}", and run this cell again. If it still fails, ${RESTART}.`;
  }
  const isInPackage = `${message}${stack}`.includes("node_modules") || String(code).includes("PACKAGE");
  return isInPackage ? `A package is read once. After installing or changing one, ${RESTART}.` : undefined;
}

export function hintFor(error: Error, code: string): string | undefined {
  if (error instanceof CellSyntaxError) return badSyntax(error, code);
  if (importErrors.has(error)) return badImport(error);
  const name = error instanceof ReferenceError && /^(\S+) is not defined$/.exec(error.message)?.[1];
  if (name) return notDefined(name, code);
  const method = error instanceof TypeError && /\.(\w+) is not a function/.exec(error.message)?.[1];
  return method ? notAFunction(method) : undefined;
}
