import { createHash } from "node:crypto";
import process from "node:process";
import { GystError } from "../errors.js";
import { entryPointsOf } from "../host/client.js";
import { ENTRIES, type CatalogueEntry, type EntryPoint } from "../../shared/types.js";
import { binaryKind, isOriginalDll, suitsThisMachine, systemName } from "../host/binary.js";
import { defaultModel, findModel, listings, type Listing } from "./catalogue.js";
import { findLibrary, readAbout, readDescription, type ModelPlace } from "./files.js";
import { readBytes } from "./folder.js";
import type { Model, ModelCode, ModelDescription } from "./model.js";

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** A model from its parts. Entry points whose views the `.dsc` lacks cannot be used, and are left out. */
export function modelOf(
  described: ModelDescription,
  code: ModelCode,
  found: readonly EntryPoint[],
  hashes: Model["hashes"],
): Model {
  const { views } = described;
  const usable = ENTRIES.filter(({ name, from, to }) => found.includes(name) && views[from] && views[to]);
  return { ...described, code, hashes, entryPoints: usable.map(({ name }) => name) };
}

/** Reads a library and opens it in a model process. `exported` has every entry point found, usable or not. */
export function loadLibrary(path: string): { code: ModelCode; hash: string; exported: readonly EntryPoint[] } {
  const bytes = readBytes(path);
  const kind = binaryKind(bytes);
  const rebuild = 'Build it from its source with "gyst build", or get a copy built for this system.';
  if (!kind) throw new GystError(`${path} is not a compiled library, or is damaged. ${rebuild}`);
  if (!suitsThisMachine(kind) && !isOriginalDll(kind)) {
    const systems = `It was built for another system, ${systemName(kind)}; this is ${systemName(process)}.`;
    throw new GystError(`${path} cannot be loaded. ${systems} ${rebuild}`);
  }
  const hash = sha256(bytes);
  return { code: { kind: "library", path, bytes }, hash, exported: entryPointsOf({ path, bytes, hash }) };
}

export function loadModelAt(place: ModelPlace): Model {
  const { described, dsc } = readDescription(place);
  const { code, hash, exported } = loadLibrary(findLibrary(place));
  return modelOf(described, code, exported, { library: hash, dsc: sha256(dsc) });
}

/** The model with this catalogue name or path, as its files are now. */
export function loadModel(name?: string): Model {
  return loadModelAt(findModel(name));
}

function describe(listing: Listing, isDefault: boolean): CatalogueEntry {
  const entry: CatalogueEntry = { name: listing.name, description: "", entryPoints: [], isDefault, hasSample: false };
  if (listing.fault) return { ...entry, unavailable: listing.fault };
  try {
    entry.description = readAbout(listing);
    const model = loadModelAt(listing);
    const { species, region, kind } = model;
    Object.assign(entry, species && { species }, region && { region }, kind && { kind });
    return { ...entry, entryPoints: [...model.entryPoints], hasSample: model.sample !== undefined };
  } catch (error) {
    if (error instanceof GystError) return { ...entry, unavailable: error.message };
    throw error;
  }
}

export function listModels(): CatalogueEntry[] {
  const preferred = defaultModel()?.name.toLowerCase();
  return listings().map((listing) => describe(listing, listing.name.toLowerCase() === preferred));
}
