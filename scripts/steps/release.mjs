// All that the tarball and the wheels hold.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { buildBridge } from "./bridge.mjs";
import { buildCode, buildExtension } from "./build.mjs";
import { prebuildModels, TARGETS } from "./prebuild.mjs";
import { ROOT } from "./project.mjs";

const LOCK = join(ROOT, ".cache", "release.pid");

/** Takes the lock if it is free. One that a killed build left behind is freed for the next try. */
function takeLock() {
  mkdirSync(join(ROOT, ".cache"), { recursive: true });
  try {
    writeFileSync(LOCK, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EEXIST") throw error;
  }
  try {
    process.kill(Number(readFileSync(LOCK, "utf8")), 0);
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code === "ESRCH") rmSync(LOCK, { force: true });
  }
  return false;
}

/**
 * Builds what has changed. The tests make the tarball and the wheels side by side, so the second build waits for the
 * first, and then has nothing to do.
 * @param {Iterable<string>} systems
 */
export async function buildRelease(systems) {
  if (!takeLock()) {
    console.error(`Waiting for another build. If there is none, delete ${LOCK}`);
    while (!takeLock()) await pause(500);
  }
  try {
    buildCode();
    buildExtension();
    for (const system of systems) await prebuildModels(system, { portable: system in TARGETS });
    await buildBridge();
  } finally {
    rmSync(LOCK, { force: true });
  }
}
