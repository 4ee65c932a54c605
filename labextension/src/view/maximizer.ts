import { Widget } from "@lumino/widgets";
import { el, moveInto, uniqueId } from "../dom.js";
import { logoIcon } from "../icons.js";
import { notice } from "../notice.js";
import type { Frame } from "./frame.js";

class ViewPanel extends Widget {
  constructor(private readonly view: Frame) {
    super({ node: el("div", { class: "gyst-Maximized jp-ThemedContainer", id: uniqueId() }) });
    const { cell, model } = view.session.payload;
    Object.assign(this.title, { label: cell?.name ?? model.name, icon: logoIcon, closable: true });
  }

  protected override onActivateRequest(): void {
    this.view.pane.focus();
  }

  protected override onCloseRequest(): void {
    this.view.maximizer.restore();
  }
}

/** Lends a view to a panel of its own. It is the same view, so it still edits its cell. */
export class Maximizer {
  private panel?: ViewPanel;
  private placeholder?: HTMLElement;

  constructor(private readonly view: Frame) {}

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  toggle(): void {
    if (this.isOpen) return this.restore();
    const { view } = this;
    const { shell } = view.services.app;
    const panel = (this.panel = new ViewPanel(view));
    const remedy = { label: "Bring it back", run: () => this.restore() };
    this.placeholder = notice({ tone: "info", text: "This table is open in a panel of its own.", remedy });
    shell.add(panel, "main", { ref: view.session.cell?.panel.id, mode: "tab-after" });
    // Notebook 7 has room for one document only, so there the view covers the page.
    if (!panel.isAttached) {
      panel.addClass("gyst-mod-wholePage");
      Widget.attach(panel, document.body);
    }
    moveInto(panel.node, view.node);
    view.seat.append(this.placeholder);
    shell.activateById(panel.id);
    panel.activate();
    view.update();
  }

  restore(): void {
    const { view } = this;
    moveInto(view.seat, view.node);
    this.dispose();
    view.session.cell?.bringToFront();
    view.update();
    requestAnimationFrame(() => view.pane.focus());
  }

  dispose(): void {
    this.placeholder?.remove();
    this.panel?.dispose();
    this.panel = undefined;
  }
}
