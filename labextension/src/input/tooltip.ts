import { el } from "../dom.js";

const QUICK_MS = 350;
const SLOW_MS = 1200;

/** Help that appears where the pointer rests. It goes on the page's body, since a cell clips what is drawn in it. */
export class Tooltip {
  private node?: HTMLElement;
  private timer?: number;
  private text?: string;
  private readonly onKey = (): void => this.hide();

  /** The first line is the title. Help over values waits longer, so as not to get in the way of reading them. */
  offer({ clientX, clientY }: MouseEvent, lines: string[], isQuick: boolean): void {
    if (this.node && this.text === lines.join("\n")) return;
    this.hide();
    const show = (): void => {
      this.text = lines.join("\n");
      const node = (this.node = el(
        "div",
        { class: "gyst-Tooltip", role: "tooltip" },
        ...lines.map((line) => el("div", {}, line)),
      ));
      document.body.append(node);
      const fitsBelow = clientY + 20 + node.offsetHeight < innerHeight;
      node.style.left = `${Math.max(0, Math.min(clientX, innerWidth - node.offsetWidth - 8))}px`;
      node.style.top = `${fitsBelow ? clientY + 20 : clientY - 12 - node.offsetHeight}px`;
    };
    this.timer = window.setTimeout(show, isQuick ? QUICK_MS : SLOW_MS);
    document.addEventListener("keydown", this.onKey, true);
  }

  hide(): void {
    clearTimeout(this.timer);
    document.removeEventListener("keydown", this.onKey, true);
    this.node?.remove();
    this.node = undefined;
  }
}
