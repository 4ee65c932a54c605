// node prepare.js FOLDER: makes what the suites need and Windows Node cannot make, having no compiler.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildFixture } from "../support/build-fixtures.js";
import { buildOldFolder, GCC_32 } from "./old/build.js";
import { sampleResults } from "./samples.js";

const [folder] = process.argv.slice(2);
const sources = new URL("../engine/models/", import.meta.url);

for (const name of readdirSync(sources)) {
  const windows = { cc: ["x86_64-w64-mingw32-gcc"], fc: ["x86_64-w64-mingw32-gfortran"] };
  buildFixture(name, join(folder, "fixtures-64"), { target: "x86_64-windows-gnu", ...windows });
  if (!readdirSync(new URL(name, sources)).includes(`${name}.c`)) continue;
  buildFixture(name, join(folder, "fixtures-32"), { target: "x86-windows-gnu", cc: [GCC_32, "-static-libgcc"] });
}
buildOldFolder(join(folder, "GYST 2001"));
writeFileSync(join(folder, "linux-results.json"), JSON.stringify(sampleResults()));
