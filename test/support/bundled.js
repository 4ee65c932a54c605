// The bundled models, as their folders give them.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { BUNDLED_MODELS, bundledModels } from "../../dist/src/engine/model/catalogue.js";

export const BUNDLED = bundledModels().map(({ name }) => name);

export const isFortran = (name) => readdirSync(join(BUNDLED_MODELS, name)).some((file) => /\.f(90)?$/.test(file));
