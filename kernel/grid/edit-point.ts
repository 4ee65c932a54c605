// Where in its cell's code a shown session stands.
import { stateOf } from "../../src/api/session.js";
import { GystError, ModelError } from "../../src/engine/errors.js";
import type { SessionState } from "../../src/engine/session/state.js";
import { variable } from "../cells/scope.js";
import { chainOf, isStep, isViewName, withSteps, type Chain, type Link } from "./source/chain.js";
import { parseCell, type Node } from "./source/parse.js";

/** The call that failed: its statement and its place in that statement's chain, both from 0. */
export interface FailedCall {
  statement: number;
  link: number;
}

export interface EditPoint {
  chain: Chain;
  /** The links that made the session. */
  ran: Link[];
  /** The last of those, as far as they are of the kinds that a grid writes, and so may merge with. */
  tail: Link[];
  /** New calls go before these: the call that failed and those after it, or the writing of files. */
  later: Link[];
}

const GRID_CALLS = ["edit", "insert", "remove", "options", "format"];

export function editPointOf(source: string, state: SessionState, failed?: FailedCall): EditPoint {
  const cell = parseCell(source);
  const chain = cell && chainOf(cell, cell.statements.at(failed?.statement ?? -1));
  if (!chain) {
    throw new GystError("The grid cannot tell which code made this table. End the cell with a session, and run it.");
  }
  const cut = failed?.link ?? chain.links.findLastIndex(({ name }) => name !== "write" && name !== "save") + 1;
  const later = chain.links.slice(cut);
  const ran = withSteps(chain.links.slice(0, cut), state.steps);
  const statement = later.at(0)?.statement ?? chain.statement;
  const merges = (link: Link): boolean =>
    link.statement === statement && (GRID_CALLS.includes(link.name) || isViewName(link.name));
  return { chain, ran, tail: ran.slice(ran.findLastIndex((link) => !merges(link)) + 1), later };
}

/** How many of a session's steps were there before a chain's first link, if that can be known. */
function stepsBefore(root: Node, state: SessionState): number | undefined {
  if (root.type === "CallExpression" && root.callee.type === "Identifier" && root.callee.name === "session") return 0;
  const steps = root.type === "Identifier" ? stateOf(variable(root.name))?.steps : undefined;
  return steps && steps.at(-1) === state.steps[steps.length - 1] ? steps.length : undefined;
}

/** The links of a chain that could have failed when called on `state`. */
function suspectsIn({ root, links, statement }: Chain, state: SessionState, error: unknown): number[] {
  const before = stepsBefore(root, state);
  return links.flatMap((link, index) => {
    const ran = links.slice(0, index);
    const fits =
      link.statement === statement &&
      !isViewName(link.name) &&
      (!(error instanceof ModelError) || /^(initialize|grow|to[A-Z].*)$/.test(link.name)) &&
      withSteps(ran, state.steps).length === index &&
      (before === undefined || before + ran.filter(isStep).length === state.steps.length);
    return fits ? [index] : [];
  });
}

/** The call of a cell's own chains that threw, given the session that it was called on and the line of the error. */
export function findFailure(
  source: string,
  state: SessionState,
  error: unknown,
  line?: number,
): FailedCall | undefined {
  const cell = parseCell(source);
  const suspects = (cell?.statements ?? []).flatMap((node, statement) => {
    const chain = chainOf(cell!, node);
    if (chain?.statement !== node) return [];
    return suspectsIn(chain, state, error)
      .filter((link) => line === undefined || chain.links[link].line === line)
      .map((link) => ({ statement, link, lastStep: chain.links.slice(0, link).findLastIndex(isStep) }));
  });
  // Suspects with no step between them see the same rows, so the first will do. Any others leave it open.
  const [first] = suspects;
  const agree = suspects.every(
    ({ statement, lastStep }) => statement === first.statement && lastStep === first.lastStep,
  );
  return first && agree ? { statement: first.statement, link: first.link } : undefined;
}
