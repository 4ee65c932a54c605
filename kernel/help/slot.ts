// Where the cursor stands in a call of ours, and so what may be typed there.
import type { Parameter } from "../../src/engine/model/model.js";
import type { ColumnUse, Description, Shape } from "../../src/shared/description.js";
import type { Column } from "../../src/shared/types.js";
import { infer, startedOn, topicOf, type Inferred } from "./infer.js";
import { chainAtEnd, chainLength, isSign, itemsOf, type Token } from "./scan.js";

export interface Slot {
  name: string;
  topic: Description;
  /** The session whose columns are meant. */
  subject?: Inferred;
  shape: Shape;
  /** A key of an object is being typed, not a value. */
  atKey: boolean;
  /** The keys that the object has already. */
  keys: string[];
}

export function columnsFor(subject: Inferred | undefined, use: ColumnUse | undefined): Column[] {
  if (!use || !subject?.model || !subject.view) return [];
  const own = subject.model.views[subject.view] ?? [];
  if (use === "any") return [...own];
  // Blocks can be grown and charted by the columns of their stand summary too.
  const stand = (subject.model.views.stand ?? []).filter(({ key }) => !own.some((column) => column.key === key));
  return [...own, ...stand].filter((column) => (use === "target" ? column.projectable : column.type !== "char"));
}

export function parametersFor({ shape, subject }: Slot): readonly Parameter[] {
  return ("namesParameters" in shape && subject?.model?.parameters) || [];
}

/** The first session in `grown`, `{ a, b }` or `{ name: planted.grow(...) }`. */
function firstSession(argument: Token[], open: Token[]): Inferred | undefined {
  const candidates = argument[0]?.text === "{" ? itemsOf(argument[0].tokens) : [argument];
  return candidates
    .map((item) => (isSign(item[1], ":") ? item.slice(2) : item))
    .map((item) => infer(chainAtEnd(item.slice(0, chainLength(item))), open))
    .find((inferred) => inferred?.kind === "session");
}

/** The innermost call of ours that the cursor is in. */
export function slotAt(open: Token[]): Slot | undefined {
  const depth = open.findLastIndex(({ text }) => text === "(");
  if (depth < 1) return undefined;
  const outer = open.slice(0, depth);
  const chain = chainAtEnd(outer.at(-1)!.tokens);
  const name = chain.at(-1)?.text ?? "";
  const owner = infer(chain.slice(0, -1), outer);
  const topic = topicOf(owner, name);
  if (!topic) return undefined;

  const given = itemsOf(open[depth].tokens);
  const { takes = [], parameters } = topic;
  const namesModel = takes[0]?.text === "model" && given.length > 1;
  const subject = owner?.kind === "global" ? (namesModel ? startedOn : firstSession)(given[0], outer) : owner;
  const shape = takes[parameters?.includes("...") ? 0 : given.length - 1];
  let slot: Slot = { name, topic, subject, shape: shape ?? {}, atKey: false, keys: [] };
  for (const group of open.slice(depth)) {
    const items = itemsOf(group.tokens);
    const item = items.pop()!;
    if (group.text !== "{") {
      // After an operator or an arrow, this is an expression of the user's own.
      if (item.length > 0) return { ...slot, shape: {} };
    } else if (item.length === 0) {
      return { ...slot, atKey: true, keys: items.map(([key]) => key?.text) };
    } else if (item.length === 2 && isSign(item[1], ":")) {
      const { options = {}, byColumn, each } = slot.shape;
      const column = columnsFor(subject, byColumn).find(({ key }) => key === item[0].text);
      const option = Object.hasOwn(options, item[0].text) ? options[item[0].text] : undefined;
      slot = { ...slot, shape: option ?? each ?? { choices: column?.choices } };
    } else return { ...slot, shape: {} };
  }
  return slot;
}
