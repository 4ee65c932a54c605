// A notebook in a page, and its grids, as a user works them.
export const MIME = "application/vnd.gyst.session.v1+json";

export const notebookOf = (sources) => ({
  nbformat: 4,
  nbformat_minor: 5,
  metadata: { kernelspec: { name: "gyst", display_name: "GYST", language: "typescript" } },
  cells: sources.map((source, i) => ({
    id: `cell-${i}`,
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  })),
});

/** The session that a stored cell shows. */
export const payloadOf = (cell) => cell.outputs?.findLast(({ data }) => data?.[MIME])?.data[MIME];

export class Notebook {
  /** The notebook that is in front, once its kernel is ready. */
  static async in(page) {
    await page.waitForFunction(() => {
      const panel = window.jupyterapp.shell.currentWidget;
      const kernel = panel?.sessionContext?.session?.kernel;
      return panel?.isRevealed && kernel?.status === "idle" && kernel.connectionStatus === "connected";
    });
    const notebook = new Notebook();
    notebook.page = page;
    notebook.panel = await page.evaluateHandle(() => window.jupyterapp.shell.currentWidget);
    notebook.path = await notebook.panel.evaluate((panel) => panel.context.path);
    notebook.root = page.locator(`[id="${await notebook.panel.evaluate((panel) => panel.id)}"]`);
    return notebook;
  }

  command(id, args) {
    return this.page.evaluate(([id, args]) => window.jupyterapp.commands.execute(id, args).then(() => {}), [id, args]);
  }

  async runAll() {
    await this.command("notebook:run-all-cells");
    await this.idle();
    return this;
  }

  /** Waits until no cell is running and no grid has edits to write. */
  async idle() {
    const isIdle = (panel) =>
      !document.querySelector(".gyst-mod-busy") &&
      [...panel.model.cells].every((cell) => cell.executionState !== "running");
    await this.page.waitForFunction(isIdle, this.panel);
  }

  async restart() {
    await this.panel.evaluate((panel) => panel.sessionContext.restartKernel());
    await this.page.waitForFunction((panel) => panel.sessionContext.session.kernel.status === "idle", this.panel);
  }

  async cells() {
    await this.idle();
    return this.panel.evaluate((panel) => panel.model.toJSON().cells);
  }

  async sources() {
    return (await this.cells()).map(({ source }) => source);
  }

  async source(index = 0) {
    return (await this.sources())[index];
  }

  setSource(index, source) {
    return this.panel.evaluate(
      (panel, [i, text]) => panel.model.cells.get(i).sharedModel.setSource(text),
      [index, source],
    );
  }

  /** Some columns of the rows that a cell's output holds for a view. */
  async rows(index, keys, view) {
    const payload = payloadOf((await this.cells())[index]);
    const { rows, columns } = payload.views.find(({ name }) => name === (view ?? payload.active));
    return rows.map((row) => keys.map((key) => row[columns.findIndex((column) => column.key === key)] ?? null));
  }

  cell(index) {
    return this.root.locator(`.jp-Cell[data-windowed-list-index="${index}"]`);
  }

  grid(index = 0) {
    return new Grid(this.cell(index).locator(".gyst-Session"));
  }

  get dialog() {
    return this.page.locator(".jp-Dialog");
  }

  async close() {
    await this.panel.evaluate(async (panel) => {
      await panel.sessionContext.shutdown();
      panel.dispose();
    });
  }
}

export class Grid {
  constructor(root) {
    this.root = root;
    this.page = root.page();
    this.pane = root.locator(".gyst-mod-current");
    this.entry = this.pane.locator(".gyst-Entry");
    this.viewport = this.pane.locator(".lm-DataGrid-viewport");
    this.notices = root.locator(".gyst-Notices");
  }

  button(name) {
    return this.root.getByRole("button", { name, exact: true });
  }

  tab(name) {
    return this.root.getByRole("tab", { name, exact: true });
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key.replace("Ctrl", "ControlOrMeta"));
  }

  /** Types as fast as the browser takes keys. A tab is Tab, and a line break is Enter. */
  async type(text) {
    for (const letter of text) {
      if (letter === "\t") await this.page.keyboard.press("Tab");
      else await this.page.keyboard.type(letter);
    }
  }

  /** By the keyboard. Lines count from 1. A column is given by its place from 0, or by the start of its label. */
  async goTo(row, column = 0) {
    await this.entry.focus();
    const across = typeof column === "number" ? column : 0;
    await this.press("Ctrl+Home", ...Array(row - 1).fill("ArrowDown"), ...Array(across).fill("ArrowRight"));
    if (typeof column === "string") await this.goRightTo(column);
  }

  async goRightTo(label) {
    for (let last, now; !(now = await this.spoken()).startsWith(label); last = now) {
      if (now === last) throw new Error(`The grid shows no column ${label}.`);
      await this.press("ArrowRight");
    }
  }

  /** The labels of the columns that are wholly in sight before the grid has to scroll. */
  async labelsInSight() {
    await this.goTo(1);
    const labels = [];
    for (let edge; ; await this.press("ArrowRight")) {
      const { x, width } = await this.cursorBox();
      if (edge !== undefined && Math.abs(x - edge) > 1) return labels;
      labels.push((await this.spoken()).split(", row ")[0]);
      edge = x + width;
    }
  }

  /** The line under the grid. */
  status() {
    return this.root.locator(".gyst-StatusBar").innerText();
  }

  /** What a screen reader is told of the cursor's cell. */
  spoken() {
    return this.pane.locator(".gyst-Announcer").textContent();
  }

  /** What the words beside the tabs say that a click acts on. */
  summary() {
    return this.root.locator(".gyst-Summary").textContent();
  }

  cursorBox() {
    return this.pane.locator(".gyst-Cursor").boundingBox();
  }

  /** Where a cell is on the page. It moves the cursor there to find out. */
  async locate(row, column) {
    await this.goTo(row, column);
    await this.root.scrollIntoViewIfNeeded();
    const box = await this.cursorBox();
    const { x: left, y: top } = await this.viewport.boundingBox();
    return {
      ...box,
      middle: [box.x + box.width / 2, box.y + box.height / 2],
      number: [left + 15, box.y + box.height / 2],
      header: [box.x + box.width / 2, top + 10],
    };
  }

  hasFocus() {
    return this.entry.evaluate((entry) => entry === document.activeElement);
  }

  /** Chooses from the toolbar's menu, or from a menu that is open. */
  async choose(label) {
    if ((await this.page.locator(".lm-Menu").count()) === 0) await this.button("Menu").click();
    await this.page.locator(".lm-Menu-itemLabel").getByText(label, { exact: true }).click();
  }

  async paste(text) {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.press("Ctrl+v");
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText().then((text) => text.replaceAll("\r", "")));
  }

  /** The canvas's red, green and blue at a point of the page. */
  colorAt(x, y) {
    const read = (canvas, [x, y]) => {
      const { left, top, width } = canvas.getBoundingClientRect();
      const scale = canvas.width / width;
      return [...canvas.getContext("2d").getImageData((x - left) * scale, (y - top) * scale, 1, 1).data].slice(0, 3);
    };
    return this.viewport.locator("canvas").first().evaluate(read, [x, y]);
  }
}
