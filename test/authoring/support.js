import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { GYST, ROOT, scratch } from "../support/tools.js";

/** A copy of a test library's folder, on a path with a space and an accent. */
export function copyLibrary(name) {
  const folder = join(scratch("gyst forêt-"), name);
  cpSync(join(ROOT, "test", "authoring", "libraries", name), folder, { recursive: true });
  return folder;
}

export function gyst(cwd, args, env = {}) {
  return spawnSync(process.execPath, [GYST, ...args], { cwd, encoding: "utf8", env: { ...process.env, ...env } });
}
