import type { ISessionContext } from "@jupyterlab/apputils";
import type { Kernel } from "@jupyterlab/services";
import type { JSONObject } from "@lumino/coreutils";
import { Signal } from "@lumino/signaling";
import { COMM_TARGET, type GridRequests } from "../../../src/shared/comm.js";

const ENDS_OF_LIFE: Kernel.Status[] = ["starting", "restarting", "autorestarting", "terminating", "dead"];

const links = new WeakMap<ISessionContext, KernelLink>();

/** One comm to a notebook's kernel, shared by its grids and opened again after a restart. */
export class KernelLink {
  /** The kernel may have lost its sessions, or the page its kernel. */
  readonly changed = new Signal<this, void>(this);
  /** Whether a grid on this page has found its session in this kernel. */
  holdsSessions = false;
  private comm?: Kernel.IComm;
  private readonly asked = new Map<number, { resolve(reply: never): void; reject(error: Error): void }>();
  private lastId = 0;
  private isEnding = false;

  static of(context: ISessionContext): KernelLink {
    if (!links.has(context)) links.set(context, new KernelLink(context));
    return links.get(context)!;
  }

  private constructor(private readonly context: ISessionContext) {
    context.kernelChanged.connect(() => this.reset());
    context.connectionStatusChanged.connect(() => this.changed.emit());
    context.statusChanged.connect((_, status) => {
      const wasEnding = this.isEnding;
      this.isEnding = ENDS_OF_LIFE.includes(status);
      if (this.isEnding) this.reset();
      else if (wasEnding) this.changed.emit();
    });
  }

  /** Whether there is a kernel to ask. */
  get isUp(): boolean {
    const kernel = this.context.session?.kernel;
    return kernel?.connectionStatus === "connected" && !ENDS_OF_LIFE.includes(kernel.status);
  }

  /** Rejects with a sentence for the user. */
  ask<K extends keyof GridRequests>(type: K, request: GridRequests[K]["request"]): Promise<GridRequests[K]["reply"]> {
    return new Promise((resolve, reject) => {
      const comm = this.open();
      const id = ++this.lastId;
      this.asked.set(id, { resolve, reject });
      comm.send({ id, request: { type, ...request } } as unknown as JSONObject).done.catch(() => this.abandon(id));
    });
  }

  private open(): Kernel.IComm {
    if (this.comm && !this.comm.isDisposed) return this.comm;
    const kernel = this.context.session?.kernel;
    if (!kernel || kernel.status === "dead") throw new Error("No kernel is running. Start the GYST kernel.");
    const comm = (this.comm = kernel.createComm(COMM_TARGET));
    comm.onMsg = ({ content }) => {
      const { id, reply, error } = content.data as { id: number; reply: never; error?: string };
      if (error === undefined) this.asked.get(id)?.resolve(reply);
      else this.asked.get(id)?.reject(new Error(error));
      this.asked.delete(id);
    };
    // Another language's kernel closes the comm at once.
    comm.onClose = () => this.asked.forEach((_, id) => this.abandon(id));
    comm.open().done.catch(() => undefined);
    return comm;
  }

  private abandon(id: number): void {
    this.asked.get(id)?.reject(new Error("The GYST kernel did not answer. Start it, and run the cells again."));
    this.asked.delete(id);
  }

  private reset(): void {
    this.comm = undefined;
    this.holdsSessions = false;
    this.asked.forEach((_, id) => this.abandon(id));
    this.changed.emit();
  }
}
