// Files as Windows left them: names in any letter case.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../shared/text.js";
import { GystError } from "../errors.js";
import { decodeWindowsText } from "../windows-text.js";

/** The names in a folder; none if it is missing or is not a folder. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

export function findFile(folder: string, name: string): string | undefined {
  const names = namesIn(folder);
  const found = names.includes(name) ? name : names.find((other) => other.toLowerCase() === name.toLowerCase());
  return found === undefined ? undefined : join(folder, found);
}

export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new GystError(`${path} cannot be read (${messageOf(error)}). Check that it is a file that you may open.`);
  }
}

export function readText(path: string): string {
  return decodeWindowsText(readBytes(path));
}
