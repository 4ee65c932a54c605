// Reads unfinished code up to the cursor, which no parser would accept.

export interface Token {
  kind: "name" | "string" | "sign" | "group";
  /** A string's text without its quotes; a group's opening bracket. */
  text: string;
  /** What a group holds. */
  tokens: Token[];
}

export interface Cursor {
  /** The whole cell, then each bracket that is still open. None of them holds the word being typed. */
  open: Token[];
  /** The name, or the text of the string, from its beginning to the cursor. */
  word: string;
  /** The rest of it, after the cursor. */
  rest: string;
  inString: boolean;
}

const NAME = /[\p{ID_Continue}$]+/u.source;
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/.source;
const STRING = /(?<quote>["'])(?<line>(?:\\.|(?!\k<quote>).)*)\k<quote>?|`(?<lines>(?:\\[^]|[^`])*)`?/.source;
const TOKEN = new RegExp(`(?<comment>${COMMENT})|(?<name>${NAME})|${STRING}|=>|\\?\\.|\\.{3}|\\S`, "gu");

/** Nothing when the cursor is in a comment. */
export function scan(code: string, cursor: number): Cursor | undefined {
  const open: Token[] = [{ kind: "group", text: "", tokens: [] }];
  const after = code.slice(cursor);
  const rest = new RegExp(`^${NAME}`, "u").exec(after)?.[0] ?? "";
  for (const { 0: text, index, groups } of code.slice(0, cursor).matchAll(TOKEN)) {
    const { comment, name, line, lines } = groups as Record<string, string | undefined>;
    const string = line ?? lines;
    const { tokens } = open.at(-1)!;
    if (index + text.length === cursor) {
      if (comment !== undefined && !comment.endsWith("*/")) return undefined;
      if (name !== undefined) return { open, word: name, rest, inString: false };
      if (string?.length === text.length - 1) return { open, word: string, rest, inString: true };
    }
    if (comment !== undefined) continue;
    if (name !== undefined) tokens.push({ kind: "name", text, tokens: [] });
    else if (string !== undefined) tokens.push({ kind: "string", text: string, tokens: [] });
    else if ("([{".includes(text)) open.push({ kind: "group", text, tokens: [] });
    else if (!")]}".includes(text)) tokens.push({ kind: "sign", text: text === "?." ? "." : text, tokens: [] });
    else if (open.length > 1) open.at(-2)!.tokens.push(open.pop()!);
  }
  return { open, word: "", rest, inString: false };
}

export const isSign = (token: Token | undefined, text: string): boolean =>
  token?.kind === "sign" && token.text === text;

/** The tokens between commas. */
export function itemsOf(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  for (const token of tokens) {
    if (isSign(token, ",")) items.push([]);
    else items.at(-1)!.push(token);
  }
  return items;
}

const isSuffix = (token: Token | undefined): boolean => token?.kind === "group" && token.text !== "{";

/** The chain that the tokens end in, such as `planted.grow(...).rows[0]`, without its dots. */
export function chainAtEnd(tokens: readonly Token[]): Token[] {
  const chain: Token[] = [];
  for (let at = tokens.length - 1; at >= 0; at--) {
    chain.unshift(tokens[at]);
    if (isSuffix(tokens[at])) continue;
    if (!isSign(tokens[at - 1], ".")) break;
    at--;
  }
  return chain;
}

/** The length of the chain that the tokens begin with. */
export function chainLength(tokens: readonly Token[]): number {
  let at = 1;
  while (isSuffix(tokens[at]) || isSign(tokens[at], ".")) at += isSuffix(tokens[at]) ? 1 : 2;
  return at;
}
