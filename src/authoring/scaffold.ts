// A new model's folder, and its line in models.toc.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { GystError } from "../engine/errors.js";
import { BUNDLED_MODELS } from "../engine/model/catalogue.js";
import { findFile, namesIn, readText } from "../engine/model/folder.js";
import { filledLines } from "../engine/windows-text.js";
import type { Language } from "./compilers.js";

const TEMPLATE = join(BUNDLED_MODELS, "template");
const SOURCES: Record<Language, string> = { C: ".c", Fortran: ".f90" };

/** A name that can be a file's on every system. Windows keeps a few for devices. */
export function isModelName(name: string): boolean {
  return /^\p{L}[\p{L}\p{N}_-]{0,63}$/u.test(name) && !/^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name);
}

/** A folder with no models.toc offers all its models, so a new one must list those too. */
function unlistedModels(models: string): string[] {
  return namesIn(models).flatMap((file) => {
    if (/\.dsc$/i.test(file)) return file.slice(0, -".dsc".length);
    return findFile(join(models, file), `${file}.dsc`) ? file : [];
  });
}

function addToCatalogue(models: string, name: string): void {
  const toc = findFile(models, "models.toc");
  if (!toc && resolve(models) === resolve(BUNDLED_MODELS)) return;
  const names = toc ? filledLines(readText(toc)).map(({ line }) => line) : unlistedModels(models);
  if (!names.some((other) => other.toLowerCase() === name.toLowerCase())) names.push(name);
  const newline = toc && readFileSync(toc).includes("\r") ? "\r\n" : "\n";
  writeFileSync(toc ?? join(models, "models.toc"), names.join(newline) + newline);
}

/** Writes a small working model into `models/name`, and returns its source file. */
export function createModel(models: string, name: string, language: Language): string {
  const taken = findFile(models, name) ?? findFile(models, `${name}.dsc`);
  if (taken) throw new GystError(`${taken} already exists. Choose another name, or move it away.`);
  const folder = join(models, name);
  mkdirSync(folder, { recursive: true });
  for (const extension of [SOURCES[language], ".dsc", ".err", ".txt", ".json", ".sample.csv"]) {
    const text = readFileSync(join(TEMPLATE, `NAME${extension}`), "utf8");
    writeFileSync(join(folder, name + extension), text.replaceAll("NAME", name));
  }
  addToCatalogue(models, name);
  return join(folder, name + SOURCES[language]);
}
