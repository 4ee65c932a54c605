// The comms that grids have opened.
import { COMM_TARGET } from "../../src/shared/comm.js";
import { messageOf } from "../../src/shared/text.js";
import type { MainThread } from "./main-thread.js";
import type { Sockets } from "./sockets.js";
import { isJson, type Json, type Message } from "./wire.js";

export class Comms {
  readonly #open = new Set<string>();

  constructor(
    private readonly sockets: Sockets,
    private readonly main: MainThread,
  ) {}

  open(request: Message): void {
    const { comm_id, target_name } = request.content;
    if (target_name === COMM_TARGET) this.#open.add(String(comm_id));
    else this.sockets.publish("comm_close", { comm_id, data: {} }, request);
  }

  close({ content }: Message): void {
    this.#open.delete(String(content.comm_id));
  }

  async receive(request: Message): Promise<void> {
    const { comm_id, data } = request.content;
    if (!this.#open.has(String(comm_id)) || !isJson(data)) return;
    const answer = await this.main
      .call("answer", data)
      .catch((error) => JSON.stringify({ id: data.id, error: messageOf(error) }));
    this.sockets.publish("comm_msg", `{"comm_id":${JSON.stringify(comm_id)},"data":${answer}}`, request);
  }

  info({ content }: Message): Json {
    const ids = (content.target_name || COMM_TARGET) === COMM_TARGET ? [...this.#open] : [];
    return { comms: Object.fromEntries(ids.map((id) => [id, { target_name: COMM_TARGET }])) };
  }
}
