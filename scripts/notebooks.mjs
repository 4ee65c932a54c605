// npm run notebooks: runs each example notebook, and stores its outputs in it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { main } from "./steps/project.mjs";
import { setup, TEST_PACKAGES } from "./steps/setup.mjs";
import { execute, FOLDER, NOTEBOOKS } from "./steps/notebooks.mjs";

await main(async () => {
  await setup(TEST_PACKAGES);
  for (const name of NOTEBOOKS) {
    writeFileSync(join(FOLDER, name), execute(name));
    console.log(`Ran ${name}`);
  }
});
