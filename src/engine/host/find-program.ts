import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of a program on PATH. Windows would otherwise look in the current folder first. */
export function which(program: string): string | undefined {
  const file = process.platform === "win32" ? `${program}.exe` : program;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder.replaceAll('"', ""), file)).find(isProgram);
}

/** A command from an environment variable: a path, which may have spaces, or words, which may be in double quotes. */
export function splitCommand(command: string): string[] {
  if (isProgram(command)) return [resolve(command)];
  return (command.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ""));
}
