// One model's files: finding them, and reading all but the library.
import { basename, join } from "node:path";
import process from "node:process";
import { GystError } from "../errors.js";
import { parseDsc } from "./dsc.js";
import { parseErr } from "./err.js";
import { findFile, namesIn, readText } from "./folder.js";
import type { ModelDescription } from "./model.js";
import { applyNotes, parseJson } from "./json-file.js";

export const LIBRARY_EXTENSIONS = [".so", ".dylib", ".dll"];

/** `platform` is as `process.platform` names it. */
export function libraryExtension(platform: string): string {
  return { win32: ".dll", darwin: ".dylib" }[platform] ?? ".so";
}

export const NATIVE_EXTENSION = libraryExtension(process.platform);

/** Where a model's files are. `library` is set when the user named that very file. */
export interface ModelPlace {
  readonly name: string;
  readonly folder: string;
  readonly library?: string;
}

/** The library to load. One built for another system is the last resort: loading it explains the trouble. */
export function findLibrary({ name, folder, library }: ModelPlace): string {
  const prebuilt = join(folder, "prebuilt", `${process.platform}-${process.arch}`);
  const found =
    library ??
    findFile(folder, name + NATIVE_EXTENSION) ??
    findFile(prebuilt, name + NATIVE_EXTENSION) ??
    LIBRARY_EXTENSIONS.toReversed()
      .map((extension) => findFile(folder, name + extension))
      .find(Boolean);
  if (found) return found;

  const has = (pattern: RegExp): boolean => namesIn(folder).some((file) => pattern.test(file));
  const missing = `The library ${name}${NATIVE_EXTENSION} is missing from ${folder}.`;
  const build = `gyst build "${folder}"`;
  if (has(/\.f(or|77|90|95|03|08)?$/i)) {
    throw new GystError(`${missing} It is written in Fortran: install gfortran, then run: ${build}`);
  }
  throw new GystError(`${missing} ${has(/\.c$/i) ? `Build it with: ${build}` : "Put it beside the .dsc file."}`);
}

export function readAbout({ name, folder }: ModelPlace): string {
  const path = findFile(folder, `${name}.txt`);
  return path ? readText(path).trim() : "";
}

/** The model's description, and the text of its `.dsc`. */
export function readDescription(place: ModelPlace): { described: ModelDescription; dsc: string } {
  const { name, folder } = place;
  const [dscPath, errPath, jsonPath, sample] = [".dsc", ".err", ".json", ".sample.csv"].map((extension) =>
    findFile(folder, name + extension),
  );
  if (!dscPath) {
    const beside = basename(place.library ?? name + NATIVE_EXTENSION);
    throw new GystError(`${name}.dsc is missing from ${folder}. It describes the columns: put it beside ${beside}.`);
  }
  const dsc = readText(dscPath);
  const notes = jsonPath ? parseJson(readText(jsonPath), jsonPath) : {};
  const described = {
    name,
    description: readAbout(place),
    errors: errPath ? parseErr(readText(errPath), errPath) : new Map<number, string>(),
    ...(sample && { sample }),
    ...applyNotes(parseDsc(dsc, dscPath), notes, jsonPath ?? ""),
  };
  return { described, dsc };
}
