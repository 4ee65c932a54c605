// The grid in real JupyterLab: an edit beside running the cell by hand, and the end of a million-row view.
import { median } from "./measure.mjs";

const ROUNDS = 15;
const ROWS = 1_000_000;

const PLANTED = `const planted = session("loblolly").enter(\`
  Stand | Site index | Age | Trees
  Ridge | 55         | 10  | 600
  Creek | 75         | 10  | 600
\`).initialize()`;
const ESTATE = `session("loblolly").enter(Array.from({ length: ${ROWS} }, (_, i) => ({ stand: "S" + (i + 1) })))`;

/**
 * The page's side, by a computed name: it is the browser tests' code, which the type checker here does not cover.
 * @param {string} name
 */
const support = (name) => import(new URL(`../test/browser/support/${name}.js`, import.meta.url).href);

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  const [{ Jupyter }, { timeToRedraw, countPagedRows }] = [await support("jupyter"), await support("meters")];
  const jupyter = new Jupyter();
  try {
    const page = await (await jupyter.start()).visit();
    const notebook = await (await jupyter.open(page, [PLANTED, "planted.grow({ to: { age: 25 } })"])).runAll();
    const grid = notebook.grid(0);
    const [edits, runs] = /** @type {number[][]} */ ([[], []]);
    for (let round = 0; round < ROUNDS; round++) {
      await grid.goTo(1, 1);
      await grid.type(String(60 + round));
      edits.push(await timeToRedraw(notebook, "Enter"));
      await grid.press("Escape");
      runs.push(await timeToRedraw(notebook, "Ctrl+Enter"));
    }

    const estate = await (await jupyter.open(page, [ESTATE])).runAll();
    const paged = await countPagedRows(estate);
    await estate.grid(0).goTo(1);
    await estate.grid(0).press("Ctrl+ArrowDown");
    await estate.grid(0).root.getByText(`row ${ROWS}: S${ROWS}`).waitFor({ state: "attached" });
    const loaded = (await estate.rows(0, [])).length + (await paged());
    return [
      {
        work: "A grid edit, from Enter to the redrawn result",
        beside: "running the cell by hand",
        ours: median(edits),
        theirs: median(runs),
        unit: "ms",
        target: 1.5,
      },
      {
        work: "Rows loaded to reach the end of a view",
        beside: "the whole view",
        ours: loaded,
        theirs: ROWS,
        unit: "rows",
        target: 0.01,
      },
    ];
  } finally {
    await jupyter.stop();
  }
}
