// Values as the code that a person would type for them.
import { commentsIn, propertyName, textOf, type Node, type ParsedCell } from "./parse.js";

export const LINE_WIDTH = 100;
export const INDENT = "  ";

/** An object literal that can be changed and printed again with its comments and expressions. */
export interface ObjectCode {
  properties: Property[];
  /** Comments after the last property. */
  below: string[];
}

export interface Property {
  name: string;
  value: ObjectCode | string;
  above?: string[];
  beside?: string[];
}

const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const emptyObject = (): ObjectCode => ({ properties: [], below: [] });

/** Nothing unless the node is an object literal whose property names are all written out. */
export function readObject(cell: ParsedCell, node: Node | undefined): ObjectCode | undefined {
  if (node?.type !== "ObjectExpression") return undefined;
  const object = emptyObject();
  const takeComments = (start: number, end: number): string[] => {
    const previous = object.properties.at(-1);
    return commentsIn(cell, start, end).flatMap((comment) => {
      if (!previous || cell.source.slice(start, comment.start!).includes("\n")) return [textOf(cell, comment)];
      (previous.beside ??= []).push(textOf(cell, comment));
      return [];
    });
  };
  let offset = node.start!;
  for (const property of node.properties) {
    const name = propertyName(property);
    if (name === undefined || property.type !== "ObjectProperty") return undefined;
    const above = takeComments(offset, property.value.start!);
    object.properties.push({ name, above, value: readObject(cell, property.value) ?? textOf(cell, property.value) });
    offset = property.end!;
  }
  object.below = takeComments(offset, node.end!);
  return object;
}

/** Sets the properties of `values` in an object, and goes into those that are objects on both sides. */
export function mergeInto(object: ObjectCode, values: object): ObjectCode {
  for (const [name, given] of Object.entries(values)) {
    if (given === undefined) continue;
    const property = object.properties.findLast((each) => each.name === name);
    const inner = typeof property?.value === "object" ? property.value : emptyObject();
    const value = isObject(given) ? mergeInto(inner, given) : valueCode(given);
    if (property) property.value = value;
    else object.properties.push({ name, value });
  }
  return object;
}

function commentsOf({ above = [], value, beside = [] }: Property): string[] {
  return [...above, ...(typeof value === "string" ? [] : commentsInside(value)), ...beside];
}

export function commentsInside({ properties, below }: ObjectCode): string[] {
  return [...properties.flatMap(commentsOf), ...below];
}

function nameCode(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^(?:[\p{ID_Start}_$][\p{ID_Continue}$]*|0|[1-9]\d*)$/u.test(name) ? name : valueCode(name);
}

/** On one line if it takes at most `room` characters and has no comments; else a property to a line. */
export function objectCode(object: ObjectCode, indent = "", room = Infinity): string {
  const propertyCode = ({ name, value }: Property, space: number): string => {
    const start = `${nameCode(name)}: `;
    if (typeof value !== "string") return start + objectCode(value, indent + INDENT, space - start.length);
    return value === name && !/^\d/.test(name) ? name : start + value;
  };
  if (commentsInside(object).length === 0) {
    if (object.properties.length === 0) return "{}";
    const line = `{ ${object.properties.map((property) => propertyCode(property, Infinity)).join(", ")} }`;
    if (line.length <= room) return line;
  }
  const lines = object.properties.flatMap((property) => [
    ...(property.above ?? []),
    [`${propertyCode(property, LINE_WIDTH - indent.length - INDENT.length)},`, ...(property.beside ?? [])].join(" "),
  ]);
  return `{\n${[...lines, ...object.below].map((line) => `${indent}${INDENT}${line}\n`).join("")}${indent}}`;
}

export function valueCode(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueCode).join(", ")}]`;
  if (isObject(value)) return objectCode(mergeInto(emptyObject(), value));
  return escapeSeparators(JSON.stringify(value ?? null));
}

/** Some tools take these two for line ends, and some do not. */
function escapeSeparators(code: string): string {
  return code.replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}

/** Text as it must be written between backticks. */
export function templateText(text: string): string {
  return escapeSeparators(text.replace(/[\\`]|\$(?=\{)/g, "\\$&"));
}

/** A call or view name without its dot, for a line with this indent and this much room left. */
export type CallCode = (indent: string, room: number) => string;

/** A call on one line if a line can hold it, and otherwise with a line for each argument, or for each row of a list. */
export function callCode(name: string, args: readonly unknown[]): CallCode {
  const stacked = (items: readonly unknown[], indent: string): string => {
    const inner = indent + INDENT;
    const lines = items.map((item) => {
      const code = valueCode(item);
      return Array.isArray(item) && (inner + code).length > LINE_WIDTH ? `[${stacked(item, inner)}]` : code;
    });
    return `\n${lines.map((line) => `${inner}${line},\n`).join("")}${indent}`;
  };
  const line = `${name}(${args.map(valueCode).join(", ")})`;
  return (indent) =>
    (indent + INDENT + line).length < LINE_WIDTH || args.length === 1 ? line : `${name}(${stacked(args, indent)})`;
}
