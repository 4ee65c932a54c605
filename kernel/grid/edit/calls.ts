// The calls of a cell's chain as a list that edits can add to and change.
import type { SessionState } from "../../../src/engine/session/state.js";
import type { Step } from "../../../src/engine/session/steps.js";
import type { ViewName } from "../../../src/shared/types.js";
import type { EditPoint } from "../edit-point.js";
import { groupsOf } from "../naming.js";
import { viewAfter, type Link } from "../source/chain.js";
import { commentsIn, constantOf, namesRowsByNumber } from "../source/parse.js";
import { callCode, type CallCode } from "../source/print.js";
import type { Rewriter } from "../source/rewriter.js";

export interface Call {
  name: string;
  /** The view that is active after it. */
  view: ViewName;
  /** Its arguments, if they are all written out as values. */
  args?: unknown[];
  /** What it did. A call that has not run has no step. */
  step?: Step;
  /** Absent for a call that is yet to be written. */
  link?: Link;
  /** For `insert`, the ids of its rows. */
  ids?: number[];
  /** The code to write in its place, once it has been changed. */
  code?: CallCode[];
}

export const namesRows = ({ name }: Call): boolean => /^(select|where|edit|insert|remove)$/.test(name);

export const isNumbered = ({ link, code }: Call): boolean => !code && !!link && namesRowsByNumber(link.name, link.args);

export function setArguments(call: Call, args: unknown[]): void {
  call.args = args;
  call.code = args.length > 0 ? [callCode(call.name, args)] : [];
}

export class Calls {
  /** Those that made the session, and then the new ones. */
  readonly made: Call[];
  /** Those after the place where new calls go. */
  readonly later: Call[];

  constructor(
    private readonly point: EditPoint,
    state: SessionState,
  ) {
    let view = state.active;
    const callOf = (link: Link): Call => {
      const { name, step } = link;
      const args = link.args.map(constantOf);
      const ids =
        name === "insert" && step ? Array.from({ length: step.count }, (_, i) => step.firstId + i) : undefined;
      view = viewAfter(link) ?? view;
      return { name, view, args: args.includes(undefined) ? undefined : args, step, link, ids };
    };
    this.made = point.ran.map(callOf);
    view = state.active;
    this.later = point.later.map(callOf);
  }

  /** The calls that follow a step, or all of them for a step that came before the chain. */
  after(step: Step): Call[] {
    return [...this.made.slice(this.made.findIndex((call) => call.step === step) + 1), ...this.later];
  }

  /** The row calls at the end of the chain that work on a view, which a new edit may be folded into. */
  tail(view: ViewName): Call[] {
    const { tail } = this.point;
    const own = this.made.filter((call) => call.view === view && (!call.link || tail.includes(call.link)));
    return own.filter((call) => call.name === "enter" || (namesRows(call) && call.code?.length !== 0));
  }

  /** Whether an action in the cell may have replaced rows instead of adding them. */
  get mayOverwrite(): boolean {
    return this.point.chain.cell.source.includes("overwrite");
  }

  hasComments({ link }: Call): boolean {
    return !!link && commentsIn(this.point.chain.cell, link.dot, link.end).length > 0;
  }

  /** Puts several calls in the place of one that has run. */
  split(call: Call, parts: { name: string; args: unknown[] }[]): void {
    const calls = parts.map(({ name, args }) => ({ ...call, name, args, code: [callCode(name, args)] }));
    this.made.splice(this.made.indexOf(call), 1, ...calls);
  }

  /** Whether a call can be printed again from its arguments with nothing lost. */
  isPlain(call: Call): boolean {
    return !!call.args?.length && !isNumbered(call) && !this.hasComments(call);
  }

  /** Rewrites the calls that changed. Gives the code for the new ones, which leaves the `active` view active. */
  write(rewriter: Rewriter, active: ViewName): CallCode[] {
    const added: CallCode[] = [];
    let current = active;
    const changed = [...this.made, ...this.later].filter(({ link, code }) => link && code);
    for (const parts of groupsOf(changed, ({ link }) => link)) {
      rewriter.replaceLink(
        parts[0].link!,
        parts.flatMap(({ code }) => code!),
      );
    }
    for (const { link, code, view } of this.made) {
      if (link || !code?.length) continue;
      if (view !== current) added.push(() => view);
      added.push(...code);
      current = view;
    }
    // The cells that use this session expect it to be on the view that it was on.
    return current === active ? added : [...added, () => active];
  }
}
