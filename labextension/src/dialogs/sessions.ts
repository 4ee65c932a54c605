// The other sessions of a notebook, for a comparison or an appraisal.
import { el } from "../dom.js";
import { checkBox, fieldset } from "./form.js";

export interface OtherSession {
  name: string;
  words: string;
}

export interface SessionChoice {
  readonly nodes: HTMLElement[];
  read(): string[];
}

/** Those that a cell already names are listed even if they are not on offer. */
export function sessionChoice(offered: readonly OtherSession[], chosen: readonly string[] = []): SessionChoice {
  const written = chosen.map((name) => offered.find((other) => other.name === name) ?? { name, words: "" });
  const sessions = [...written, ...offered.filter(({ name }) => !chosen.includes(name))];
  const boxes = sessions.map(({ name, words }) => {
    const box = checkBox(name, chosen.includes(name));
    box.node.append(el("small", {}, words));
    return box;
  });
  const list = el("div", { class: "gyst-Choices" }, ...boxes.map(({ node }) => node));
  return {
    nodes: sessions.length > 0 ? [fieldset("Together with other tables of this notebook", list)] : [],
    read: () => sessions.filter((_, i) => boxes[i].input.checked).map(({ name }) => name),
  };
}
