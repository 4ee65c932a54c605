// Runs one piece of code in the notebook's scope.
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";
import { importModule, importNames } from "./imports.js";
import { parseCell } from "./parse.js";
import { rewrite } from "./rewrite.js";
import { callable, declarers, shadows } from "./scope.js";
import type { CellSource } from "./sources.js";

/** Grows with each interrupt. An `await` that began before one never resumes. */
let interrupts = 0;

export function dropAwaits(): void {
  interrupts++;
}

const never = (): Promise<never> => new Promise(() => {});

function unlessInterrupted(value: unknown): Promise<unknown> {
  const before = interrupts;
  return Promise.resolve(value).then(
    (result) => (interrupts === before ? result : never()),
    (error) => (interrupts === before ? Promise.reject(error) : never()),
  );
}

async function* untilInterrupted(values: AsyncIterable<unknown>): AsyncIterable<unknown> {
  const before = interrupts;
  for await (const value of values) yield interrupts === before ? value : never();
}

/** What rewritten code knows as `__cell`. */
export class CellSupport {
  /** The first line of the top-level statement that is running. */
  line = 1;
  readonly const = declarers.const;
  readonly let = declarers.let;
  readonly shadows = shadows;
  readonly callable = (name: string, value: unknown): object => ({ [name]: callable(name, value) });
  readonly import = importModule;
  readonly importNames = importNames;
  readonly unlessInterrupted = unlessInterrupted;
  readonly untilInterrupted = untilInterrupted;

  constructor(readonly source: CellSource) {}

  get meta(): object {
    return { dirname: process.cwd(), url: pathToFileURL(join(process.cwd(), this.source.filename)).href };
  }
}

type Script = (support: CellSupport) => () => Promise<[unknown] | undefined>;

export interface CellValue {
  value: unknown;
  name?: string;
  declared: boolean;
}

export async function evaluate(support: CellSupport): Promise<CellValue> {
  const { code, filename } = support.source;
  const { script, name, declared } = rewrite(parseCell(code));
  const bind = runInThisContext(script, { filename, displayErrors: false }) as Script;
  const [value] = (await bind(support)()) ?? [];
  return { value, name, declared };
}
