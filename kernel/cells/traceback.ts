// A thrown value as a notebook shows it: the message, and the lines of the user's own code that led to it.
import { dirname, isAbsolute, relative, sep } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect, types } from "node:util";
import { GystError } from "../../src/engine/errors.js";
import type { Failure } from "../calls.js";
import type { CellSupport } from "./evaluate.js";
import { hintFor } from "./hints.js";
import { CellSyntaxError } from "./parse.js";
import { type CellSource, sourceNamed } from "./sources.js";

const MAX_PLACES = 8;
const MAX_QUOTED = 160;
const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):\d+\)?$/;
const OUR_CODE = fileURLToPath(new URL("../../", import.meta.url));
const NOTEBOOK_FOLDER = process.cwd();

const bold = (text: string): string => `\x1b[1m${text}\x1b[22m`;

/** A line of a cell, or of a file that a cell imported. */
export interface CodeLocation {
  source: CellSource | string;
  line: number;
}

function ownFile(location: string): string | undefined {
  const path = location.startsWith("file:") ? fileURLToPath(location) : location;
  if (!isAbsolute(path) || path.startsWith(OUR_CODE) || path.includes("node_modules")) return undefined;
  const name = relative(NOTEBOOK_FOLDER, path);
  return isAbsolute(name) ? undefined : name.replaceAll(sep, "/");
}

/** Innermost first. The running cell is always among them. */
export function placesOf(error: unknown, cell?: CellSupport): CodeLocation[] {
  if (cell && error instanceof CellSyntaxError) return [{ source: cell.source, line: error.line }];
  const places: CodeLocation[] = [];
  for (const frame of types.isNativeError(error) ? String(error.stack).split("\n") : []) {
    const [, location, line] = FRAME.exec(frame) ?? [];
    const source = location && (sourceNamed(location) ?? ownFile(location));
    if (!source) continue;
    const place = { source, line: Number(line) };
    if (!places.some((other) => other.source === source && other.line === place.line)) places.push(place);
  }
  if (cell && !places.some(({ source }) => source === cell.source))
    places.push({ source: cell.source, line: cell.line });
  return places;
}

function cellName(source: CellSource, running?: CellSupport): string {
  return source === running?.source ? "This cell" : `Cell [${source.count}]`;
}

function quote({ source, line }: CodeLocation, cell?: CellSupport): string {
  if (typeof source === "string") return `${source}, line ${line}`;
  const text = source.code.split(/\r\n?|\n/)[line - 1]?.trim() ?? "";
  const where = `${cellName(source, cell)}, line ${line}`;
  return `${where}:  ${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}...` : text}`;
}

/** So that a saved error reads the same on any machine. */
function withoutFolder(message: string): string {
  if (dirname(NOTEBOOK_FOLDER) === NOTEBOOK_FOLDER) return message;
  const folder = NOTEBOOK_FOLDER.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  return message
    .replaceAll(`${pathToFileURL(NOTEBOOK_FOLDER).href}/`, "./")
    .replace(new RegExp(`(?<=^|[\\s'"(])${folder}([\\\\/]|(?=[.,:]?(?:\\s|$)))`, "g"), (_, slash) =>
      slash ? "./" : "the notebook's folder",
    );
}

function plainMessage(error: Error, cell?: CellSupport): string {
  const message = String(error.message)
    // V8 quotes the cell as it was rewritten.
    .replace(/__cell\.(callable(\(\.\.\.\))?|const|let)\./g, "")
    .replace(/\b(cell-\d+\.ts):(\d+)/g, (text, filename: string, line: string) => {
      const source = sourceNamed(filename);
      return source ? `line ${line} of ${cellName(source, cell).toLowerCase()}` : text;
    });
  const isAboutModules = /^(ERR_|MODULE_NOT_FOUND)/.test(String((error as NodeJS.ErrnoException).code));
  if (isAboutModules) return withoutFolder(message.replace(/ imported from .*|\nRequire stack:[^]*/, ""));
  return error instanceof GystError ? withoutFolder(message) : message;
}

export function failure(
  ename: string,
  evalue: string,
  places: CodeLocation[],
  cell?: CellSupport,
  hint?: string,
): Failure {
  const shown = places.length > MAX_PLACES ? [...places.slice(0, MAX_PLACES - 1), places.at(-1)!] : places;
  const lines = shown.map((place) => `    ${quote(place, cell)}`);
  return { ename, evalue, traceback: [`${bold(ename)}: ${evalue}`, ...lines, ...(hint ? [hint] : [])] };
}

export function describeError(error: unknown, cell?: CellSupport): Failure {
  const places = placesOf(error, cell);
  if (!types.isNativeError(error) && !(error instanceof Error)) {
    return failure("Error", typeof error === "string" ? error : inspect(error), places, cell);
  }
  const cause = error.cause instanceof Error ? `Caused by: ${plainMessage(error.cause, cell)}` : undefined;
  const hint = hintFor(error, cell?.source.code ?? "") ?? cause;
  return failure(String(error.name), plainMessage(error, cell), places, cell, hint);
}
