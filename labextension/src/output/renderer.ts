import type { IRenderMime } from "@jupyterlab/rendermime";
import type { Message } from "@lumino/messaging";
import { Widget } from "@lumino/widgets";
import { SESSION_MIME, type SessionPayload } from "../../../src/shared/payload.js";
import { el } from "../dom.js";
import { Session } from "../model/session.js";
import { NotebookCell } from "../notebook/cell.js";
import type { Services } from "../services.js";
import { SessionView } from "../view/session-view.js";
import { catchKeys, park, unpark } from "./parking.js";
import { payloadFault } from "./validate.js";

/** One output. It lasts until its cell runs again; the view in it can outlive it, and pass to the next output. */
export class SessionOutput extends Widget implements IRenderMime.IRenderer {
  private unshown?: { payload: SessionPayload; trusted: boolean };
  private view?: SessionView;

  constructor(private readonly services: Services) {
    super();
    this.addClass("gyst-Output");
  }

  async renderModel({ data, trusted }: IRenderMime.IMimeModel): Promise<void> {
    const fault = payloadFault(data[SESSION_MIME]);
    if (fault === undefined) {
      this.unshown = { payload: data[SESSION_MIME] as unknown as SessionPayload, trusted };
      // Only once it is attached can an output find its cell.
      if (this.isAttached) this.showPayload();
      return;
    }
    this.unshown = undefined;
    this.dropView();
    this.node.replaceChildren(
      el("p", { class: "gyst-Notice gyst-mod-error" }, `This table is damaged (at ${fault}). Run the cell again.`),
      el("pre", {}, typeof data["text/plain"] === "string" ? data["text/plain"] : ""),
    );
  }

  override dispose(): void {
    super.dispose();
    this.dropView();
  }

  protected override onAfterAttach(message: Message): void {
    super.onAfterAttach(message);
    this.showPayload();
  }

  protected override onBeforeDetach(message: Message): void {
    super.onBeforeDetach(message);
    const { view } = this;
    const cell = view?.session.cell;
    // The notebook also detaches whole cells, which keep their outputs.
    if (!view || !cell?.isCleared || cell.isGone || !view.session.isResult) return;
    this.view = undefined;
    park(cell, view);
  }

  private showPayload(): void {
    if (!this.unshown) return;
    const { payload, trusted: isSigned } = this.unshown;
    this.unshown = undefined;
    const cell = NotebookCell.around(this, this.services);
    // JupyterLab trusts a cell only when this page has sent it to the kernel, and not when the server or a collaborator has.
    const trusted = isSigned || cell?.runs.sawOutputsMade === true;
    if (cell && (payload.cell || payload.failure)) this.view ??= unpark(cell, this.node);
    if (this.view?.session.suits(payload)) return this.view.session.receive(payload, trusted);
    const hadFocus = this.view?.hasFocus;
    this.dropView();
    this.view = new SessionView(new Session(payload, trusted, cell), this.services);
    this.node.replaceChildren(this.view.seat);
    if (hadFocus) this.view.pane.focus();
  }

  private dropView(): void {
    if (this.view?.hasFocus && this.view.session.cell) catchKeys(this.view.session.cell);
    this.view?.dispose();
    this.view = undefined;
  }
}
