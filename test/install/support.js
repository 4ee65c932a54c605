import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { scratch, venv, which } from "../support/tools.js";

/** Runs a program to its end, whatever its exit code. */
export function run([program, ...args], options = {}) {
  return new Promise((resolve) => {
    execFile(program, args, { maxBuffer: 2 ** 26, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    ).stdin.end();
  });
}

/** Runs a program that must succeed, and gives what it printed. */
export async function output(command, options) {
  const { code, stdout, stderr } = await run(command, options);
  expect(code, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The environment of someone with a new home folder, and with nothing on PATH but these programs. */
export function newcomer(programs = {}) {
  const home = realpathSync(scratch("gyst Hélène-"));
  const bin = join(home, "bin");
  mkdirSync(bin);
  for (const [name, path] of Object.entries(programs)) symlinkSync(path, join(bin, name));
  const inherited = Object.entries(process.env).filter(([key]) => !/^(GYST_|JUPYTER|XDG_|CC$|FC$|INIT_CWD)/.test(key));
  // HOME itself stays, since npm and pip have their settings there.
  const folders = { XDG_DATA_HOME: join(home, "data"), JUPYTER_CONFIG_DIR: join(home, "config") };
  return { home, env: { ...Object.fromEntries(inherited), ...folders, PATH: bin } };
}

export const NODE_ONLY = { node: process.execPath, npm: which("npm"), sh: which("sh") };

/** A Python that has no packages. */
export function barePython() {
  const folder = scratch();
  execFileSync(venv("python"), ["-m", "venv", "--without-pip", folder]);
  return join(folder, "bin");
}

/** Starts a command that runs JupyterLab, and stops it when the test ends. `get` sends the token; `url` is bare. */
export async function startLab([program, ...args], options) {
  const lab = spawn(program, [...args, "--no-browser", "--port=0"], { ...options, stdio: ["ignore", "pipe", "pipe"] });
  const closed = once(lab, "close");
  onTestFinished(() => (lab.kill(), closed));
  let log = "";
  for (const stream of [lab.stdout, lab.stderr]) stream.on("data", (text) => (log += text));
  const address = /(http:\/\/127\.0\.0\.1:\d+)\S*token=(\w+)/;
  await vi.waitUntil(() => address.test(log) || lab.exitCode !== null, { timeout: 600_000 });
  expect(log).toMatch(address);
  const [, url, token] = address.exec(log);
  const get = (path) => fetch(url + path, { headers: { authorization: `token ${token}` } });
  await vi.waitFor(() => get("/api"), { timeout: 60_000 });
  return { url, token, get, log: () => log };
}

/** The server wants its token, offers the GYST kernel first, and serves the extension. */
export async function expectGystLab({ url, get }) {
  expect((await fetch(`${url}/api/contents`)).status).toBe(403);
  const specs = await (await get("/api/kernelspecs")).json();
  expect(specs.default).toBe("gyst");
  const page = await (await get("/lab")).text();
  const config = JSON.parse(/id="jupyter-config-data"[^>]*>([^]*?)<\/script>/.exec(page)[1]);
  const extension = config.federated_extensions.find(({ name }) => name === "gyst-labextension");
  expect((await get(`/lab/extensions/gyst-labextension/${extension.load}`)).status).toBe(200);
  return specs.kernelspecs.gyst.spec;
}
