// Two people in one notebook, with jupyter-collaboration.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { Notebook, payloadOf } from "../browser/support/notebook.js";
import { arrive, INPUTS, soon, STANDS } from "../browser/support/suite.js";
import { venv } from "../support/tools.js";
import { inHost } from "./support.js";

const COLLABORATION = "jupyter-collaboration==5.0.4";

/** A notebook that was saved with its outputs, by someone whom this Jupyter does not trust. */
async function untrusted({ folder, env }, name) {
  const options = { cwd: folder, env: { ...env, PYTHONPATH: "" } };
  await promisify(execFile)(venv("jupyter-execute"), ["--inplace", name], options);
  return JSON.parse(readFileSync(join(folder, name), "utf8"));
}

/** The same notebook, in another person's browser. */
async function alsoOpen(jupyter, { path }) {
  const page = await jupyter.visit("lab/workspaces/other?reset");
  await page.evaluate((path) => window.jupyterapp.commands.execute("docmanager:open", { path }).then(() => {}), path);
  return Notebook.in(page);
}

/** The cell has no output for a moment in each run. */
const entered = async (notebook) => payloadOf((await notebook.cells())[0]) && notebook.rows(0, INPUTS).catch(() => []);

async function bothShow(notebooks, rows) {
  for (const notebook of notebooks) {
    await soon(() => entered(notebook)).toEqual(rows);
    expect(await notebook.cells()).toMatchObject([{ cell_type: "code", outputs: [{}] }]);
  }
}

function twoPeople(host) {
  test("two people edit an untrusted notebook once it is run, and neither loses a key", async () => {
    const { jupyter } = host;
    const first = await jupyter.open(await jupyter.visit(), await untrusted(jupyter, jupyter.write([STANDS])));
    const second = await alsoOpen(jupyter, first);
    const [mine, theirs] = [first.grid(0), second.grid(0)];
    for (const grid of [mine, theirs]) await soon(() => grid.notices.textContent()).toContain("not trusted");
    await first.runAll();
    for (const grid of [mine, theirs]) await soon(() => grid.notices.textContent()).toBe("");

    // As notebook commands, these letters would delete the cell or make it Markdown.
    let typed = "Mud";
    await theirs.goTo(2);
    await theirs.type(typed);
    await mine.goTo(1);
    await mine.type("Bench\n");
    for (let i = 0; i < 30; i++) {
      await theirs.type("ddm"[i % 3]);
      typed += "ddm"[i % 3];
      await theirs.page.waitForTimeout(20);
    }
    await theirs.type("\n");
    await bothShow(
      [first, second],
      [
        ["Bench", 55, 10, 600],
        [typed, 75, 10, 600],
      ],
    );
    expect([await mine.hasFocus(), await theirs.hasFocus()]).toEqual([true, true]);

    // A value that is being typed stays with its stand when the other person adds one above it.
    await theirs.goTo(2, 1);
    await theirs.type("6");
    await first.setSource(0, (await first.source()).replace("  Bench", "  Hollow | 60 | 12 | 500\n  Bench"));
    await first.runAll();
    await soon(() => entered(second)).toHaveLength(3);
    await theirs.type("5\n");
    const rows = [
      ["Hollow", 60, 12, 500],
      ["Bench", 55, 10, 600],
      [typed, 65, 10, 600],
    ];
    await bothShow([first, second], rows);

    // Edits that are made while the other person's are running wait their turn.
    await mine.goTo(1, 1);
    await theirs.goTo(3, 2);
    await mine.type("61\t13\t");
    await theirs.page.locator(".gyst-mod-busy").waitFor();
    await Promise.all([mine.type("510\n"), theirs.type("11\t590\n")]);
    await bothShow([first, second], [["Hollow", 61, 13, 510], rows[1], [typed, 65, 11, 590]]);

    await theirs.button("Initialize").click();
    await arrive(second, 1);
    await soon(() => first.source(1)).toContain(".initialize()");
  }, 240_000);
}

inHost("jupyter-collaboration", { requirements: [COLLABORATION] }, twoPeople);

inHost(
  "jupyter-collaboration, with cells run by the server",
  {
    requirements: [COLLABORATION, "jupyter-server-nbmodel==0.2.9"],
    config: { YDocExtension: { server_side_execution: true } },
  },
  twoPeople,
);
