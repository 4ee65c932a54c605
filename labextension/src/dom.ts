import type { LabIcon } from "@jupyterlab/ui-components";

type Attributes = Record<string, string | number | boolean | undefined>;

/** An element. Strings become text nodes, so nothing from a payload is ever read as HTML. */
export function el<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) node.append(child);
  return node;
}

export function button(content: (Node | string)[], run: () => unknown, attributes: Attributes = {}): HTMLButtonElement {
  const node = el("button", { type: "button", class: "gyst-Button", ...attributes }, ...content);
  node.addEventListener("click", () => void run());
  return node;
}

export function iconNode(icon: LabIcon): HTMLElement {
  return icon.element({ container: el("span", { "aria-hidden": "true" }), className: "gyst-Icon" });
}

let ids = 0;
export const uniqueId = (): string => `gyst-${++ids}`;

/** Live regions speak on every write, so write only what is new. */
export function setText(node: HTMLElement, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function place(node: HTMLElement, { left, top, width, height }: Box): HTMLElement {
  Object.assign(node.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
  return node;
}

/** Moves a node to a new parent without taking the focus from it. */
export function moveInto(parent: HTMLElement, node: HTMLElement): void {
  const focused = node.contains(document.activeElement) ? (document.activeElement as HTMLElement) : undefined;
  const { moveBefore } = parent as { moveBefore?: (node: Node, before: null) => void };
  if (moveBefore && parent.isConnected && node.isConnected) moveBefore.call(parent, node, null);
  else parent.append(node);
  if (focused && focused !== document.activeElement) focused.focus({ preventScroll: true });
}

/** The arrow keys, Home and End move among the buttons of a group that is one stop for Tab. */
export function roveFocus(group: HTMLElement, onMove?: (button: HTMLElement) => void): void {
  group.addEventListener("keydown", (event) => {
    const buttons = [...group.querySelectorAll("button")].filter((each) => !each.hidden);
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % buttons.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const next = buttons.at(to)!;
    for (const each of buttons) each.tabIndex = each === next ? 0 : -1;
    next.focus();
    onMove?.(next);
  });
}
