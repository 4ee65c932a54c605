// Which models there are, and where.
import { statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, dirname, extname, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { didYouMean } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import { GystError } from "../errors.js";
import { LIBRARY_EXTENSIONS, type ModelPlace } from "./files.js";
import { findFile, namesIn, readText } from "./folder.js";
import { filledLines } from "../windows-text.js";

export const BUNDLED_MODELS = fileURLToPath(new URL("../../../../models", import.meta.url));

/** A line of the catalogue. `fault` says why its name leads to no model. */
export interface Listing extends ModelPlace {
  readonly fault?: string;
}

export function userModelsFolder(): string {
  const { APPDATA, XDG_DATA_HOME } = process.env;
  let data = XDG_DATA_HOME || join(homedir(), ".local", "share");
  if (process.platform === "win32") data = APPDATA || join(homedir(), "AppData", "Roaming");
  if (process.platform === "darwin") data = join(homedir(), "Library", "Application Support");
  return join(data, "gyst", "models");
}

/** The folders that are searched, first to last. */
export function catalogueFolders(): string[] {
  const named = (process.env.GYST_MODELS ?? "").split(delimiter).filter(Boolean);
  return [...new Set(["models", ...named, userModelsFolder(), BUNDLED_MODELS].map((folder) => resolve(folder)))];
}

const isLibraryName = (name: string): boolean => LIBRARY_EXTENSIONS.includes(extname(name).toLowerCase());
const stem = (name: string): string => (isLibraryName(name) ? name.slice(0, -extname(name).length) : name);
const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** A model sits in a subfolder of its name or, as in 2001, in the folder itself. */
function placeIn(folder: string, name: string): ModelPlace | undefined {
  const home = [findFile(folder, name), folder].find((path) => path && findFile(path, `${name}.dsc`));
  return home === undefined ? undefined : { name, folder: home };
}

/** The name on the first line of a folder's `moddflt.txt`, and that file. */
function defaultIn(folder: string): { name: string; file: string } | undefined {
  const file = findFile(folder, "moddflt.txt");
  const name = file && filledLines(readText(file))[0]?.line;
  return file && name ? { name: stem(name), file } : undefined;
}

function modelsIn(folder: string): ModelPlace[] {
  const names = new Set(namesIn(folder).map((name) => name.replace(/\.dsc$/i, "")));
  return [...names].flatMap((name) => placeIn(folder, name) ?? []);
}

/** The models that come with GYST: the default first, then the rest by name. */
export function bundledModels(): ModelPlace[] {
  const preferred = defaultIn(BUNDLED_MODELS)?.name ?? "";
  const rank = ({ name }: ModelPlace): number => (sameName(name, preferred) ? 0 : 1);
  return modelsIn(BUNDLED_MODELS).sort((a, b) => rank(a) - rank(b));
}

function listingsOf(folder: string): Listing[] {
  const toc = findFile(folder, "models.toc");
  if (!toc) return folder === BUNDLED_MODELS ? bundledModels() : modelsIn(folder);
  return filledLines(readText(toc)).map(({ line, number }) => {
    const name = stem(line);
    const place = /[\\/]|^\.+$/.test(name) ? undefined : placeIn(folder, name);
    const fault =
      `${toc}, line ${number}: ${quote(line)} is listed, but its .dsc file is neither in that folder nor in a ` +
      "subfolder of that name. Add the model's files, or take the line out.";
    return place ?? { name, folder, fault };
  });
}

/** Every listed model. Where two folders list a name, the first hides the second. */
export function listings(): Listing[] {
  const all = catalogueFolders().flatMap(listingsOf);
  return all.filter(({ name }, i) => all.findIndex((other) => sameName(other.name, name)) === i);
}

/** The name on the first line of the first `moddflt.txt`, and that file. */
export function defaultModel(): { name: string; file: string } | undefined {
  for (const folder of catalogueFolders()) {
    const preferred = defaultIn(folder);
    if (preferred) return preferred;
  }
  return undefined;
}

/** A catalogue name's model. It never looks outside the catalogue, whatever the name holds. */
export function findListed(name: string): ModelPlace {
  const all = listings();
  const listing = all.find((other) => sameName(other.name, name.trim()));
  if (listing?.fault) throw new GystError(listing.fault);
  if (listing) return listing;
  const names = all.map((other) => other.name);
  const unlisted = catalogueFolders().find((folder) => placeIn(folder, name));
  const remedy = unlisted
    ? ` Its files are in ${unlisted}: add a line with its name to the models.toc there.`
    : `${didYouMean(name, names)} The models are: ${names.join(", ")}.`;
  throw new GystError(`There is no model ${quote(name)} in the catalogue.${remedy}`);
}

function findByPath(given: string): ModelPlace {
  const path = resolve(given);
  const [folder, file] = [dirname(path), basename(path)];
  const found = findFile(folder, file);
  if (isLibraryName(file) && found && statSync(found, { throwIfNoEntry: false })?.isFile()) {
    return { name: stem(file), folder, library: found };
  }
  const place = isLibraryName(file) ? undefined : placeIn(folder, file.replace(/\.dsc$/i, ""));
  if (place) return place;
  throw new GystError(
    `There is no model at ${path}: the file is missing. Give the path of a library or of its folder, or a name from ` +
      "the catalogue.",
  );
}

/** The model that `session(name)` means: a catalogue name, a path, or by default the one in `moddflt.txt`. */
export function findModel(name?: string): ModelPlace {
  if (name !== undefined) return /[\\/]/.test(name) || isLibraryName(name) ? findByPath(name) : findListed(name);
  const preferred = defaultModel();
  if (!preferred) throw new GystError('No moddflt.txt names a default model. Name one, like session("loblolly").');
  try {
    return findListed(preferred.name);
  } catch (error) {
    throw error instanceof GystError ? new GystError(`${preferred.file}, line 1: ${error.message}`) : error;
  }
}
