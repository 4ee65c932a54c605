import { catalogueBundle, catalogueText } from "../display/index.js";
import { GystError, quote } from "../engine/errors.js";
import { listModels, loadModel } from "../engine/model/load.js";
import type { Model } from "../engine/model/model.js";
import { knownOptions } from "../engine/options.js";
import { newState } from "../engine/state.js";
import { openSession } from "../io/index.js";
import type { CatalogueEntry } from "../engine/types.js";
import { definedModelOf, type DefinedModel } from "./define-model.js";
import { sessionOf, type Session } from "./session.js";
import { DISPLAY, INSPECT } from "./show.js";

/** The model behind a catalogue name, a path, or a result of `defineModel`; by default, the one in `moddflt.txt`. */
export function resolveModel(model: unknown): Model {
  if (model === undefined || typeof model === "string") return loadModel(model);
  const defined = definedModelOf(model);
  if (defined) return defined;
  throw new GystError(`${quote(model)} is not a model. Give a name like "loblolly", a path, or what defineModel gave.`);
}

/** An empty session on a model: a name from `models()`, the path of a library, or what `defineModel` gave. */
export function session(model?: string | DefinedModel): Session {
  return sessionOf(newState(resolveModel(model)));
}

/** The session that `save` put in a `.gst` file. Its model comes from the catalogue, unless `model` gives it. */
export function open(path: string, options?: { model?: string | DefinedModel }): Session {
  const { model } = knownOptions(options, ["model"], 'open("estate.gst", { model: "loblolly" })');
  return sessionOf(openSession(path, model === undefined ? undefined : resolveModel(model)));
}

/** The model library. In a notebook it shows as a table. */
export function models(): CatalogueEntry[] {
  const list = listModels();
  return Object.defineProperties(list, {
    [DISPLAY]: { value: () => catalogueBundle(list) },
    [INSPECT]: { value: () => catalogueText(list) },
  });
}
