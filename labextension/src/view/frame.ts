import type { ViewName } from "../../../src/shared/types.js";
import type { Pane } from "../grid/pane.js";
import type { Session } from "../model/session.js";
import type { Services } from "../services.js";

/** What the toolbar, tabs, menus and shortcuts may use of the view that holds them. */
export interface Frame {
  readonly session: Session;
  readonly services: Services;
  readonly node: HTMLElement;
  /** The view's place under its cell, which it leaves while it is maximized. */
  readonly seat: HTMLElement;
  /** The grid that the toolbar acts on. */
  readonly pane: Pane;
  readonly hasFocus: boolean;
  readonly isTiled: boolean;
  readonly maximizer: { readonly isOpen: boolean; toggle(): void; restore(): void };
  toggleTiles(): void;
  showView(name: ViewName): Pane;
  update(): void;
}
