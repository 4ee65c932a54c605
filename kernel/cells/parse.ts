// A cell's TypeScript as JavaScript and its syntax tree. Lines keep their numbers; columns do not.
import { createRequire } from "node:module";
import { parse, type Program } from "acorn";
import type * as Sucrase from "sucrase";
import type { Calls } from "../calls.js";

const require = createRequire(import.meta.url);

// Required, not imported: as CommonJS its fifty files load in half the time.
const sucrase = require("sucrase") as typeof Sucrase;

/** Sucrase would drop these without a word. */
const NAMESPACE = /^[ \t]*(?:export\s+)?namespace\s+[\w$.]+\s*\{/m;

export class CellSyntaxError extends SyntaxError {
  constructor(
    message: string,
    readonly line: number,
    /** More text could make it right. */
    readonly unfinished = false,
  ) {
    super(message);
  }
}

export interface ParsedCell {
  js: string;
  program: Program;
}

export function stripTypes(source: string): string {
  return sucrase.transform(source, { transforms: ["typescript"], disableESTransforms: true, keepUnusedImports: true })
    .code;
}

function parseStatements(source: string): ParsedCell {
  let text = source;
  try {
    text = stripTypes(source);
    const namespace = NAMESPACE.exec(source);
    if (namespace && !text.includes(namespace[0])) {
      const line = source.slice(0, namespace.index).split("\n").length;
      throw new CellSyntaxError("A cell cannot hold a namespace. Use an object: const name = { ... }", line);
    }
    return { js: text, program: parse(text, { ecmaVersion: "latest", sourceType: "module", locations: true }) };
  } catch (error) {
    const { message, pos, loc } = error as SyntaxError & { pos?: number; loc?: { line: number } };
    if (pos === undefined || loc === undefined) throw error;
    const unfinished = /^Unterminated (template|comment)/.test(message) || text.slice(pos).trim() === "";
    const line = Math.min(loc.line, source.trimEnd().split("\n").length);
    throw new CellSyntaxError(message.replace(/ \(\d+:\d+\)$/, ""), line, unfinished);
  }
}

export function parseCell(source: string): ParsedCell {
  // `{ a: 1, b: 2 }` is meant as an object, though JavaScript would read a block.
  if (/^\s*\{.*\}\s*$/s.test(source)) {
    try {
      return parseStatements(`(${source})`);
    } catch {
      // Then it is a block after all.
    }
  }
  return parseStatements(source);
}

/** What a cell such as `?grow` or `planted.grow?` asks about. */
export function questionIn(source: string): string | undefined {
  const [, before, after] = /^(?:\?+ *([\w$.]*)|([\w$.]+)\?+)$/.exec(source.trim()) ?? [];
  return before ?? after;
}

/** Whether a console should run the code or wait for another line. */
export function completeness(source: string): ReturnType<Calls["completeness"]> {
  try {
    if (questionIn(source) === undefined) parseCell(source);
    return { status: "complete" };
  } catch (error) {
    if (!(error instanceof CellSyntaxError && error.unfinished)) return { status: "invalid" };
    const line = source.trimEnd().split("\n").at(-1)!;
    return { status: "incomplete", indent: /^\s*/.exec(line)![0] + (/[{([]$/.test(line) ? "  " : "") };
  }
}
