// The two temporary files of a model process: its private copy of the library, and the marker that it writes in.
import { closeSync, mkdtempSync, openSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import process from "node:process";
import { messageOf } from "../../shared/text.js";
import { binaryKind, isOriginalDll } from "./binary.js";
import { MARKER, type LibraryFile } from "./protocol.js";
import { isRunning } from "./running.js";

const PREFIX = "gyst-model-";
const DAY_MILLISECONDS = 86_400_000;

/** The first descriptor after a model process's standard streams and its two pipes. */
const FIRST_INHERITED = 5;

const REASONS: Record<string, string> = {
  ENOSPC: "is full. Make room there",
  EDQUOT: "is full. Make room there",
  EFBIG: "does not allow a file as large as the model. Raise the limit on file sizes",
  ENOENT: "does not exist. Make it",
  EACCES: "may not be written to. Check its permissions",
  EPERM: "may not be written to. Check its permissions",
  EROFS: "is read-only. Make it writable",
};

const inProc = (descriptor: number): string => `/proc/self/fd/${descriptor}`;

export class ProcessFiles {
  /** The paths by which the model process opens them. */
  copy = "";
  markerFile = "";
  /** The marker, open in this process. */
  marker = -1;
  /** Descriptors that the model process must be given, in this order, after its pipes. */
  inherited: number[] = [];
  private readonly descriptors: number[] = [];
  private folder?: string;

  constructor(library: LibraryFile) {
    try {
      // Wine cannot load a file that has no name.
      const mayBeNameless = process.platform === "linux" && !isOriginalDll(binaryKind(library.bytes));
      if (!(mayBeNameless && this.openNameless(library))) this.open(library);
      writeFileSync(this.descriptors[0], library.bytes);
      writeFileSync(this.marker, new Int32Array(MARKER.length));
      // Windows does not load a library that is open for writing.
      if (this.inherited.length === 0) closeSync(this.descriptors.shift()!);
    } catch (error) {
      this.dispose();
      const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
      throw new Error(
        `the temporary folder ${tmpdir()} ${reason ?? `cannot be used (${messageOf(error)}). Fix that`}, ` +
          "or name another folder in the environment variable TMPDIR (TEMP on Windows)",
      );
    }
  }

  /** Call it once the library is loaded, so that a crash leaves nothing. Windows allows that only at the end. */
  loaded(): void {
    if (process.platform !== "win32") this.removeFolder();
  }

  dispose(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
    this.removeFolder();
  }

  private open({ path }: LibraryFile): void {
    this.folder = mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`));
    [this.copy, this.markerFile] = [join(this.folder, basename(path)), join(this.folder, "marker")];
    for (const file of [this.copy, this.markerFile]) this.descriptors.push(openSync(file, "wx+", 0o700));
    this.marker = this.descriptors[1];
  }

  /** Files with no name go away however the processes end. Not every Linux can open such a file again. */
  private openNameless(library: LibraryFile): boolean {
    this.open(library);
    this.removeFolder();
    try {
      closeSync(openSync(inProc(this.marker), "r+"));
    } catch {
      this.dispose();
      return false;
    }
    this.inherited = [...this.descriptors];
    [this.copy, this.markerFile] = [inProc(FIRST_INHERITED), inProc(FIRST_INHERITED + 1)];
    return true;
  }

  private removeFolder(): void {
    try {
      if (this.folder) rmSync(this.folder, { recursive: true, force: true });
      this.folder = undefined;
    } catch {
      // A later sweep removes it.
    }
  }
}

/** Removes the folders of processes that have ended: Windows cannot delete a loaded library, and a kill leaves no time. */
export function sweepFolders(): void {
  const attempt = (step: () => void): void => {
    try {
      step();
    } catch {
      // It is in use, or it is another user's.
    }
  };
  const sweep = (name: string): void => {
    const folder = join(tmpdir(), name);
    const owner = /^(\d+)-/.exec(name.slice(PREFIX.length))?.[1];
    const isLeft = (owner && !isRunning(Number(owner))) || Date.now() - statSync(folder).mtimeMs > DAY_MILLISECONDS;
    if (isLeft) rmSync(folder, { recursive: true });
  };
  attempt(() => {
    for (const name of readdirSync(tmpdir())) if (name.startsWith(PREFIX)) attempt(() => sweep(name));
  });
}
