import { join } from "node:path";
import { bundledModels } from "../../dist/src/engine/model/catalogue.js";
import { session } from "../../dist/src/index.js";

/** Each bundled model's sample after five steps. */
export function sampleResults() {
  return bundledModels().map(({ name, folder }) => {
    const sample = session(name).read(join(folder, `${name}.sample.csv`));
    return [name, [...sample.initialize().grow({ for: 5 }).selected]];
  });
}
