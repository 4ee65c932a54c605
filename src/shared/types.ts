// The plain data that every layer shares.

export const VIEWS = ["stand", "distribution", "tree"] as const;
export type ViewName = (typeof VIEWS)[number];

export const VIEW_TITLES: Record<ViewName, string> = { stand: "Stand", distribution: "Distribution", tree: "Tree" };

/** The twelve entry points: `ENTRY_POINTS[from][to]` converts, and `ini` and `grow` stay in the view. */
export const ENTRY_POINTS = {
  stand: { ini: "stand_ini", grow: "stand_grow", distribution: "stand_to_dist", tree: "stand_to_tree" },
  distribution: { ini: "dist_ini", grow: "dist_grow", stand: "dist_to_stand", tree: "dist_to_tree" },
  tree: { ini: "tree_ini", grow: "tree_grow", stand: "tree_to_stand", distribution: "tree_to_dist" },
} as const;

export type EntryPoint = {
  [V in ViewName]: (typeof ENTRY_POINTS)[V][keyof (typeof ENTRY_POINTS)[V]];
}[ViewName];

/** Every entry point with the view it reads and the view it writes, in the order of the 2001 manual. */
export const ENTRIES: readonly { name: EntryPoint; from: ViewName; to: ViewName }[] = VIEWS.flatMap((from) =>
  Object.entries(ENTRY_POINTS[from]).map(([action, name]) => ({
    name,
    from,
    to: action === "ini" || action === "grow" ? from : (action as ViewName),
  })),
);

/** The entry point for an action in a view; none for a conversion of a view to itself. */
export function entryPointFor(from: ViewName, action: "ini" | "grow" | ViewName): EntryPoint | undefined {
  return (ENTRY_POINTS[from] as Partial<Record<string, EntryPoint>>)[action];
}

/** A cell. Blank is `null`. */
export type Cell = string | number | null;

/** A row by column key. */
export type Row = Record<string, Cell>;

export const ROLES = [
  "name",
  "age",
  "year",
  "step",
  "species",
  "dbh",
  "height",
  "dominantHeight",
  "trees",
  "basalArea",
  "qmd",
  "siteIndex",
  "treatment",
  "product",
  "removal",
  "state",
] as const;

/** What a column means. A `year` is a clock that is not an age. docs/writing-a-model.md describes each role. */
export type Role = (typeof ROLES)[number];

/** One column of a view: its `.dsc` line, plus what the model's optional JSON file says of it. */
export interface Column {
  /** The name in code: `siteIndex`. */
  readonly key: string;
  /** The header on one line, with any unit: `Site Index (ft)`. */
  readonly label: string;
  /** The header as the `.dsc` breaks it, one to seven lines. */
  readonly lines: readonly string[];
  /** What the label has in brackets, unless the JSON file says otherwise. */
  readonly unit?: string;
  readonly type: "char" | "int" | "float";
  readonly decimals: number;
  /** Marked `p` in the `.dsc`: can be a grow target. */
  readonly projectable: boolean;
  readonly help?: string;
  /** The valid range, inclusive. The grid refuses values outside it; in code, the model has the last word. */
  readonly min?: number;
  readonly max?: number;
  /** The values on offer. A model may accept other spellings too. */
  readonly choices?: readonly (string | number)[];
  /** Other names that files and people use: `TPA`, `SI`. */
  readonly aliases?: readonly string[];
  /** Something a person enters, as opposed to a result. A starter table has these columns. */
  readonly input?: boolean;
  /** State that the model carries from step to step, of little interest to a reader. */
  readonly state?: boolean;
  /** For a product column, the key of the column that reports what a thinning took of it. */
  readonly removal?: string;
  /** For a product column, the key of another that counts all the same wood, in any unit, and perhaps more. */
  readonly partOf?: string;
  /** As the model declares it. Ask `rolesOf`, which also answers for a model that declares nothing. */
  readonly role?: Role;
  /** For a site index, the age at which it is the height. */
  readonly baseAge?: number;
  /** In a block, whether the value describes the whole plot or its own row. By default that follows from the role. */
  readonly level?: "plot" | "row";
  /** The decimals that are worth reading. All of `decimals` are kept. */
  readonly shownDecimals?: number;
  /** The range that the model was fitted to, inside the valid one. */
  readonly usual?: readonly [low: number, high: number];
  /** For a treatment, its words in the name of a run, with `{}` for its value: "thinned to {}". */
  readonly phrase?: string;
  /** For a treatment: it takes trees out, or says how another does. */
  readonly cuts?: boolean;
  /** Seldom wanted, so it is out of view until it is asked for, or until it holds a value that is not a result. */
  readonly folded?: boolean;
}

/** A model as `models()` lists it. */
export interface CatalogueEntry {
  name: string;
  description: string;
  /** What the model's JSON file says that it is for, to help in choosing one. */
  species?: string;
  region?: string;
  kind?: string;
  entryPoints: EntryPoint[];
  /** Why the model cannot be used here, with the remedy. */
  unavailable?: string;
  isDefault: boolean;
  hasSample: boolean;
}

export type Alignment = "left" | "center" | "right";

/** A value, any of a list, or an inclusive range. `null` is a blank. */
export type Condition = Cell | readonly Cell[] | { readonly from?: number; readonly to?: number };

/** Which rows of a view are shown, and in what order. Both go by column key, or by `scenario` for the name of a run. */
export interface Arrangement {
  sort?: Record<string, "ascending" | "descending">;
  filter?: Record<string, Condition>;
}

/** How the grids look. Sizes are CSS pixels; `widths`, `alignments`, `decimals` and `hidden` are by column key. */
export interface Format extends Arrangement {
  columnWidth?: number;
  widths?: Record<string, number>;
  rowHeight?: number;
  align?: Alignment;
  alignments?: Record<string, Alignment>;
  font?: { family?: string; size?: number; bold?: boolean; italic?: boolean };
  /** Fit each column to its header and values, unless `widths` names it. */
  autofit?: boolean;
  decimals?: Record<string, number>;
  /** `false` shows a column that would be folded away. */
  hidden?: Record<string, boolean>;
  /** A session keeps its sorts and filters here. Given outside it, they are for the active view. */
  views?: Partial<Record<ViewName, Arrangement>>;
}

/** The values that `vary` gave a row, by column key. */
export type Label = Readonly<Row>;

/** How far some long work has got. */
export interface Progress {
  /** "Growing", "Valuing runs". */
  doing: string;
  /** May have a fraction, when a row or block is partly grown. */
  done: number;
  total: number;
  seconds: number;
  /** The last report of this action. An interrupted action never sends it. */
  finished: boolean;
}
