// Remakes the README's picture: npm run setup, then node test/browser/screenshot.js
import { fileURLToPath } from "node:url";
import { Jupyter } from "./support/jupyter.js";
import { Notebook } from "./support/notebook.js";

const CELLS = [
  'const planted = session("loblolly").enter([{ stand: "Creek", siteIndex: 75, age: 10, trees: 600 }])',
  `const scenarios = planted.grow({
  to: { age: 30 },
  every: 5,
  regimes: { Untreated: [], Thin: [{ age: 15, thinTo: [200, 300] }] },
})`,
];

const jupyter = new Jupyter();
try {
  await jupyter.start();
  const path = jupyter.write(CELLS, "plantation.ipynb");
  const page = await jupyter.visit(`lab/tree/${path}`, { viewport: { width: 1150, height: 1100 } });
  const notebook = await Notebook.in(page);
  await notebook.command("application:toggle-left-area");
  await notebook.runAll();
  await notebook.grid(1).locate(9, "Sawtimber");
  await notebook
    .cell(1)
    .screenshot({ path: fileURLToPath(new URL("../../docs/images/notebook.png", import.meta.url)) });
} finally {
  await jupyter.stop();
}
