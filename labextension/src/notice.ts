import { button, el } from "./dom.js";

/** A line under a grid or in a cell, with a button if one click will deal with it. */
export interface Notice {
  tone: "info" | "warning" | "error";
  text: string;
  remedy?: { label: string; run(): unknown };
}

export function notice({ tone, text, remedy }: Notice): HTMLElement {
  const action = remedy ? [button([remedy.label], remedy.run)] : [];
  return el("div", { class: `gyst-Notice gyst-mod-${tone}` }, el("span", {}, text), ...action);
}
