// A library for this system, through koffi.
import process from "node:process";
import koffi, { type LibraryHandle } from "koffi";
import { ENTRIES, type EntryPoint } from "../../../shared/types.js";
import { WORK_BYTES, type Buffers } from "../buffers.js";
import type { Library } from "../library.js";

/** The names that C and Fortran compilers give a function. */
export function symbolsFor(plain: EntryPoint | "gyst_parameter"): string[] {
  const titled = plain.replace(/(^|_)[a-z]/g, (start) => start.toUpperCase());
  return ["", "_", "__", "@8", "@4", "@16"].flatMap((suffix) =>
    ["", "_"].flatMap((prefix) => [plain, plain.toUpperCase(), titled].map((name) => prefix + name + suffix)),
  );
}

type Entry = (data: bigint, work: bigint, dataLength: number, workLength: number) => number;
type Exchange = (name: string, value: Float64Array, nameLength: number) => number;

function findExport<Call>(handle: LibraryHandle, symbols: readonly string[], takes: string[]): Call | undefined {
  for (const symbol of symbols) {
    try {
      return handle.func(symbol, "int", takes) as Call;
    } catch {
      // Not under this name.
    }
  }
  return undefined;
}

/** Fortran expects the length of each string. C never looks at the extra arguments. */
function findEntry(handle: LibraryHandle, entryPoint: EntryPoint): Entry | undefined {
  return findExport(handle, symbolsFor(entryPoint), ["void *", "void *", "size_t", "size_t"]);
}

function exchangeOf(handle: LibraryHandle): Library["exchange"] {
  const exchange = findExport<Exchange>(handle, symbolsFor("gyst_parameter"), ["const char *", "void *", "size_t"]);
  if (!exchange) return undefined;
  const cell = new Float64Array(1);
  return (name, value) => {
    cell[0] = value;
    return exchange(name, cell, name.length) === 0 ? undefined : cell[0];
  };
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

/**
 * A function that only calls `call`. V8 goes straight to a native function from a place that has never called another,
 * and otherwise takes a long way round, so each entry point is given a source of its own.
 */
function straightTo<Call>(call: Call, entryPoint: EntryPoint, parameters = ""): Call {
  return new Function(entryPoint, `return (${parameters}) => ${entryPoint}(${parameters})`)(call) as Call;
}

/** Passing the arguments is most of the cost of a call through koffi, so a library may offer to keep them. */
function withoutArguments(handle: LibraryHandle, entryPoint: EntryPoint, buffers: Buffers): (() => number) | undefined {
  const found = findExport<() => number>(handle, [`gyst_call_${entryPoint}`], []);
  let strings: unknown;
  try {
    strings = found && handle.symbol(`gyst_strings_${entryPoint}`);
  } catch {
    // The entry point itself will do.
  }
  if (!found || !strings) return undefined;
  const call = straightTo(found, entryPoint);
  let size = 0;
  return () => {
    if (size !== buffers.size) {
      size = buffers.size;
      koffi.encode(strings, koffi.array("void *", 2), [koffi.address(buffers.data), koffi.address(buffers.work)]);
    }
    return call();
  };
}

function withArguments(entry: Entry, entryPoint: EntryPoint, buffers: Buffers): () => number {
  const call = straightTo(entry, entryPoint, "data, work, dataLength, workLength");
  const work = koffi.address(buffers.work);
  let size = 0;
  let data = 0n;
  return () => {
    if (size !== buffers.size) [size, data] = [buffers.size, koffi.address(buffers.data)];
    return call(data, work, size, WORK_BYTES);
  };
}

export function openNative(path: string): Library {
  const handle = koffi.load(path);
  const entries = new Map(ENTRIES.map(({ name }) => [name, findEntry(handle, name)]));
  return {
    entryPoints: [...entries.keys()].filter((name) => entries.get(name)),
    remarks: remarksOf(handle),
    exchange: exchangeOf(handle),
    flush: process.platform === "win32" ? windowsFlush() : undefined,
    bind: (entryPoint, buffers) =>
      withoutArguments(handle, entryPoint, buffers) ?? withArguments(entries.get(entryPoint)!, entryPoint, buffers),
  };
}
