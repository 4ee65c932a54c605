import { MAX_DECIMALS } from "../../shared/decimal.js";
import { keyOf, unitOf } from "../../shared/names.js";
import { quote } from "../../shared/text.js";
import { VIEWS, type Column, type ViewName } from "../../shared/types.js";
import { GystError } from "../errors.js";
import { filledLines } from "../windows-text.js";

const MAX_HEADER_LINES = 7;
const EXAMPLE = 'A line reads like "Basal^Area, float, 1, p".';

type Fault = (text: string) => GystError;

function parseColumn(line: string, taken: ReadonlySet<string>, fault: Fault): Column {
  const [name, typeText = "", ...rest] = line.split(",").map((field) => field.trim());
  const lines = name.split("^").map((part) => part.trim());
  const label = lines.join(" ").replace(/\s+/g, " ").trim();
  if (label === "") throw fault(`the column has no name. ${EXAMPLE}`);
  if (lines.length > MAX_HEADER_LINES) {
    throw fault(`the header ${quote(name)} has ${lines.length} lines. Use at most ${MAX_HEADER_LINES}.`);
  }

  const type = typeText.toLowerCase();
  if (type !== "char" && type !== "int" && type !== "float") {
    const found = type === "" ? "has no type" : `has the type ${quote(typeText)}`;
    throw fault(`${quote(label)} ${found}. Use char, int or float. ${EXAMPLE}`);
  }

  // "Age, int, p" leaves out the empty field for decimals, and can mean only one thing.
  if (type !== "float" && rest[0]?.toLowerCase() === "p") rest.unshift("");
  const [decimals = "", mark = "", ...surplus] = rest;
  if (!/^\d+$/.test(decimals) ? type === "float" || decimals !== "" : type === "float" && +decimals > MAX_DECIMALS) {
    const found = decimals === "" ? "no number of decimals" : `${quote(decimals)} for its decimals`;
    throw fault(`${quote(label)} has ${found}. Give a whole number from 0 to ${MAX_DECIMALS}. ${EXAMPLE}`);
  }
  if (!/^p?$/i.test(mark)) {
    throw fault(`${quote(label)} has ${quote(mark)} as its fourth field. Write p for a grow target, or nothing.`);
  }
  const extra = surplus.find((field) => field !== "");
  if (extra) throw fault(`${quote(label)} has a fifth field, ${quote(extra)}. Take it out. ${EXAMPLE}`);

  const stem = keyOf(label);
  let key = stem;
  for (let n = 2; taken.has(key); n++) key = `${stem}${n}`;
  const unit = unitOf(label);
  return {
    key,
    label,
    lines,
    ...(unit && { unit }),
    type,
    decimals: type === "float" ? Number(decimals) : 0,
    projectable: mark !== "" && type !== "char",
  };
}

/** The columns of each view that a `.dsc` text describes, in its order. */
export function parseDsc(text: string, file: string): Partial<Record<ViewName, Column[]>> {
  const sections = new Map<ViewName, Column[]>();
  let columns: Column[] | undefined;
  const keys = new Set<string>();
  for (const { line, number } of filledLines(text)) {
    const fault: Fault = (problem) => new GystError(`${file}, line ${number}: ${problem}`);
    if (line.startsWith("[") && !line.includes(",")) {
      const view = VIEWS.find((name) => `[${name}]` === line.replace(/\s/g, "").toLowerCase());
      if (!view) throw fault(`${quote(line)} is not a section. Use [stand], [distribution] or [tree].`);
      if (sections.has(view)) throw fault(`this is a second [${view}] section. Join the two.`);
      sections.set(view, (columns = []));
      keys.clear();
    } else if (columns) {
      const column = parseColumn(line, keys, fault);
      keys.add(column.key);
      columns.push(column);
    } else {
      throw fault(`${quote(line)} comes before any section. Start with [stand], [distribution] or [tree].`);
    }
  }
  const described = [...sections].filter(([, list]) => list.length > 0);
  if (described.length === 0) {
    throw new GystError(`${file} describes no columns. Start with [stand], then give a column a line. ${EXAMPLE}`);
  }
  return Object.fromEntries(described);
}
