import type { EntryPoint } from "../../shared/types.js";
import { Buffers } from "./buffers.js";
import type { Decoder } from "./codec/decode.js";
import type { Encoder } from "./codec/encode.js";
import { decimalsOf, type Layout } from "./codec/layout.js";
import type { ScaledLines } from "./codec/scaled-lines.js";
import type { Library } from "./library.js";
import { OutputColumns } from "./output-columns.js";
import { HeldParameters } from "./parameters.js";

/** How many of an entry point's first calls are followed by a check of all its memory. */
const WATCHED_CALLS = 3;

/** After those, the first calls of each batch are followed by a check of the memory near their string. */
const GLANCED_CALLS = 32;
const GLANCE_BYTES = 2 ** 17;

const MOST_SPARE_CELLS = 2 ** 22;

/** Makes single calls to one entry point, and keeps the buffers clean between them. */
export class Caller {
  /** Calls still to be followed by a glance. */
  glances = 0;
  private readonly invoke: () => number;

  constructor(
    library: Library,
    readonly entryPoint: EntryPoint,
    private readonly buffers: Buffers,
    private watched: number,
  ) {
    this.invoke = library.bind(entryPoint, buffers);
  }

  /** Puts lines `from` to `to` (exclusive) in the data buffer. */
  load(encoder: Encoder, lines: ScaledLines, from: number, to: number): void {
    const { buffers } = this;
    let length;
    while ((length = encoder.encode(lines, from, to, buffers.data, buffers.inputRoom)) < 0) buffers.enlarge();
    buffers.cutAt(length);
  }

  /** Calls the model on what the data buffer holds. After a code of 0, `collect` must follow. */
  call(): number {
    const code = this.invoke();
    this.buffers.checkGuards();
    if (code !== 0) this.tidy(0);
    return code;
  }

  /** Reads the output. Returns whether the data buffer, as it stands, is the next call's input. */
  collect(decoder: Decoder): boolean {
    const end = decoder.decode(this.buffers.data);
    this.tidy(end);
    return decoder.canonical && end <= this.buffers.inputRoom;
  }

  private tidy(end: number): void {
    this.buffers.settle(end);
    if (this.watched > 0) {
      this.watched--;
      this.buffers.inspect();
    } else if (this.glances > 0) {
      this.glances--;
      this.buffers.inspect(GLANCE_BYTES);
    }
  }
}

/** A library with its buffers. */
export class Host {
  readonly parameters: HeldParameters;
  private store?: { key: string; columns: OutputColumns };
  private readonly callers = new Map<EntryPoint, Caller>();

  /** `foreign` code may write anywhere, so its memory is inspected. */
  constructor(
    readonly library: Library,
    private readonly foreign: boolean,
    readonly buffers = new Buffers(),
  ) {
    this.parameters = new HeldParameters(library);
  }

  /** The caller of an entry point, for a new batch. */
  caller(entryPoint: EntryPoint): Caller {
    let caller = this.callers.get(entryPoint);
    if (!caller) {
      caller = new Caller(this.library, entryPoint, this.buffers, this.foreign ? WATCHED_CALLS : 0);
      this.callers.set(entryPoint, caller);
    }
    caller.glances = this.foreign ? GLANCED_CALLS : 0;
    return caller;
  }

  /** An empty store for a batch's output. Each output must be sent away or copied before the next batch. */
  storeFor(layout: Layout): OutputColumns {
    const key = decimalsOf(layout).join();
    if (this.store?.key !== key || this.store.columns.cellCount > MOST_SPARE_CELLS) {
      this.store = { key, columns: new OutputColumns(layout) };
    }
    return this.store.columns.clear();
  }

  /** Leaves the data buffer empty, however the batch ended. */
  endBatch(): void {
    this.buffers.settle(0);
    if (this.foreign) this.buffers.inspect();
  }
}
