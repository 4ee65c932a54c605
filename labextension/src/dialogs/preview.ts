// A dialog that shows the code that it will write, and does not close on code that can only fail.
import type { Previewed } from "../../../src/shared/comm.js";
import { messageOf } from "../../../src/shared/text.js";
import { el, setText } from "../dom.js";
import { notice, type Notice } from "../notice.js";
import { FormFault, openDialog } from "./form.js";

export interface Form<Action> {
  readonly title: string;
  /** The label of its button, for a new cell. */
  readonly verb: string;
  readonly node: HTMLElement;
  /** A selector for the control that gets the keyboard. */
  readonly focus?: string;
  /** Throws if something is missing or wrong. */
  read(): Action | Promise<Action>;
  /** Called with the action that the user settled on. */
  remember?(action: Action): void;
}

/** Where a dialog's code goes. */
export interface Destination<Action> {
  /** For a cell that is changed, as opposed to a new one. */
  readonly isChange?: boolean;
  /** Shown above the form: what it acts on. */
  readonly lead?: HTMLElement;
  /** A second way out, with its label. */
  readonly otherwise?: { label: string; run(): void };
  preview(action: Action): Promise<Previewed & { next?: string }>;
}

export async function askWithPreview<Action>(form: Form<Action>, to: Destination<Action>): Promise<Action | undefined> {
  const code = el("pre", { class: "gyst-Preview", role: "status", "aria-label": "Code", tabindex: 0 });
  const notes = el("div", { class: "gyst-Notes", "aria-live": "polite" });
  const caption = el("div", { class: "gyst-Caption" }, to.isChange ? "This cell, as it will be" : "The new cell");
  const body = el("div", { class: "gyst-Form" }, ...(to.lead ? [to.lead] : []), form.node, notes, caption, code);
  let action: Action | undefined;

  /** A form that is only half filled in is not called wrong until its button is pressed. */
  const check = async (tone: Notice["tone"]): Promise<boolean> => {
    let said: Notice[];
    try {
      const asked = await form.read();
      const reply = await to.preview(asked);
      action = asked;
      setText(code, [reply.code, reply.next].filter(Boolean).join("\n\n"));
      if (!to.isChange) setText(caption, reply.next ? "The two new cells" : "The new cell");
      said = (reply.notes ?? []).map((text) => ({ tone: "info", text }));
    } catch (error) {
      action = undefined;
      setText(code, "");
      said = [{ tone: error instanceof FormFault ? tone : "error", text: messageOf(error) }];
      if (tone === "error" && error instanceof FormFault) error.control?.focus();
    }
    notes.replaceChildren(...said.map(notice));
    if (tone === "error") notes.scrollIntoView({ block: "nearest" });
    return action !== undefined;
  };
  // One check runs at a time, and all the keys that come meanwhile share the next.
  let turn = check("info");
  let isWaiting = false;
  body.addEventListener("input", () => {
    if (isWaiting) return;
    isWaiting = true;
    turn = turn.then(() => ((isWaiting = false), check("info")));
  });

  const verb = to.isChange ? "Update" : form.verb;
  const labels = [...(to.otherwise ? [to.otherwise.label] : []), verb];
  const mayAccept = (): Promise<boolean> => (turn = turn.then(() => check("error")));
  const pressed = await openDialog(form.title, body, labels, { focus: form.focus, mayAccept });
  if (pressed !== undefined && pressed !== verb) to.otherwise?.run();
  if (pressed !== verb || action === undefined) return undefined;
  form.remember?.(action);
  return action;
}

/** Tells the dialog that a form has changed by some other way than typing. */
export const changed = (node: HTMLElement): boolean => node.dispatchEvent(new Event("input", { bubbles: true }));
