import { createRequire } from "node:module";
import process from "node:process";
import type Koffi from "koffi";

const POLL_MS = 500;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** The process that a Windows handle stands for, or 0 if we did not inherit such a handle. */
function processOf(handle: number): number {
  try {
    const koffi = createRequire(import.meta.url)("koffi") as typeof Koffi;
    return koffi.load("kernel32.dll").func("uint32 __stdcall GetProcessId(intptr_t)")(handle) as number;
  } catch {
    // If koffi does not load, the first model says so where the user can see it.
    return 0;
  }
}

/** A test of whether the server is still there, given what it put in JPY_PARENT_PID. */
function serverTest(named: number): () => boolean {
  const parent = process.ppid;
  if (process.platform === "win32") {
    // There the variable holds a handle, and Python may stand between the server and us. Jupyter kills a kernel by
    // killing the process that it started, so the end of either one is ours too.
    const watched = [parent, processOf(named)].filter(Boolean);
    return () => watched.every(isAlive);
  }
  // Elsewhere Jupyter kills the whole process group, so a wrapper script needs no watching.
  return parent === named ? () => process.ppid === named : () => isAlive(named);
}

/** Jupyter starts a kernel in a process session of its own, so nothing else ends it when the server is killed. */
export function watchParent(onGone: () => void): void {
  const named = Number(process.env.JPY_PARENT_PID);
  if (!(named > 1)) return;
  const serverIsThere = serverTest(named);
  const timer = setInterval(() => {
    if (serverIsThere()) return;
    clearInterval(timer);
    onGone();
  }, POLL_MS).unref();
}
