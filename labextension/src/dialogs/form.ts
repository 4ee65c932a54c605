// The parts that the dialogs are made of.
import { Dialog } from "@jupyterlab/apputils";
import { Widget } from "@lumino/widgets";
import { el } from "../dom.js";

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

/** The label of the button that was pressed, or undefined if the dialog was cancelled. The last button is the default. */
export async function openDialog(
  title: string,
  body: HTMLElement,
  labels: string[],
  focus?: string,
): Promise<string | undefined> {
  body.classList.add("gyst-Dialog");
  const dialog = new Dialog({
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
  const { button } = await dialog.launch();
  return button.accept ? button.label : undefined;
}
