// What a chain such as `planted.grow(...).toTree()` would give, worked out without running any of it.
import { types } from "node:util";
import { definedModelOf } from "../../src/api/define-model.js";
import { stateOf } from "../../src/api/session.js";
import { GystError } from "../../src/engine/errors.js";
import { findModel } from "../../src/engine/model/catalogue.js";
import { readDescription } from "../../src/engine/model/files.js";
import { viewNames, type ModelDescription } from "../../src/engine/model/model.js";
import type { Description } from "../../src/shared/description.js";
import { VIEWS, type ViewName } from "../../src/shared/types.js";
import { showsItself } from "../cells/bundle.js";
import { callable, variable } from "../cells/scope.js";
import { chainAtEnd, chainLength, isSign, type Token } from "./scan.js";
import { OWN_RESULTS, RESULT_KINDS, TOPICS, type Owner } from "./topics.js";

export interface Inferred {
  kind: Owner | "rows" | "row" | "value";
  /** Only of what exists already. */
  value?: unknown;
  model?: ModelDescription;
  view?: ViewName;
}

const GLOBAL: Inferred = { kind: "global" };

function fromValue(value: unknown): Inferred | undefined {
  if (value === undefined || value === null) return undefined;
  const state = stateOf(value);
  if (state) return { kind: "session", value, model: state.model, view: state.active };
  const className = !types.isProxy(value) && showsItself(value) ? value.constructor?.name.toLowerCase() : undefined;
  return { kind: RESULT_KINDS.find((kind) => kind === className) ?? "value", value };
}

/** The object and those it inherits from. */
export function prototypesOf(value: unknown): object[] {
  const holders: object[] = [];
  for (let at = Object(value); at && !types.isProxy(at); at = Object.getPrototypeOf(at)) holders.push(at);
  return holders;
}

/** Calls no getter. */
export function propertyOf(value: unknown, name: string): unknown {
  const holder = prototypesOf(value).find((holder) => Object.hasOwn(holder, name));
  return holder && Object.getOwnPropertyDescriptor(holder, name)!.value;
}

export function topicsOf(owner: Inferred | undefined): ReadonlyMap<string, Description> | undefined {
  return owner && TOPICS[owner.kind as Owner];
}

/** From the text files alone: a key press should not load a library. */
export function describedModel(name?: string): ModelDescription | undefined {
  try {
    return readDescription(findModel(name)).described;
  } catch (error) {
    if (error instanceof GystError) return undefined;
    throw error;
  }
}

/** A session on the model that a call names first. */
export function startedOn([argument]: Token[], open: Token[]): Inferred {
  const named = argument?.kind === "name" ? infer([argument], open)?.value : argument?.text;
  const isName = typeof named === "string" || argument === undefined;
  const model = isName ? describedModel(named as string | undefined) : definedModelOf(named);
  return { kind: "session", model, view: model && viewNames(model)[0] };
}

/** A name that the cell has declared above the cursor, or the row that a function is given. */
function local(name: string, open: Token[]): Inferred | undefined {
  const isName = (token?: Token): boolean => token?.kind === "name" && token.text === name;
  for (let depth = open.length - 1; depth >= 0; depth--) {
    const { tokens } = open[depth];
    const outer = open.slice(0, depth);
    const at = tokens.findLastIndex((token, i) => isName(token) && isSign(tokens[i + 1], "="));
    const value = tokens.slice(at + 2);
    const length = chainLength(value);
    // In `const a = a.grow(` the chain is the one being typed, and its `a` is an older one.
    if (at >= 0 && length < value.length) {
      return infer(chainAtEnd(value.slice(0, length)), [...outer, { ...open[depth], tokens: tokens.slice(0, at) }]);
    }
    if (depth > 0 && isSign(tokens[1], "=>") && (isName(tokens[0]) || isName(tokens[0].tokens[0]))) {
      const rows = infer(chainAtEnd(open[depth - 1].tokens).slice(0, -1), outer);
      if (rows?.kind === "session" || rows?.kind === "rows") return { ...rows, kind: "row" };
    }
  }
  return undefined;
}

/** The help for `name` as a member of `owner`, unless a cell has put a function of its own in its place. */
export function topicOf(owner: Inferred | undefined, name: string): Description | undefined {
  if (owner?.kind === "global" && callable(name, variable(name)) !== callable(name, undefined)) return undefined;
  return topicsOf(owner)?.get(name);
}

/** An empty chain gives the notebook's scope. `open` is the code before the cursor. */
export function infer(chain: readonly Token[], open: Token[]): Inferred | undefined {
  const last = chain.at(-1);
  if (!last) return GLOBAL;
  if (last.kind === "string") return fromValue(last.text);
  const call = last.kind === "group" && last.text === "(" ? last : undefined;
  const link = call ? chain.at(-2) : last;
  const owner = link && infer(chain.slice(0, call ? -2 : -1), open);
  if (!owner || link.kind === "sign") return undefined;

  if (link.kind === "group") {
    if (owner.kind === "rows") return { ...owner, kind: "row" };
    return link.tokens.length === 1 && !call ? fromValue(propertyOf(owner.value, link.tokens[0].text)) : undefined;
  }
  const name = link.text;
  if (owner.kind === "global" && !call) return local(name, open) ?? fromValue(variable(name));
  if (owner.kind === "rows" && call) {
    if (["at", "find", "findLast"].includes(name)) return { ...owner, kind: "row" };
    return ["filter", "slice", "sort", "toSorted"].includes(name) ? owner : undefined;
  }
  const topic = topicOf(owner, name);
  if (!topic) return call ? undefined : fromValue(propertyOf(owner.value, name));
  if (!topic.gives || (topic.parameters !== undefined) !== (call !== undefined)) return undefined;
  if (name === "session") return startedOn(call!.tokens, open);
  if (OWN_RESULTS.has(topic)) return { kind: OWN_RESULTS.get(topic)! };
  const view = VIEWS.find((view) => view === topic.gives);
  return { kind: view ? "session" : (topic.gives as Inferred["kind"]), model: owner.model, view: view ?? owner.view };
}
