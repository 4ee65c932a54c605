// Tab.
import { readdirSync } from "node:fs";
import { listings } from "../../src/engine/model/catalogue.js";
import type { Description } from "../../src/shared/description.js";
import type { Column } from "../../src/shared/types.js";
import type { Completions } from "../calls.js";
import { variable, variableNames } from "../cells/scope.js";
import { infer, propertyOf, prototypesOf, topicOf, topicsOf, type Inferred } from "./infer.js";
import { chainAtEnd, isSign, scan, type Cursor } from "./scan.js";
import { columnsFor, parametersFor, slotAt, type Slot } from "./slot.js";

type Match = Completions["matches"][number];

const KEYWORDS = "await break class const continue else false for function import let null of return true typeof while";
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const MAX_MATCHES = 500;

const named = (text: string, value: unknown, topic?: Description): Match => ({
  text,
  type: typeof value === "function" || topic?.parameters ? "function" : "variable",
  ...(topic?.parameters && { signature: topic.parameters }),
});

const columnMatch = ({ key, label }: Column): Match => ({ text: key, type: "column", signature: label });

function membersOf(owner: Inferred | undefined): Match[] {
  if (!owner) return [];
  if (owner.kind === "row") return columnsFor(owner, "any").map(columnMatch);
  const topics = topicsOf(owner);
  if (topics) return [...topics].map(([name, topic]) => named(name, undefined, topic));
  const value = owner.kind === "rows" ? [] : owner.value;
  // A list's own names are its indexes, of which there may be millions.
  const isList = Array.isArray(value) || ArrayBuffer.isView(value) || typeof value === "string";
  return prototypesOf(value)
    .slice(isList ? 1 : 0)
    .filter((holder) => holder !== Object.prototype)
    .flatMap((holder) => Object.getOwnPropertyNames(holder))
    .filter((name) => IDENTIFIER.test(name) && name !== "constructor")
    .map((name) => named(name, propertyOf(value, name)));
}

/** The notebook's own names come first. JavaScript's are offered only once something has been typed. */
function namesInScope({ open, word }: Cursor): Match[] {
  const declared = open.flatMap(({ tokens }) =>
    tokens.filter((token, i) => token.kind === "name" && /^(const|let|var|function)$/.test(tokens[i - 1]?.text)),
  );
  const own = [...declared.map(({ text }) => text), ...variableNames()]
    .sort()
    .map((name) => named(name, variable(name), topicOf({ kind: "global" }, name)));
  if (word === "") return own;
  const builtIn = Object.getOwnPropertyNames(globalThis).sort();
  return [
    ...own,
    ...KEYWORDS.split(" ").map((text) => ({ text, type: "keyword" })),
    ...builtIn.filter((name) => name.startsWith(word)).map((name) => named(name, propertyOf(globalThis, name))),
  ];
}

function filesLike(path: string): Match[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  try {
    return readdirSync(folder || ".", { withFileTypes: true })
      .filter(({ name }) => !name.startsWith("."))
      .map((entry) => ({ text: `${folder}${entry.name}${entry.isDirectory() ? "/" : ""}`, type: "path" }));
  } catch {
    return [];
  }
}

const parameterMatches = (slot: Slot): Match[] =>
  parametersFor(slot).map(({ name }) => ({ text: name, type: "parameter" }));

function keysFor(slot: Slot): Match[] {
  const { shape, subject, keys } = slot;
  const options = Object.keys(shape.options ?? {}).map((text) => ({ text, type: "option" }));
  return [...options, ...parameterMatches(slot), ...columnsFor(subject, shape.byColumn).map(columnMatch)].filter(
    ({ text }) => !keys.includes(text),
  );
}

/** The texts that suit the slot, without quotes. */
function textsFor(slot: Slot, word: string): Match[] {
  const { shape, subject } = slot;
  if (parametersFor(slot).length > 0) return parameterMatches(slot);
  if (shape.text === "model") return listings().map(({ name }) => ({ text: name, type: "model" }));
  if (shape.text === "path") return filesLike(word);
  const choices = (shape.choices ?? []).filter((choice) => typeof choice === "string");
  return [...columnsFor(subject, shape.column).map(columnMatch), ...choices.map((text) => ({ text, type: "value" }))];
}

/** What could go at the cursor, and the text before the cursor that it must begin with. */
function candidates(cursor: Cursor): [typed: string, Match[]] {
  const { open, word, inString } = cursor;
  const { tokens } = open.at(-1)!;
  if (!inString && isSign(tokens.at(-1), ".")) {
    const chain = chainAtEnd(tokens.slice(0, -1));
    return [word, chain.length > 0 ? membersOf(infer(chain, open)) : []];
  }
  const slot = slotAt(open);
  if (slot?.atKey && (slot.shape.options || slot.shape.byColumn || parametersFor(slot).length > 0))
    return [word, keysFor(slot)];
  if (inString && slot?.shape.text === "table") {
    const inHeader = !word.trimStart().includes("\n");
    return [/\w*$/.exec(word)![0], inHeader ? columnsFor(slot.subject, "any").map(columnMatch) : []];
  }
  const texts = slot && !slot.atKey ? textsFor(slot, word) : [];
  if (inString) return [word, texts];
  const quoted = texts.map((match) => ({ ...match, text: JSON.stringify(match.text) }));
  const others = (slot?.shape.choices ?? []).filter((choice) => typeof choice !== "string");
  const values = [...quoted, ...others.map((choice) => ({ text: String(choice), type: "value" }))];
  return [word, word === "" && values.length > 0 ? values : [...values, ...namesInScope(cursor)]];
}

export function complete(code: string, at: number): Completions {
  const cursor = scan(code, at);
  const [typed, all] = cursor ? candidates(cursor) : ["", []];
  const begins = ({ text }: Match): boolean => text.replace(/^"/, "").toLowerCase().startsWith(typed.toLowerCase());
  const matches = new Map<string, Match>();
  for (const match of all.filter(begins)) if (!matches.has(match.text)) matches.set(match.text, match);
  return { start: at - typed.length, end: at, matches: [...matches.values()].slice(0, MAX_MATCHES) };
}
