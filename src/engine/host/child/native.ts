// A library for this system, through koffi.
import process from "node:process";
import koffi, { type LibraryHandle } from "koffi";
import { ENTRIES, type EntryPoint } from "../../../shared/types.js";
import { WORK_BYTES } from "../buffers.js";
import type { Library } from "../library.js";

/** The names that C and Fortran compilers give an entry point. */
export function symbolsFor(entryPoint: EntryPoint): string[] {
  const titled = entryPoint.replace(/(^|_)[a-z]/g, (start) => start.toUpperCase());
  return ["", "_", "__", "@8", "@4", "@16"].flatMap((suffix) =>
    ["", "_"].flatMap((prefix) => [entryPoint, entryPoint.toUpperCase(), titled].map((name) => prefix + name + suffix)),
  );
}

type Entry = (data: bigint, work: bigint, dataLength: number, workLength: number) => number;

function findEntry(handle: LibraryHandle, entryPoint: EntryPoint): Entry | undefined {
  for (const symbol of symbolsFor(entryPoint)) {
    try {
      // Fortran expects the lengths of its two strings. C never looks at the extra arguments.
      return handle.func(symbol, "int", ["void *", "void *", "size_t", "size_t"]);
    } catch {
      // Not under this name.
    }
  }
  return undefined;
}

/** Node leaves C's streams unbuffered, but a Windows DLL has a C runtime, and buffers, of its own. */
function windowsFlush(): () => void {
  const flushes = ["msvcrt.dll", "ucrtbase.dll"].flatMap((runtime) => {
    try {
      return [koffi.load(runtime).func("int fflush(void *)")];
    } catch {
      return [];
    }
  });
  return () => flushes.forEach((flush) => flush(null));
}

/** The count is read where it lies, since a second call through koffi would cost a tenth of a model's step. */
function remarksOf(handle: LibraryHandle): (() => string) | undefined {
  try {
    const text = handle.func("const char *gyst_remarks()");
    const count = new Int32Array(koffi.view(handle.symbol("gyst_remark_count"), 4));
    return () => (count[0] === 0 ? "" : (text() ?? ""));
  } catch {
    return undefined;
  }
}

export function openNative(path: string): Library {
  const handle = koffi.load(path);
  const entries = new Map(ENTRIES.map(({ name }) => [name, findEntry(handle, name)]));
  return {
    entryPoints: [...entries.keys()].filter((name) => entries.get(name)),
    remarks: remarksOf(handle),
    flush: process.platform === "win32" ? windowsFlush() : undefined,
    bind(entryPoint, buffers) {
      const entry = entries.get(entryPoint)!;
      const work = koffi.address(buffers.work);
      let size = 0;
      let data = 0n;
      return () => {
        if (size !== buffers.size) [size, data] = [buffers.size, koffi.address(buffers.data)];
        return entry(data, work, size, WORK_BYTES);
      };
    },
  };
}
