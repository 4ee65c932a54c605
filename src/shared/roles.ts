// What a model's columns mean. This is the only place that answers "which column is the age?", and the only one that
// guesses from names, which it does for a view that declares no role at all.
import { findColumn } from "./names.js";
import type { Column, Role, ViewName } from "./types.js";

/** The roles that several columns of one view may hold. */
export const SHARED_ROLES: readonly Role[] = ["treatment", "product", "removal", "state"];

const TEXT_ROLES: readonly Role[] = ["name", "species"];
const PLOT_ROLES: readonly Role[] = [
  "name",
  "age",
  "year",
  "step",
  "siteIndex",
  "dominantHeight",
  "treatment",
  "removal",
];

/** The names that suggest each role, likeliest first. */
const USUAL_NAMES: Partial<Record<Role, readonly string[]>> = {
  name: ["stand", "plot"],
  species: ["species"],
  age: ["age", "standAge", "totalAge", "years", "months"],
  year: ["year"],
  step: ["step"],
  dbh: ["dbh", "diameter", "dbhClass", "diameterClass", "class"],
  height: ["height", "totalHeight"],
  dominantHeight: ["dominantHeight"],
  trees: ["trees", "tpa", "stems", "frequency", "number"],
  basalArea: ["basalArea"],
  qmd: ["qmd"],
  siteIndex: ["siteIndex"],
  product: ["volume", "yield"],
};
const LIKE_A_REMOVAL = /remov|thinned|^cut|harvest/i;
const LIKE_A_TREATMENT = /thin|fertili|nitrogen|phosph|^lime|prun|herbicide/i;

export interface ModelViews {
  readonly views: Partial<Record<ViewName, readonly Column[]>>;
  readonly by?: string;
}

function guess(columns: readonly Column[], view: ViewName, by?: string): (Role | undefined)[] {
  const roles: (Role | undefined)[] = columns.map(() => undefined);
  const names = { ...USUAL_NAMES, ...(by && { name: [by, ...USUAL_NAMES.name!] }) };
  for (const [role, usual] of Object.entries(names) as [Role, string[]][]) {
    const suits = (at: number): boolean =>
      at >= 0 && !roles[at] && (TEXT_ROLES.includes(role) || columns[at].type !== "char");
    const at = usual.map((name) => findColumn(columns, name)).find(suits);
    if (at !== undefined) roles[at] = role;
  }
  if (view === "stand" && !roles.includes("name") && columns[0].type === "char") roles[0] ??= "name";
  columns.forEach(({ key, type, projectable }, at) => {
    if (type === "char" || LIKE_A_REMOVAL.test(key) || projectable) return;
    if (LIKE_A_TREATMENT.test(key)) roles[at] ??= "treatment";
  });
  return roles;
}

/** The roles of one view's columns. Columns are given by their index, and -1 stands for none. */
export class Roles {
  /** False where the roles are guesses. */
  readonly declared: boolean;
  /** The column that reports what a cut took, by the column that it was taken from. */
  readonly removals = new Map<number, number>();
  private readonly roles: (Role | undefined)[];
  private readonly holders: Partial<Record<Role, readonly number[]>> = {};

  constructor(
    model: ModelViews,
    readonly view: ViewName,
    readonly columns = model.views[view] ?? [],
  ) {
    this.declared = columns.some(({ role }) => role !== undefined);
    this.roles =
      this.declared || columns.length === 0 ? columns.map(({ role }) => role) : guess(columns, view, model.by);
    const reporting = (model.views.stand ?? []).flatMap(({ removal }) => removal ?? []);
    columns.forEach(({ key, state, removal }, at) => {
      if (state) this.roles[at] = "state";
      if (reporting.includes(key)) this.roles[at] = "removal";
      const report = columns.findIndex((other) => other.key === removal);
      if (report >= 0) this.removals.set(at, report);
    });
  }

  of(column: number): Role | undefined {
    return this.roles[column];
  }

  index(role: Role): number {
    return this.roles.indexOf(role);
  }

  column(role: Role): Column | undefined {
    return this.columns[this.index(role)];
  }

  all(role: Role): readonly number[] {
    return (this.holders[role] ??= this.roles.flatMap((own, at) => (own === role ? at : [])));
  }

  /** What a stand is followed along: its age, or else its year. */
  get clock(): number {
    return this.index(this.roles.includes("age") ? "age" : "year");
  }

  /** The number columns that describe a stand, as opposed to its last cut or the model's own bookkeeping. */
  get measures(): Column[] {
    return this.columns.filter(
      ({ type }, at) => type !== "char" && this.of(at) !== "state" && this.of(at) !== "removal",
    );
  }

  /** In a view that declares no removal, the columns whose names suggest one. They are watched, but never priced. */
  get possibleRemovals(): number[] {
    if (this.declared || this.roles.includes("removal")) return [];
    return this.columns.flatMap(({ key, type }, at) => (type !== "char" && LIKE_A_REMOVAL.test(key) ? at : []));
  }

  /** Whether a column of a block describes the whole plot, as opposed to its own row. */
  belongsToPlot(column: number): boolean {
    const { level } = this.columns[column];
    return level ? level === "plot" : PLOT_ROLES.includes(this.roles[column]!);
  }

  /** Whether a treatment takes trees out, as opposed to putting something in that has a cost. */
  cuts(column: number): boolean {
    const { cuts, key } = this.columns[column];
    return cuts ?? (!this.declared && /thin/i.test(key));
  }
}

const known = new WeakMap<readonly Column[], Roles>();

export function rolesOf(model: ModelViews, view: ViewName): Roles {
  const columns = model.views[view] ?? [];
  let roles = known.get(columns);
  if (!roles) known.set(columns, (roles = new Roles(model, view, columns)));
  return roles;
}
