import type { EntryPoint } from "../../shared/types.js";
import type { Buffers } from "./buffers.js";

/**
 * A model's code, however it is reached: through koffi, through the 32-bit bridge, or as TypeScript functions.
 * Opening one throws an `Error` whose message says why it cannot be loaded.
 */
export interface Library {
  readonly entryPoints: EntryPoint[];
  /**
   * A function that makes one call and gives its return code. The input is the first `buffers.used` bytes of
   * `buffers.data`; the output, with its NUL, replaces it; `buffers.work` goes in and comes back. `buffers.data` is
   * replaced when an input outgrows it. The function may throw an `OutputFault`.
   */
  bind(entryPoint: EntryPoint, buffers: Buffers): () => number;
  /** The last call's remarks, one a line. Usually there are none. */
  remarks?(): string;
  /** Sets a parameter, and gives the value that it had; nothing for a name that is not known. NaN is no value. */
  exchange?(name: string, value: number): number | undefined;
  /** Sends on what the model printed, if that is buffered. */
  flush?(): void;
}
