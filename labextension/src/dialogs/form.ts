// The parts that the dialogs are made of.
import { Dialog } from "@jupyterlab/apputils";
import { Styling } from "@jupyterlab/ui-components";
import { Widget } from "@lumino/widgets";
import type { Column } from "../../../src/shared/types.js";
import { el } from "../dom.js";
import { parseCell, usesDecimalComma } from "../model/values.js";

export const field = (label: string, control: HTMLElement): HTMLElement =>
  el("label", { class: "gyst-Field" }, el("span", {}, label), control);

export const numberBox = (
  value: number | undefined,
  limits: Record<string, number | string | boolean>,
): HTMLInputElement => el("input", { type: "number", value, ...limits });

export function checkBox(label: string, isChecked: boolean): { node: HTMLElement; input: HTMLInputElement } {
  const input = el("input", { type: "checkbox", checked: isChecked });
  return { node: el("label", { class: "gyst-Check" }, input, label), input };
}

export const dropDown = (choices: [value: string, label: string][], chosen?: string): HTMLSelectElement =>
  el("select", {}, ...choices.map(([value, label]) => el("option", { value, selected: value === chosen }, label)));

export const fieldset = (legend: string, ...parts: (Node | string)[]): HTMLElement =>
  el("fieldset", {}, el("legend", {}, legend), ...parts);

export const textBox = (value: unknown, attributes: Record<string, string | number> = {}): HTMLInputElement =>
  el("input", { type: "text", value: typedAs(value), autocomplete: "off", spellcheck: "false", ...attributes });

/** A value or a list as its user would type it. */
function typedAs(value: unknown): string {
  const one = (each: unknown): string =>
    typeof each === "number" && usesDecimalComma() ? String(each).replace(".", ",") : String(each ?? "");
  return [value]
    .flat()
    .map(one)
    .join(usesDecimalComma() ? "; " : ", ");
}

/** Something that is missing or wrong in a form. Pressing the dialog's button puts the keyboard there. */
export class FormFault extends Error {
  constructor(
    message: string,
    readonly control?: HTMLElement,
  ) {
    super(message);
  }
}

/**
 * The number in a text box, read as the grid reads one; undefined for a blank. A browser's own number box would drop the
 * comma of 12,5 and give 125.
 */
export function numberIn(box: HTMLInputElement, label: string, limits: Partial<Column> = {}): number | undefined {
  const column: Column = { key: "", label, lines: [], type: "float", decimals: 10, projectable: false, ...limits };
  const parsed = parseCell(box.value, column, usesDecimalComma());
  if ("refusal" in parsed) throw new FormFault(parsed.refusal, box);
  return (parsed.value as number | null) ?? undefined;
}

/** An object without its undefined values; and undefined if none are left. */
export function filledIn(values: Record<string, unknown>): Record<string, unknown> | undefined {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Adds a part to a form that is already open, in the style that the dialog gave to the rest. */
export function addPart(parent: HTMLElement, part: HTMLElement): void {
  parent.append(part);
  if (parent.isConnected) Styling.styleNode(part);
}

interface DialogOptions {
  /** A selector for the control that gets the keyboard. */
  focus?: string;
  /** Asked when the last button is pressed. The dialog stays open if it gives false. */
  mayAccept?(): Promise<boolean>;
}

class FormDialog extends Dialog<unknown> {
  mayAccept?: DialogOptions["mayAccept"];
  lastButton = 0;

  override resolve(index = this.lastButton): void {
    if (index !== this.lastButton || !this.mayAccept) return super.resolve(index);
    void this.mayAccept().then((may) => may && !this.isDisposed && super.resolve(index));
  }

  /** JupyterLab takes Enter on any button for one of the dialog's own. */
  override handleEvent(event: Event): void {
    const isOnOurs = event.type === "keydown" && (event.target as HTMLElement).matches(".gyst-Button");
    if (!isOnOurs || (event as KeyboardEvent).key !== "Enter") super.handleEvent(event);
  }
}

/** The label of the button that was pressed, or undefined if the dialog was cancelled. The last button is the default. */
export async function openDialog(
  title: string,
  body: HTMLElement,
  labels: string[],
  { focus, mayAccept }: DialogOptions = {},
): Promise<string | undefined> {
  body.classList.add("gyst-Dialog");
  const dialog = new FormDialog({
    title,
    body: new Widget({ node: body }),
    buttons: [
      Dialog.cancelButton(labels.length === 0 ? { label: "Close" } : {}),
      ...labels.map((label) =>
        Dialog.okButton({ label, className: label === labels.at(-1) ? "" : "gyst-mod-secondary" }),
      ),
    ],
    focusNodeSelector: focus,
  });
  Object.assign(dialog, { mayAccept, lastButton: labels.length });
  // A click beside a form that has been filled in should not throw it away.
  const keepOpen = (event: Event): unknown => mayAccept && event.target === dialog.node && event.stopPropagation();
  document.addEventListener("click", keepOpen, true);
  const { button } = await dialog.launch().finally(() => document.removeEventListener("click", keepOpen, true));
  return button.accept ? button.label : undefined;
}
