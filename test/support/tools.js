import { accessSync, constants, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const GYST = join(ROOT, "dist", "src", "cli", "main.js");

const WINDOWS = process.platform === "win32";

/** A program in the project's `.venv`. */
export const venv = (program) => join(ROOT, ".venv", WINDOWS ? "Scripts" : "bin", program + (WINDOWS ? ".exe" : ""));

/** The full path of a program on PATH, or undefined. */
export function which(program) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, program + (WINDOWS ? ".exe" : "")))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** For `describe.skipIf(lacks(which("gfortran"), "..."))`. In CI a missing tool fails the suite instead. */
export function lacks(found, remedy) {
  if (found) return false;
  if (process.env.CI === "true") throw new Error(`A tool that this suite needs is missing. ${remedy}`);
  console.warn(`Skipping tests for a missing tool. ${remedy}`);
  return true;
}

const scratchFolders = [];
afterAll(() => {
  for (const folder of scratchFolders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** A new empty folder, removed when the test file ends. */
export function scratch(prefix = "gyst-test-") {
  const folder = mkdtempSync(join(tmpdir(), prefix));
  scratchFolders.push(folder);
  return folder;
}
