import { readFileSync } from "node:fs";
import { session } from "../../dist/src/index.js";

const MODELS = new URL("../../models/", import.meta.url);

/** Each bundled model's sample after five steps. */
export function sampleResults() {
  const names = readFileSync(new URL("models.toc", MODELS), "utf8").trim().split(/\s+/);
  return names.map((name) => {
    const sample = readFileSync(new URL(`${name}/${name}.sample.csv`, MODELS), "utf8");
    return [
      name,
      [
        ...session(name)
          .enter(sample, name === "southern" ? { by: "plot" } : {})
          .initialize()
          .grow({ for: 5 }).selected,
      ],
    ];
  });
}
