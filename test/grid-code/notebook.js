// A notebook without a browser: cells run in a real kernel, and are edited over its comm as a grid would edit them.
import { startKernel } from "../support/kernel.js";

export const SESSION_MIME = "application/vnd.gyst.session.v1+json";

/** A model simple enough to predict in one's head: Volume is Site times Age, and a row with no Age is refused. */
const TOY = `const toy = defineModel({
  name: "toy",
  dsc: "[stand]\\nStand, char\\nSite^Index^(ft), float, 1\\nAge, int, , p\\nVolume, float, 2, p\\n" +
    "[tree]\\nPlot, char\\nDBH^(in), float, 1, p\\nCount, int",
  err: "1 Age is missing",
  columns: { stand: { siteIndex: { min: 0, max: 500, aliases: ["SI"] } } },
  stand_ini: (row) => (row.age === null ? 1 : { ...row, volume: (row.siteIndex ?? 0) * row.age }),
  stand_grow: (row) => ({ ...row, age: row.age + 1, volume: (row.siteIndex ?? 0) * (row.age + 1) }),
  stand_to_tree: (row) => [1, 2].map((dbh) => ({ plot: row.stand, dbh, count: 10 })),
  tree_ini: (trees) => (trees.some((tree) => tree.dbh === null) ? 1 : trees.map((tree) => ({ ...tree, count: 5 }))),
  tree_grow: (trees) => trees.map((tree) => ({ ...tree, dbh: tree.dbh + 1 })),
  tree_to_stand: (trees) => ({ stand: trees[0].plot, volume: trees.length }),
})`;

class Cell {
  constructor(kernel, id) {
    Object.assign(this, { kernel, id });
  }

  async run(source = this.source) {
    this.source = source;
    this.kernel.received.length = 0;
    this.result = await this.kernel.execute(source, { metadata: { cellId: this.id } });
    this.payload = (this.result.data ?? this.result.displays.at(-1))?.[SESSION_MIME];
    return this;
  }

  /** The error that the last run ended with, if any. */
  get error() {
    return this.result.error?.evalue;
  }

  rows(view = this.payload.active) {
    return this.payload.views.find(({ name }) => name === view).rows;
  }

  ask(type, fields) {
    return this.kernel.ask({ type, key: this.payload.key, source: this.source, ...fields });
  }

  /** Sends edits, puts the new source in the cell and runs it. Gives the reply. */
  async edit(...edits) {
    const reply = await this.ask("edit", { edits: edits.map((edit) => ({ view: this.payload.active, ...edit })) });
    await this.run(reply.source);
    return reply;
  }

  type(row, column, value, view = this.payload.active) {
    return this.edit({ kind: "cells", view, cells: [{ row, column, value }] });
  }

  insert(row, count = 1) {
    return this.edit({ kind: "insert", row, count });
  }

  remove(from, to = from) {
    return this.edit({ kind: "remove", rows: [[from, to]] });
  }

  act(action, fields) {
    return this.ask("action", { view: this.payload.active, action, taken: [], ...fields });
  }
}

/** `cell(source)` adds a cell and runs it. The model `toy` is defined. */
export async function openNotebook(options) {
  const kernel = await startKernel(options);
  await kernel.run(TOY);
  let cells = 0;
  return { kernel, cell: (source) => new Cell(kernel, `cell-${++cells}`).run(source) };
}

/** Lines of code. A backtick is written ´ in them, so that tests can show table literals as they look. */
export const code = (...lines) => lines.join("\n").replaceAll("´", "`");
