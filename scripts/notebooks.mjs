// npm run notebooks [-- NUMBER...]: runs the example notebooks, and stores their outputs in them.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { main } from "./steps/project.mjs";
import { setup, TEST_PACKAGES } from "./steps/setup.mjs";
import { execute, FOLDER, NOTEBOOKS } from "./steps/notebooks.mjs";

await main(async () => {
  await setup(TEST_PACKAGES);
  const numbers = process.argv.slice(2).map(Number);
  for (const name of NOTEBOOKS.filter((name) => numbers.length === 0 || numbers.includes(parseInt(name, 10)))) {
    writeFileSync(join(FOLDER, name), execute(name));
    console.log(`Ran ${name}`);
  }
});
