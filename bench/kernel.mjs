// Our kernel beside ipykernel. One client, jupyter_client, launches and times both.
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { median, SCRATCH } from "./measure.mjs";

const ROUNDS = 7;
const CELLS = 200;

const PYTHON = process.platform === "win32" ? "../.venv/Scripts/python.exe" : "../.venv/bin/python";

/** @param {string} path */
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

/** @returns {Promise<import("./measure.mjs").Pair[]>} */
export async function measure() {
  // Without its bytecode cache, ipykernel would compile itself at every launch.
  delete process.env.PYTHONDONTWRITEBYTECODE;
  const args = [beside("kernel.py"), String(ROUNDS), String(CELLS)];
  /** @type {Record<"gyst" | "python3", Record<"launch" | "cell", number[]>>} */
  const times = JSON.parse(execFileSync(beside(PYTHON), args, { cwd: SCRATCH, encoding: "utf8", stdio: "pipe" }));
  /** @type {(work: string, kind: "launch" | "cell") => import("./measure.mjs").Pair} */
  const pair = (work, kind) => ({
    work,
    beside: "ipykernel",
    ours: median(times.gyst[kind]),
    theirs: median(times.python3[kind]),
    unit: "ms",
    target: 1,
  });
  return [pair("kernel launch to first result", "launch"), pair("a trivial cell", "cell")];
}
