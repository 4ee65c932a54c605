// A real Jupyter server and a real browser. There is no test runner here, since the benchmark uses it too.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium, firefox } from "playwright-core";
import { findBrowser, findFirefox } from "../../../scripts/steps/browser.mjs";
import { Notebook, notebookOf } from "./notebook.js";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
export const PYTHON = join(
  ROOT,
  ".venv",
  ...(process.platform === "win32" ? ["Scripts", "python.exe"] : ["bin", "python"]),
);

/** Long enough for a machine that is busy with other work. */
export const PATIENCE = 60_000;

const QUIET = {
  "@jupyterlab/apputils-extension:notification": { fetchNews: "false", checkForUpdates: false },
  "@jupyterlab/docmanager-extension:plugin": { autosave: false, renameUntitledFileOnSave: false },
};

export class Jupyter {
  /** Errors that were thrown in any page by the extension's code. */
  errors = [];
  #home = mkdtempSync(join(tmpdir(), "gyst-browser-"));
  #token = randomBytes(24).toString("hex");
  #log = "";
  #count = 0;
  #permissions;
  /** Where notebooks are kept. */
  folder = join(this.#home, "work é");
  /** For any Jupyter command: nothing of the user's own is read or written. */
  env = {
    ...process.env,
    JUPYTER_CONFIG_DIR: join(this.#home, "config"),
    JUPYTER_DATA_DIR: join(this.#home, "data"),
    JUPYTER_RUNTIME_DIR: join(this.#home, "runtime"),
    JUPYTERLAB_SETTINGS_DIR: join(this.#home, "settings"),
    JUPYTERLAB_WORKSPACES_DIR: join(this.#home, "workspaces"),
    JUPYTER_TOKEN: this.#token,
  };

  /** One server gives both JupyterLab and Notebook 7. */
  async start(browser = "chromium") {
    mkdirSync(this.folder);
    for (const [plugin, settings] of Object.entries(QUIET)) this.writeSettings(plugin, settings);
    const options = [
      "--no-browser",
      "--allow-root",
      "--ServerApp.ip=127.0.0.1",
      "--ServerApp.port=0",
      "--LabApp.expose_app_in_browser=True",
      "--LabApp.news_url=",
      "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
      "--LabApp.extension_manager=readonly",
      "--JupyterNotebookApp.expose_app_in_browser=True",
    ];
    this.server = spawn(PYTHON, ["-m", "jupyterlab", ...options], {
      cwd: this.folder,
      env: this.env,
      stdio: ["ignore", "ignore", "pipe"],
    });
    this.server.stderr.on("data", (text) => (this.#log += text));
    this.browser = await (browser === "firefox"
      ? firefox.launch({ channel: "moz-firefox", executablePath: findFirefox() })
      : chromium.launch({ executablePath: findBrowser() }));
    // Firefox has no such permissions.
    this.#permissions = browser === "firefox" ? [] : ["clipboard-read", "clipboard-write"];
    for (const end = Date.now() + 2 * PATIENCE; !(await this.#isUp()); await pause(100)) {
      if (this.server.exitCode !== null || Date.now() > end) throw new Error(`Jupyter did not start.\n${this.#log}`);
    }
    return this;
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      const ended = once(this.server, "exit");
      // A server that is told to stop while a kernel is starting can hang.
      const timer = setTimeout(() => this.server.kill("SIGKILL"), 10_000);
      await this.fetch("api/shutdown", "POST").catch(() => this.server.kill());
      await ended;
      clearTimeout(timer);
    }
    rmSync(this.#home, { recursive: true, force: true, maxRetries: 5 });
  }

  fetch(path, method) {
    return fetch(this.url + path, { method, headers: { authorization: `token ${this.#token}` } });
  }

  /** For pages that are loaded from now on. */
  writeSettings(plugin, settings) {
    const file = join(this.env.JUPYTERLAB_SETTINGS_DIR, `${plugin.replace(":", "/")}.jupyterlab-settings`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify(settings));
  }

  /** Writes a notebook, or one with these sources as its cells, and gives its name. */
  write(content, name = `test-${++this.#count}.ipynb`) {
    writeFileSync(join(this.folder, name), JSON.stringify(Array.isArray(content) ? notebookOf(content) : content));
    return name;
  }

  /** A new browser window on JupyterLab, or on another of the server's pages. */
  async visit(path = "lab?reset", options = {}) {
    const context = await this.browser.newContext({
      viewport: { width: 1280, height: 900 },
      locale: "en-US",
      permissions: this.#permissions,
      ...options,
    });
    context.setDefaultTimeout(PATIENCE);
    await context.request.get(`${this.url}lab?token=${this.#token}`);
    const page = await context.newPage();
    page.on("dialog", (dialog) => dialog.accept());
    page.on("pageerror", (error) => error.stack?.includes("gyst-labextension") && this.errors.push(error.stack));
    // Lumino catches what its message and signal handlers throw, and logs it.
    page.on("console", async (message) => {
      if (message.type() !== "error" || message.args().length === 0) return;
      const stack = await message
        .args()[0]
        .evaluate((error) => error?.stack)
        .catch(() => undefined);
      if (stack?.includes("gyst-labextension")) this.errors.push(stack);
    });
    await page.goto(this.url + path);
    await loaded(page);
    return page;
  }

  /** Opens a new notebook in JupyterLab, and waits for its kernel. */
  async open(page, content) {
    const path = this.write(content);
    await page.evaluate((path) => window.jupyterapp.commands.execute("docmanager:open", { path }).then(() => {}), path);
    return Notebook.in(page);
  }

  async #isUp() {
    const folder = this.env.JUPYTER_RUNTIME_DIR;
    const file = existsSync(folder) && readdirSync(folder).find((name) => /^jpserver-.*\.json$/.test(name));
    try {
      this.url = `http://127.0.0.1:${JSON.parse(readFileSync(join(folder, file), "utf8")).port}/`;
      return (await this.fetch("api/status")).ok;
    } catch {
      return false;
    }
  }
}

export async function loaded(page) {
  await page.waitForFunction(() => window.jupyterapp);
  await page.evaluate(() => window.jupyterapp.restored.then(() => {}));
  await page.locator("#jupyterlab-splash").waitFor({ state: "detached" });
}
