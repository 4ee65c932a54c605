// What a model process needs from the operating system.
import process from "node:process";
import { Worker } from "node:worker_threads";
import koffi from "koffi";
import { MARKER } from "../protocol.js";

const MARKER_BYTES = MARKER.length * 4;

function mapOnWindows(path: string): bigint {
  const kernel = koffi.load("kernel32.dll");
  const [READ_WRITE, SHARE_ALL, OPEN_EXISTING, PAGE_READWRITE, MAP_WRITE] = [0xc0000000, 7, 3, 4, 2];
  const open = kernel.func("void *CreateFileW(str16, uint32, uint32, void *, uint32, uint32, void *)");
  const map = kernel.func("void *CreateFileMappingW(void *, void *, uint32, uint32, uint32, void *)");
  const view = kernel.func("void *MapViewOfFile(void *, uint32, uint32, uint32, size_t)");
  const file = open(path, READ_WRITE, SHARE_ALL, null, OPEN_EXISTING, 0, null);
  return view(map(file, null, PAGE_READWRITE, 0, 0, null), MAP_WRITE, 0, 0, 0);
}

function mapOnPosix(descriptor: number): bigint {
  const [READ_WRITE, SHARED] = [3, 1];
  const mmap = koffi.load(null).func("void *mmap(void *, size_t, int, int, int, long)");
  return mmap(null, MARKER_BYTES, READ_WRITE, SHARED, descriptor, 0);
}

/** The marker file as memory. Noting each call there costs no system call, and the note survives a crash. */
export function mapMarker(path: string, descriptor: number): Int32Array {
  const address = process.platform === "win32" ? mapOnWindows(path) : mapOnPosix(descriptor);
  const failed = !address || BigInt.asIntN(64, address) === -1n;
  return failed ? new Int32Array(MARKER.length) : new Int32Array(koffi.view(address, MARKER_BYTES));
}

/** Kills this process when its parent has gone. It runs on a thread, since the model may never return. */
export function watchParent(parent: number): void {
  const watch = `setInterval(() => process.ppid === ${parent} || process.kill(process.pid, "SIGKILL"), 500)`;
  new Worker(watch, { eval: true, stdout: true, stderr: true }).unref();
}

/** Makes sure that this process ends with its parent, even one that is killed outright. */
export function dieWithParent(parent: number): void {
  // On Windows, Node puts its children in a job that ends with it.
  if (process.platform === "win32") return;
  if (process.platform !== "linux") return watchParent(parent);
  const [PR_SET_PDEATHSIG, SIGKILL] = [1, 9];
  koffi.load(null).func("int prctl(int, unsigned long)")(PR_SET_PDEATHSIG, SIGKILL);
  if (process.ppid !== parent) process.exit(1);
}
