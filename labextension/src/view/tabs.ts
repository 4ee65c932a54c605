import { figure } from "../../../src/shared/text.js";
import { VIEW_TITLES, type ViewName } from "../../../src/shared/types.js";
import { button, el, roveFocus, setText, uniqueId } from "../dom.js";
import type { Frame } from "./frame.js";

/** A tab for each view that the model describes, with its number of rows. */
export class Tabs {
  readonly node = el("div", { class: "gyst-Tabs", role: "tablist", "aria-label": "Views" });
  private readonly tabs = new Map<ViewName, { tab: HTMLElement; rows: HTMLElement }>();

  constructor(
    private readonly view: Frame,
    private readonly panel: HTMLElement,
  ) {
    for (const name of view.session.views) {
      const rows = el("span", { class: "gyst-TabCount", "aria-hidden": "true" });
      const attributes = {
        class: "gyst-Tab",
        role: "tab",
        id: uniqueId(),
        "aria-controls": panel.id,
        "data-view": name,
      };
      const tab = button([VIEW_TITLES[name], rows], () => view.showView(name).focus(), attributes);
      this.tabs.set(name, { tab, rows });
      this.node.append(tab);
    }
    roveFocus(this.node, (tab) => view.showView(tab.dataset.view as ViewName));
  }

  update(): void {
    for (const [name, { tab, rows }] of this.tabs) {
      const isCurrent = name === this.view.pane.view;
      const { length } = this.view.session.sheet(name);
      tab.setAttribute("aria-selected", String(isCurrent));
      tab.tabIndex = isCurrent ? 0 : -1;
      if (isCurrent) this.panel.setAttribute("aria-labelledby", tab.id);
      setText(rows, length > 0 ? figure(length) : "");
    }
  }
}
