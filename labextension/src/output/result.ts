import { RenderedHTML, type IRenderMime } from "@jupyterlab/rendermime";
import type { Message } from "@lumino/messaging";
import { Panel, Widget } from "@lumino/widgets";
import { RESULT_MIME } from "../../../src/shared/payload.js";
import { NotebookCell } from "../notebook/cell.js";
import type { Services } from "../services.js";
import { resultBar } from "../view/result-bar.js";
import { isResultPayload } from "./validate.js";

/** The result of an analysis: its HTML, which JupyterLab cleans unless the notebook is trusted, under a row of buttons. */
export class ResultOutput extends Panel implements IRenderMime.IRenderer {
  private readonly bar = new Widget();
  private readonly html: RenderedHTML;
  private model?: IRenderMime.IMimeModel;

  constructor(
    options: IRenderMime.IRendererOptions,
    private readonly services: Services,
  ) {
    super();
    this.addClass("gyst-Result");
    this.html = new RenderedHTML({ ...options, mimeType: "text/html" });
    this.addWidget(this.bar);
    this.addWidget(this.html);
  }

  async renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    this.model = model;
    this.showBar();
    await this.html.renderModel(model);
  }

  /** Only once it is attached can an output find its cell. */
  protected override onAfterAttach(message: Message): void {
    super.onAfterAttach(message);
    this.showBar();
  }

  private showBar(): void {
    const { model, services } = this;
    const payload = model?.data[RESULT_MIME];
    if (!this.isAttached || !isResultPayload(payload)) return;
    this.bar.node.replaceChildren(resultBar(payload, model!.trusted, services, NotebookCell.around(this, services)));
  }
}
