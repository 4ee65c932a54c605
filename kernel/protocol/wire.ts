// Jupyter messages to and from frames. No sockets here.
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

export const PROTOCOL_VERSION = "5.5";

const DELIMITER = Buffer.from("<IDS|MSG>");
const REMEMBERED_SIGNATURES = 10_000;

export type Json = Record<string, unknown>;

export interface Message {
  /** The routing frames that lead a reply back to the sender. */
  route: Buffer[];
  type: string;
  /** As it came, to be sent back as the parent of every answer. */
  header: Buffer;
  metadata: Json;
  content: Json;
}

export function isJson(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export class Wire {
  readonly #session = randomUUID();
  readonly #key: string;
  readonly #hash: string;
  readonly #seen = new Set<string>();
  #sent = 0;

  constructor(key: string, scheme: string) {
    this.#key = key;
    this.#hash = scheme.replace(/^hmac-/, "");
    // An unknown scheme should stop the launch, not every message.
    this.#sign([]);
  }

  /** `content` may already be JSON text. */
  encode(route: readonly (Buffer | string)[], type: string, content: Json | string, parent?: Message): Buffer[] {
    const header = {
      msg_id: `${this.#session}_${++this.#sent}`,
      session: this.#session,
      username: "gyst",
      date: new Date().toISOString(),
      msg_type: type,
      version: PROTOCOL_VERSION,
    };
    const body = typeof content === "string" ? content : JSON.stringify(content);
    const parts = [JSON.stringify(header), parent?.header ?? "{}", "{}", body].map((part) => Buffer.from(part));
    return [...route.map((frame) => Buffer.from(frame)), DELIMITER, Buffer.from(this.#sign(parts)), ...parts];
  }

  /** Throws the reason if the frames are not a well-signed message. */
  decode(frames: Buffer[]): Message {
    const at = frames.findIndex((frame) => frame.equals(DELIMITER));
    if (at < 0 || frames.length < at + 6) throw new Error("frames are missing");
    const parts = frames.slice(at + 2, at + 6);
    this.#verify(frames[at + 1], parts);
    const [header, , metadata, content] = parts.map((part): unknown => JSON.parse(part.toString()));
    if (!isJson(header) || typeof header.msg_type !== "string") throw new Error("the header names no message type");
    if (!isJson(content)) throw new Error("the content is not an object");
    return {
      route: frames.slice(0, at),
      type: header.msg_type,
      header: parts[0],
      metadata: isJson(metadata) ? metadata : {},
      content,
    };
  }

  #sign(parts: Buffer[]): string {
    if (this.#key === "") return "";
    const hmac = createHmac(this.#hash, this.#key);
    for (const part of parts) hmac.update(part);
    return hmac.digest("hex");
  }

  #verify(signature: Buffer, parts: Buffer[]): void {
    if (this.#key === "") return;
    const expected = this.#sign(parts);
    if (signature.length !== expected.length || !timingSafeEqual(signature, Buffer.from(expected))) {
      throw new Error("the signature is wrong");
    }
    if (this.#seen.has(expected)) throw new Error("it repeats an earlier message");
    this.#seen.add(expected);
    if (this.#seen.size > REMEMBERED_SIGNATURES) this.#seen.delete(this.#seen.values().next().value!);
  }
}
