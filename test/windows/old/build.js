// Builds an old GYST folder. We have no DLL from 2001, so this one follows the conventions of its manual.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const GCC_32 = "i686-w64-mingw32-gcc";

const source = (file) => fileURLToPath(new URL(file, import.meta.url));
const COLUMNS = ["Name, char", "Age, int, , p", "Note, int"];
const TEXTS = {
  "MODELS.TOC": ["DEMO"],
  "DEMO.DSC": ["[Stand]", "[Distribution]", "[Tree]"].flatMap((view) => [view, ...COLUMNS]),
  "DEMO.ERR": ["1 Too old: keep the age to 35", "2 A hidden length is wrong", "3 STEP.DAT is not here"],
  "STEP.DAT": ["5"],
};

export function compileDll(library, ...args) {
  execFileSync(GCC_32, ["-shared", "-static-libgcc", "-O2", "-Wall", "-Wextra", "-Werror", ...args, "-o", library]);
}

export function buildOldFolder(folder) {
  mkdirSync(folder, { recursive: true });
  for (const [file, lines] of Object.entries(TEXTS)) writeFileSync(join(folder, file), `${lines.join("\r\n")}\r\n\x1a`);
  compileDll(join(folder, "DEMO.DLL"), source("demo.c"), source("demo.def"));
  return folder;
}
