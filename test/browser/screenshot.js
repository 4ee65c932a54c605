// Remakes the README's picture: npm run setup, then node test/browser/screenshot.js
import { fileURLToPath } from "node:url";
import { Jupyter } from "./support/jupyter.js";
import { Notebook } from "./support/notebook.js";

const CELL = `const at25 = session("loblolly").enter(\`
  Stand | Site index | Age | Trees
  Ridge | 55         | 10  | 600
  Creek | 75         | 10  | 600
\`).initialize().grow({ to: { age: 25 }, every: 5 })`;

const jupyter = new Jupyter();
try {
  await jupyter.start();
  const path = jupyter.write([CELL], "plantation.ipynb");
  const page = await jupyter.visit(`lab/tree/${path}`, { viewport: { width: 1150, height: 640 } });
  const notebook = await Notebook.in(page);
  await notebook.command("application:toggle-left-area");
  await notebook.runAll();
  await notebook.grid(0).locate(1, 1);
  await notebook.grid(0).type("60");
  await notebook.root.screenshot({ path: fileURLToPath(new URL("../../docs/images/notebook.png", import.meta.url)) });
} finally {
  await jupyter.stop();
}
