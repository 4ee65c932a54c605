// Shift+Tab, and `?name` in a cell.
import { inspect } from "node:util";
import type { Description, Option } from "../../src/shared/description.js";
import type { Parameter } from "../../src/engine/model/model.js";
import { findColumn } from "../../src/shared/names.js";
import { quote, rangeText } from "../../src/shared/text.js";
import { VIEW_TITLES, type Column } from "../../src/shared/types.js";
import { describedModel, infer, topicOf, type Inferred } from "./infer.js";
import { chainAtEnd, isSign, scan, type Token } from "./scan.js";
import { columnsFor, parametersFor, slotAt, type Slot } from "./slot.js";
import { TOPICS } from "./topics.js";

const WIDTH = 84;

function wrap(text: string, indent = ""): string {
  const lines = text.match(new RegExp(`\\S.{0,${WIDTH - indent.length - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return lines.join(`\n${indent}`);
}

const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join("\n\n");

const optionText = (option: Option): string =>
  "default" in option ? `${option.about} Default ${quote(option.default)}.` : option.about;

function topicText(name: string, { parameters = "", about, example, takes = [] }: Description): string {
  const options = Object.entries(takes.at(-1)?.options ?? {});
  const width = Math.max(...options.map(([key]) => key.length)) + 4;
  const lines = options.map(([key, option]) => `  ${key}`.padEnd(width) + wrap(optionText(option), " ".repeat(width)));
  return paragraphs(
    name + parameters,
    wrap(about),
    `Example:\n${example.replace(/^/gm, "  ")}`,
    options.length > 0 && `Options:\n${lines.join("\n")}`,
  );
}

function columnText(columns: Column[], name: string): string | undefined {
  const column = name === "" ? undefined : columns[findColumn(columns, name)];
  if (!column) return undefined;
  const { key, label, help, min, max, choices } = column;
  const range = [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`].filter(Boolean);
  const values = choices?.join(", ") ?? range.join(", ");
  return paragraphs(`${key}: ${label}`, help && wrap(help), values && wrap(`Values: ${values}.`));
}

function valueText(name: string, inferred: Inferred | undefined): string | undefined {
  if (inferred?.kind === "session" && inferred.model && inferred.view) {
    const keys = columnsFor(inferred, "any").map(({ key }) => key);
    const heading = `${name}: a session of ${inferred.model.name}, in the ${VIEW_TITLES[inferred.view]} view`;
    return paragraphs(heading, wrap(`Columns: ${keys.join(", ")}.`));
  }
  const value = inferred?.value;
  if (value === undefined) return undefined;
  const text = typeof value === "function" ? String(value) : inspect(value, { depth: 1, maxArrayLength: 10 });
  return `${name}: ${text.slice(0, 2000)}`;
}

function parameterText(parameter: Parameter): string {
  const range = rangeText(parameter);
  const usual = parameter.default === null ? "By default the model chooses it." : `Default ${parameter.default}.`;
  return wrap([`${parameter.name}:`, parameter.help, usual, range && `Values: ${range}.`].filter(Boolean).join(" "));
}

/** Help on the option, column, parameter or model that is named in a call. */
function argumentText(slot: Slot, word: string, inString: boolean): string | undefined {
  const { shape, subject, atKey } = slot;
  const parameter = parametersFor(slot).find(({ name }) => name === word);
  if (parameter) return parameterText(parameter);
  if (atKey && Object.hasOwn(shape.options ?? {}, word)) return wrap(`${word}: ${optionText(shape.options![word])}`);
  if (atKey || !inString) return atKey ? columnText(columnsFor(subject, shape.byColumn), word) : undefined;
  const model = shape.text === "model" ? describedModel(word) : undefined;
  if (model)
    return paragraphs(
      model.name,
      wrap(model.description),
      model.citation && wrap(model.citation),
      model.parameters && wrap(`Parameters: ${model.parameters.map(({ name }) => name).join(", ")}.`),
    );
  return columnText(columnsFor(subject, shape.column), word);
}

/** Help on the last link of a chain. */
function chainText(chain: Token[], open: Token[]): string | undefined {
  const links = chain.at(-1)?.kind === "group" ? chain.slice(0, -1) : chain;
  const { kind, text: name } = links.at(-1) ?? {};
  if (kind !== "name" || name === undefined) return undefined;
  const owner = infer(links.slice(0, -1), open);
  if (owner?.kind === "row") return columnText(columnsFor(owner, "any"), name);
  const topic = topicOf(owner, name);
  return topic ? topicText(name, topic) : valueText(name, infer(links, open));
}

export function explain(code: string, at: number): string | undefined {
  const cursor = scan(code, at);
  if (!cursor) return undefined;
  const { open, inString } = cursor;
  const word = cursor.word + cursor.rest;
  const { tokens } = open.at(-1)!;
  const slot = slotAt(open);
  const argument = slot && argumentText(slot, word, inString);
  if (argument) return paragraphs(argument, slot.shape.text !== "model" && topicText(slot.name, slot.topic));

  const typed: Token[] = word === "" ? [] : [{ kind: "name", text: word, tokens: [] }];
  const chain = chainAtEnd([...(isSign(tokens.at(-1), ".") && word === "" ? tokens.slice(0, -1) : tokens), ...typed]);
  const own = inString ? undefined : chainText(chain, open);
  if (own !== undefined) return own;
  // Anywhere else between a call's brackets, the question is about the call.
  const call = open.findLastIndex(({ text }) => text === "(");
  return call > 0 ? chainText(chainAtEnd(open[call - 1].tokens), open.slice(0, call)) : undefined;
}

/** The answer to `?name`. A method may be named without its session. */
export function page(question: string): string {
  const topic = TOPICS.session.get(question);
  const list = (owner: "global" | "session"): string => wrap([...TOPICS[owner].keys()].join(", "), "  ");
  return (
    explain(question, question.length) ??
    (topic && topicText(question, topic)) ??
    paragraphs(
      question && `There is no help on ${question}.`,
      "Write ? before any of these, as in ?grow, or press Shift+Tab on it.",
      `Functions:\n  ${list("global")}`,
      `After a session and a dot:\n  ${list("session")}`,
    )
  );
}
