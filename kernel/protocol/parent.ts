import process from "node:process";

const POLL_MS = 500;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Jupyter starts a kernel in a process session of its own, so nothing else ends it when the server is killed. */
export function watchParent(onGone: () => void): void {
  const named = Number(process.env.JPY_PARENT_PID);
  if (!(named > 1)) return;
  const windows = process.platform === "win32";
  // On Windows the variable holds a handle. Elsewhere a wrapper script may stand between the server and us.
  const server = windows ? process.ppid : named;
  const isOurParent = !windows && process.ppid === server;
  const timer = setInterval(() => {
    if (isOurParent ? process.ppid === server : isAlive(server)) return;
    clearInterval(timer);
    onGone();
  }, POLL_MS).unref();
}
