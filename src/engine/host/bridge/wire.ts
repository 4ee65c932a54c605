// The bytes that pass to and from the bridge program. bridge/bridge.c is the other end.
import { Buffer } from "node:buffer";

const KINDS = ["started", "opened", "notOpened", "returned", "dataOverrun", "workOverrun", "crashed"] as const;
const MARK = Buffer.from("\0\xffGYST\xfe\0", "latin1");
const REPLY_HEADER = MARK.length + 12;
const SYMBOL_BYTES = 32;

export interface Reply {
  kind: (typeof KINDS)[number];
  /** The return code, Windows error or exception code. */
  value: number;
  bytes: Uint8Array;
}

export function callRequest(symbol: string, dataSize: number, work: Uint8Array, input: Uint8Array): Uint8Array {
  const header = Buffer.alloc(SYMBOL_BYTES + 8);
  header.write(symbol, "latin1");
  header.writeUInt32LE(dataSize, SYMBOL_BYTES);
  header.writeUInt32LE(input.length, SYMBOL_BYTES + 4);
  // A copy of its own, since a pooled buffer would take its whole pool to the other thread.
  return new Uint8Array(Buffer.concat([header, work, input]));
}

/** Where a mark starts, or may turn out to once more bytes have come; else the length. */
function markIn(bytes: Buffer): number {
  const whole = bytes.indexOf(MARK);
  if (whole >= 0) return whole;
  let at = Math.max(0, bytes.length - MARK.length + 1);
  while (!bytes.subarray(at).equals(MARK.subarray(0, bytes.length - at))) at++;
  return at;
}

/** Tells the replies in the bridge's output from what the model printed, however the stream is cut. */
export class ReplyReader {
  private pieces: Uint8Array[] = [];
  private held = 0;
  private needed = 1;

  constructor(
    private readonly onPrint: (bytes: Uint8Array) => void,
    private readonly onReply: (reply: Reply) => void,
  ) {}

  push(piece: Uint8Array): void {
    this.pieces.push(piece);
    this.held += piece.length;
    if (this.held < this.needed) return;
    let bytes = Buffer.concat(this.pieces);
    for (;;) {
      const start = markIn(bytes);
      if (start > 0) this.onPrint(bytes.subarray(0, start));
      bytes = bytes.subarray(start);
      this.needed = bytes.length < REPLY_HEADER ? 0 : REPLY_HEADER + bytes.readUInt32LE(MARK.length + 8);
      if (bytes.length < Math.max(REPLY_HEADER, this.needed)) break;
      this.onReply({
        kind: KINDS[bytes.readUInt32LE(MARK.length)],
        value: bytes.readInt32LE(MARK.length + 4),
        bytes: new Uint8Array(bytes.subarray(REPLY_HEADER, this.needed)),
      });
      bytes = bytes.subarray(this.needed);
    }
    this.pieces = [bytes];
    this.held = bytes.length;
  }
}
