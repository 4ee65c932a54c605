// Changes to a chain's source that leave every other character as it was.
import type { Chain, Link } from "./chain.js";
import { commentsIn, indentAt, lineStart, textOf, type Node } from "./parse.js";
import { INDENT, LINE_WIDTH, type CallCode } from "./print.js";

const TAKES_A_DOT = /^(Identifier|(Optional)?(Call|Member)Expression|TaggedTemplateExpression)$/;

export class Rewriter {
  private readonly changes: { start: number; end: number; text: string }[] = [];
  private readonly source: string;

  constructor(private readonly chain: Chain) {
    this.source = chain.cell.source;
  }

  replace({ start, end }: Pick<Node, "start" | "end">, text: string): void {
    this.changes.push({ start: start!, end: end!, text });
  }

  /** Puts calls in a link's place. Its comments are kept: `printed` are those that the calls print themselves. */
  replaceLink(link: Link, calls: readonly CallCode[], printed: readonly string[] = []): void {
    const { source } = this;
    const indent = indentAt(source, link.dot);
    const comments = commentsIn(this.chain.cell, link.dot, link.end)
      .map((comment) => textOf(this.chain.cell, comment))
      .filter((text) => !printed.includes(text))
      .map((text) => (text.startsWith("//") ? ` ${text}\n${indent}` : ` ${text}`))
      .join("");
    const [first, ...others] = calls;
    if (first) {
      const code = `.${first(indent, this.roomAt(link.dot))}${this.layOut(others, link.end, link)}`;
      this.replace({ start: link.dot, end: link.end }, code + comments);
    } else {
      // Its line goes with it, but not the line break that ends a comment.
      const before = commentsIn(this.chain.cell, link.start, link.dot).at(-1)?.end ?? link.start;
      const isAlone = before === link.start || /^[ \t]*(\r?\n|$)/.test(source.slice(link.end));
      this.replace({ start: isAlone ? before : link.dot, end: link.end }, comments);
    }
  }

  /** Adds calls before a link, or at the end of the chain. */
  add(calls: readonly CallCode[], next?: Link): void {
    if (calls.length === 0) return;
    const { last, links, statement } = this.chain;
    let at = next?.start ?? last.end!;
    const code = this.layOut(calls, at, next ?? links.findLast((link) => link.statement === statement));
    if (!next && !TAKES_A_DOT.test(last.type)) return this.replace(last, `(${textOf(this.chain.cell, last)})${code}`);
    // A comment at the end of a line stays on that line.
    if (code.startsWith("\n")) at += /^[ \t]*\/\/.*/.exec(this.source.slice(at))?.[0].length ?? 0;
    this.replace({ start: at, end: at }, code);
  }

  finish(): string {
    const lineEnd = this.source.includes("\r\n") ? "\r\n" : "\n";
    let result = "";
    let next = 0;
    for (const { start, end, text } of this.changes.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      result += this.source.slice(next, Math.max(next, start)) + text.replace(/\r?\n/g, lineEnd);
      next = Math.max(next, end);
    }
    return result + this.source.slice(next);
  }

  private roomAt(offset: number): number {
    return LINE_WIDTH - (offset - lineStart(this.source, offset));
  }

  /** A call to a line if the neighbouring link has a line of its own; else on from `at`. */
  private layOut(calls: readonly CallCode[], at: number, neighbour?: Link): string {
    const isStacked = neighbour !== undefined && this.source.slice(neighbour.start, neighbour.dot).includes("\n");
    let indent = indentAt(this.source, isStacked ? neighbour.dot : at);
    let room = this.roomAt(at);
    let isBroken = isStacked;
    let code = "";
    for (const call of calls) {
      if (!isBroken && call(indent, room).split("\n")[0].length >= room) [isBroken, indent] = [true, indent + INDENT];
      const text = isBroken ? `\n${indent}.${call(indent, LINE_WIDTH - indent.length)}` : `.${call(indent, room)}`;
      room = text.includes("\n") ? LINE_WIDTH - (text.length - text.lastIndexOf("\n")) : room - text.length;
      code += text;
    }
    return code;
  }
}
