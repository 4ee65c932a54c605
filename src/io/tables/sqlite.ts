// The tables of a SQLite database.
import { Buffer } from "node:buffer";
import { constants, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { compileFunction } from "node:vm";
import { GystError } from "../../engine/errors.js";
import { messageOf } from "../../shared/text.js";
import { withInput, type Input } from "../input.js";
import { SheetCell, type CellTest, type RawRow, type Source } from "../table/source.js";
import type { Tables } from "./tables.js";

/** As much of node-sqlite3-wasm as is used here. */
interface Database {
  all(sql: string): Record<string, unknown>[];
  prepare(sql: string): { iterate(): Iterable<Record<string, unknown>>; finalize(): void };
  function(name: string, body: (...values: unknown[]) => boolean): void;
  close(): void;
}

const WINDOW_BYTES = 2 ** 16;
const DATABASE = "database";

/** Bytes 18 and 19 of a database are 2 where it keeps a write-ahead log, which SQLite cannot read without writing. */
const LOG_MARKS = [18, 19];

export const isDatabase = (input: Input): boolean => input.bytes(0, 16).toString("latin1") === "SQLite format 3\0";

/** Fails if the database's latest changes are still in a file beside it. */
export function requireSettled(path: string, name: string): void {
  const size = (suffix: string): number => statSync(path + suffix, { throwIfNoEntry: false })?.size ?? 0;
  if (
    size("-wal") > 0 ||
    (size("-journal") > 0 && withInput(`${path}-journal`, (journal) => journal.bytes(0, 1)[0] !== 0))
  ) {
    throw new GystError(
      `${name} has changes that are not yet in the file. Close the program that has it open, or open and close it in a SQLite program.`,
    );
  }
}

/**
 * The package locks even a read-only database by making a folder beside it. So it is loaded with a file system of its
 * own, which has this one file and cannot write. A fresh copy for each database also survives an interrupted read.
 */
function openDatabase(input: Input, count: (bytes: number) => void): Database {
  const spare = Buffer.allocUnsafeSlow(WINDOW_BYTES);
  let window = { start: 0, bytes: input.bytes(0, 0) };
  const files = {
    constants,
    readFileSync,
    openSync: () => 1,
    closeSync: () => {},
    mkdirSync: () => {},
    rmdirSync: () => {},
    fstatSync: () => ({ size: input.size }),
    accessSync(): never {
      throw new Error("There is no other file.");
    },
    readSync(_: number, into: Uint8Array, __: number, length: number, position: number | bigint): number {
      const start = Number(position);
      if (start < window.start || start + length > window.start + window.bytes.length) {
        window = { start, bytes: input.bytes(start, Math.max(length, WINDOW_BYTES), spare) };
      }
      const bytes = window.bytes.subarray(start - window.start, start - window.start + length);
      into.set(bytes);
      if (start === 0) for (const at of LOG_MARKS) if (into[at] === 2) into[at] = 1;
      count(bytes.length);
      return bytes.length;
    },
  };
  const require = createRequire(import.meta.url);
  const path = require.resolve("node-sqlite3-wasm");
  const module = { exports: {} as { Database: new (name: string, options: { readOnly: true }) => Database } };
  const load = compileFunction(readFileSync(path, "utf8"), ["module", "require", "__dirname", "__filename"], {
    filename: path,
  });
  load(module, (name: string) => (/^(?:node:)?fs$/.test(name) ? files : require(name)), dirname(path), path);
  return new module.exports.Database(DATABASE, { readOnly: true });
}

const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const notQuoted = (): boolean => false;

function cellOf(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  return typeof value === "object" && value !== null
    ? new SheetCell("(binary)", "is binary data. Leave the column out")
    : value;
}

export function databaseTables(input: Input): Tables {
  let read = 0;
  const explained = (error: unknown): unknown =>
    (error as Error).name === "SQLite3Error"
      ? new GystError(
          `${input.name} cannot be read as a database: ${messageOf(error)}. It may be damaged or cut short: copy it again.`,
        )
      : error;
  const attempt = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw explained(error);
    }
  };
  const database = attempt(() => openDatabase(input, (bytes) => (read += bytes)));
  const namesFrom = (sql: string): string[] => attempt(() => database.all(sql)).map(({ name }) => String(name));
  const total = Math.ceil(input.size / 1e6);
  const progress = { doing: "Reading megabytes", total, done: () => Math.min(total, read / 1e6) };
  let queries = 0;

  function sourceOf(
    table: string,
    all: readonly string[],
    columns: readonly number[],
    tests: readonly CellTest[],
  ): Source {
    function* rows(): Iterable<RawRow> {
      yield { cells: columns.map((at) => all[at]), number: 0, isQuoted: notQuoted };
      // The test sees every row, so it is what counts them. Rows that fail it are never taken out of the database.
      let number = 0;
      const test = (...values: unknown[]): boolean =>
        ++number > 0 && tests.every(({ passes }, i) => passes(cellOf(values[i])));
      const testName = `wanted${queries++}`;
      if (tests.length > 0) database.function(testName, Object.defineProperty(test, "length", { value: tests.length }));
      const where =
        tests.length > 0 ? `WHERE ${testName}(${tests.map(({ at }) => identifier(all[at])).join(", ")})` : "";
      const keys = columns.map((at) => `c${at}`);
      const list = columns.map((at, i) => `${identifier(all[at])} AS ${keys[i]}`).join(", ");
      const statement = attempt(() =>
        database.prepare(`SELECT ${list} FROM ${identifier(table)} NOT INDEXED ${where}`),
      );
      try {
        for (const row of statement.iterate()) {
          yield {
            cells: keys.map((key) => cellOf(row[key])),
            number: tests.length > 0 ? number : ++number,
            isQuoted: notQuoted,
          };
        }
      } catch (error) {
        throw explained(error);
      } finally {
        attempt(() => statement.finalize());
      }
    }
    const narrow = (wanted: readonly number[], filter: readonly CellTest[]): Source =>
      sourceOf(
        table,
        all,
        [...new Set(wanted)].sort((a, b) => a - b),
        filter,
      );
    return { kind: "file", name: `${input.name}, table ${table}`, rows, progress, narrow };
  }

  return {
    name: input.name,
    names: namesFrom("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite!_%' ESCAPE '!'"),
    open(table) {
      const all = namesFrom(`PRAGMA table_info(${identifier(table)})`);
      return sourceOf(table, all, [...all.keys()], []);
    },
  };
}
