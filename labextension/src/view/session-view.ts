import { Signal } from "@lumino/signaling";
import type { ViewName } from "../../../src/shared/types.js";
import { button, el, setText, uniqueId } from "../dom.js";
import { Pane } from "../grid/pane.js";
import { listenToClipboard } from "../input/clipboard.js";
import { listenToKeys } from "../input/keys.js";
import { Mouse } from "../input/mouse.js";
import type { EditedCell } from "../model/undo.js";
import type { Session } from "../model/session.js";
import { staleChanged } from "../notebook/stale.js";
import type { Services } from "../services.js";
import { askAboutPaste, changeCellOf } from "./dialog-cells.js";
import type { Frame } from "./frame.js";
import { Maximizer } from "./maximizer.js";
import { openContextMenu } from "./menus.js";
import { notice } from "../notice.js";
import { noticesFor, summaryOf } from "./notices.js";
import { listenToShortcuts } from "./shortcuts.js";
import { StatusBar } from "./status-bar.js";
import { Tabs } from "./tabs.js";
import { Toolbar } from "./toolbar.js";

/** A session on the page: toolbar, tabs, grids and notices. It lives on from one run of its cell to the next. */
export class SessionView implements Frame {
  readonly node: HTMLElement;
  readonly seat: HTMLElement;
  readonly maximizer: Maximizer = new Maximizer(this);
  private readonly panes = new Map<ViewName, Pane>();
  private readonly grids = el("div", { class: "gyst-Panes", role: "tabpanel", id: uniqueId() });
  private readonly summary = el("span", { class: "gyst-Summary" });
  private readonly notices = el("div", { class: "gyst-Notices", role: "status" });
  private readonly toolbar: Toolbar;
  private readonly tabs: Tabs;
  private readonly statusBar = new StatusBar(this);
  private readonly change = button([], () => changeCellOf(this.pane), { title: "Open this cell in its dialog" });
  private current: ViewName;
  private lastActive: ViewName;
  private tiled?: boolean;
  private noticed = "";

  constructor(
    readonly session: Session,
    readonly services: Services,
  ) {
    const { model, active, failure } = session.payload;
    this.lastActive = active;
    this.current = session.views.find((name) => name === failure?.view) ?? active;
    this.toolbar = new Toolbar(this);
    this.tabs = new Tabs(this, this.grids);
    const bar = el(
      "div",
      { class: "gyst-TabBar" },
      this.tabs.node,
      this.summary,
      this.change,
      el("span", { class: "gyst-Model" }, model.name),
    );
    const attributes = { class: "gyst-Session", role: "group", "aria-label": `${model.name} session`, tabindex: -1 };
    this.node = el("div", attributes, this.toolbar.node, bar, this.grids, this.statusBar.node, this.notices);
    this.seat = el("div", { class: "gyst-Seat" }, this.node);
    listenToShortcuts(this);

    session.changed.connect(this.update, this);
    session.statusChanged.connect(this.updateStatus, this);
    session.pointed.connect((_, place) => this.goTo(place), this);
    session.renumbered.connect((_, maps) => maps.forEach((map, name) => this.panes.get(name)?.renumber(map)), this);
    session.replaced.connect(() => this.panes.forEach((pane) => pane.selection.release()), this);
    services.preferences.changed.connect(this.update, this);
    staleChanged.connect(this.updateStatus, this);
    this.update();
  }

  dispose(): void {
    Signal.clearData(this);
    this.maximizer.dispose();
    this.session.dispose();
    this.panes.forEach((pane) => pane.dispose());
    this.seat.remove();
  }

  get pane(): Pane {
    return this.paneOf(this.current);
  }

  get hasFocus(): boolean {
    return this.node.contains(document.activeElement);
  }

  get isTiled(): boolean {
    return this.session.views.length > 1 && (this.tiled ?? this.services.preferences.defaults.tiled);
  }

  toggleTiles(): void {
    this.tiled = !this.isTiled;
    this.update();
  }

  showView(name: ViewName): Pane {
    if (name !== this.current && this.pane.editor.commit()) {
      this.current = name;
      this.update();
    }
    return this.pane;
  }

  update(): void {
    const { active, failure } = this.session.payload;
    // Code that now ends on another view shows that view, unless the user is working here or the cell failed partway.
    if (!failure && active !== this.lastActive) {
      this.lastActive = active;
      if (!this.hasFocus) this.current = active;
    }
    for (const name of this.isTiled ? this.session.views : [this.current]) this.paneOf(name);
    for (const [name, pane] of this.panes) {
      pane.node.hidden = !this.isTiled && name !== this.current;
      pane.node.classList.toggle("gyst-mod-current", name === this.current);
      if (!pane.node.hidden) pane.update();
    }
    this.node.classList.toggle("gyst-mod-tiled", this.isTiled);
    this.tabs.update();
    this.updateStatus();
  }

  private updateStatus(): void {
    const { queue, cell } = this.session;
    this.node.classList.toggle("gyst-mod-busy", queue.isBusy || Boolean(cell?.isRunning));
    this.toolbar.update();
    this.statusBar.update();
    const dialog = this.session.payload.cell?.dialog;
    this.change.hidden = dialog === undefined;
    setText(this.change, `Change ${dialog}…`);
    setText(this.summary, (this.summary.title = summaryOf(this.pane)));
    const notices = noticesFor(this.pane, this.maximizer.isOpen);
    if (JSON.stringify(notices) === this.noticed) return;
    this.noticed = JSON.stringify(notices);
    if (this.notices.contains(document.activeElement)) queueMicrotask(() => this.pane.focus());
    this.notices.replaceChildren(...notices.map(notice));
  }

  private goTo({ view, row, column }: EditedCell): void {
    const hadFocus = this.pane.editor.hasFocus;
    // Someone who has started on the next value is left to finish it.
    if (this.pane.editor.isOpen) return;
    const pane = this.showView(view);
    const index = pane.sheet.columns.findIndex(({ key }) => key === column);
    const line = pane.sheet.lineOf(row);
    if (line !== undefined) pane.goTo({ row: line, column: index < 0 ? pane.selection.cursor.column : index });
    if (hadFocus) pane.focus();
  }

  /** A grid's canvases are large, so it is made when its view is first shown. */
  private paneOf(name: ViewName): Pane {
    let pane = this.panes.get(name);
    if (pane) return pane;
    pane = new Pane(this.session, name, this.services.preferences);
    this.panes.set(name, pane);
    this.listenTo(pane);
    const later = this.session.views.slice(this.session.views.indexOf(name) + 1);
    this.grids.insertBefore(pane.node, later.map((each) => this.panes.get(each)?.node).find(Boolean) ?? null);
    return pane;
  }

  private listenTo(pane: Pane): void {
    pane.canvas.mouseHandler = new Mouse(pane);
    listenToKeys(pane);
    listenToClipboard(pane, askAboutPaste);
    pane.moved.connect(() => pane.view === this.current && this.updateStatus(), this);
    pane.node.addEventListener("focusin", () => this.showView(pane.view));
    pane.node.addEventListener("contextmenu", (event) => {
      const isFromKeyboard = event.target === pane.editor.input;
      // Shift gives the browser's own menu, as it does all over JupyterLab. So does text that is being edited.
      event.stopPropagation();
      if (event.shiftKey || (isFromKeyboard && pane.editor.isOpen)) return;
      event.preventDefault();
      pane.focus();
      if (pane.editor.commit()) openContextMenu(this, isFromKeyboard ? undefined : event);
    });
  }
}
