// A thrown value as a notebook shows it: the message, and the lines of the user's own code that led to it.
import { isAbsolute, relative, sep } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect, types } from "node:util";
import type { Failure } from "../calls.js";
import type { CellSupport } from "./evaluate.js";
import { hintFor } from "./hints.js";
import { CellSyntaxError } from "./parse.js";
import { type CellSource, sourceNamed } from "./sources.js";

const MAX_PLACES = 8;
const MAX_QUOTED = 160;
const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):\d+\)?$/;
const OUR_CODE = fileURLToPath(new URL("../../", import.meta.url));

const red = (text: string): string => `\x1b[31m${text}\x1b[39m`;

/** A line of a cell, or of a file that a cell imported. */
export interface Place {
  source: CellSource | string;
  line: number;
}

function ownFile(location: string): string | undefined {
  const path = location.startsWith("file:") ? fileURLToPath(location) : location;
  if (!isAbsolute(path) || path.startsWith(OUR_CODE) || path.includes("node_modules")) return undefined;
  const name = relative(process.cwd(), path);
  return isAbsolute(name) ? undefined : name.replaceAll(sep, "/");
}

/** Innermost first. The running cell is always among them. */
export function placesOf(error: unknown, cell?: CellSupport): Place[] {
  if (cell && error instanceof CellSyntaxError) return [{ source: cell.source, line: error.line }];
  const places: Place[] = [];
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

function quote({ source, line }: Place, cell?: CellSupport): string {
  if (typeof source === "string") return `${source}, line ${line}`;
  const text = source.code.split(/\r\n?|\n/)[line - 1]?.trim() ?? "";
  const where = source === cell?.source ? `This cell, line ${line}` : `Cell [${source.count}], line ${line}`;
  return `${where}:  ${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}...` : text}`;
}

/** Node's messages about modules name the notebook's folder and our own files, which a shared notebook should not. */
function withoutMachinePaths(error: Error): string {
  const message = String(error.message);
  if (!/^(ERR_|MODULE_NOT_FOUND)/.test(String((error as NodeJS.ErrnoException).code))) return message;
  return message
    .replace(/ imported from .*|\nRequire stack:[^]*/, "")
    .replaceAll(`${pathToFileURL(process.cwd()).href}/`, "./")
    .replaceAll(process.cwd() + sep, "./");
}

export function failure(ename: string, evalue: string, places: Place[], cell?: CellSupport, hint?: string): Failure {
  const shown = places.length > MAX_PLACES ? [...places.slice(0, MAX_PLACES - 1), places.at(-1)!] : places;
  const lines = shown.map((place) => `    ${quote(place, cell)}`);
  return { ename, evalue, traceback: [`${red(ename)}: ${evalue}`, ...lines, ...(hint ? [hint] : [])] };
}

export function describeError(error: unknown, cell?: CellSupport): Failure {
  const places = placesOf(error, cell);
  if (!types.isNativeError(error) && !(error instanceof Error)) {
    return failure("Error", typeof error === "string" ? error : inspect(error), places, cell);
  }
  return failure(String(error.name), withoutMachinePaths(error), places, cell, hintFor(error, cell?.source.code ?? ""));
}
