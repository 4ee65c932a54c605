// Which of a view's columns a reader sees, and in what order. The model's own order is for files and for its library.
import type { Roles } from "./roles.js";
import type { Role } from "./types.js";

/** The kinds of column, from left to right. */
const KINDS = ["describing", "result", "treatment", "removal", "optional", "folded", "state"] as const;
type Kind = (typeof KINDS)[number];

const APART: readonly (Role | undefined)[] = [undefined, "product", "step"];

/** The columns before the age keep their places if they are this few, so that a row is typed as it is in a file. */
const MOST_BEFORE_AGE = 3;

function kindOf(roles: Roles, at: number): Kind {
  const { folded, input, projectable } = roles.columns[at];
  const role = roles.of(at);
  if (role === "state") return "state";
  if (folded) return "folded";
  // Nothing says which columns of a library of 2001 can be spared.
  if (!roles.declared) return "describing";
  if (role === "treatment" || role === "removal") return role;
  if (role === "year" && at !== roles.clock) return "optional";
  if (input || !APART.includes(role)) return "describing";
  return role === "product" || projectable ? "result" : "optional";
}

export interface ColumnOrder {
  /** Every column, by its index in the model. */
  readonly order: readonly number[];
  /** Those that say which stand a row is, and when. They come first, and stay in sight. */
  readonly pinned: readonly number[];
  /** Those that should fit on the screen: all up to the first treatment. */
  readonly main: readonly number[];
}

export function columnOrder(roles: Roles): ColumnOrder {
  const all = [...roles.columns.keys()];
  const { clock } = roles;
  const leading = clock > MOST_BEFORE_AGE ? [Math.max(0, roles.index("name"))] : all.slice(0, Math.max(1, clock));
  const pinned = [...new Set([...leading, clock, roles.index("year")])].filter((at) => at >= 0);
  const rank = (at: number): number => {
    const kind = kindOf(roles, at);
    return 2 * KINDS.indexOf(kind) + Number(kind === "treatment" && !roles.cuts(at));
  };
  const others = all.filter((at) => !pinned.includes(at)).sort((a, b) => rank(a) - rank(b));
  const isMain = (at: number): boolean => KINDS.indexOf(kindOf(roles, at)) <= KINDS.indexOf("result");
  const treatment = others.filter((at) => kindOf(roles, at) === "treatment").slice(0, 1);
  return { order: [...pinned, ...others], pinned, main: [...pinned, ...others.filter(isMain), ...treatment] };
}

/** Whether a column is out of view unless it is asked for. */
export function isFolded(roles: Roles, at: number, isFilled: boolean): boolean {
  const kind = kindOf(roles, at);
  if (kind === "state") return true;
  const isResult = roles.columns[at].projectable || roles.of(at) === "product" || roles.of(at) === "removal";
  if (kind === "folded") return isResult || !isFilled;
  return !isFilled && (kind === "optional" || kind === "removal");
}
