// The plain data that every layer shares. No Node here: the browser imports this file too.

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
}

/** A model as `models()` lists it. */
export interface CatalogueEntry {
  name: string;
  description: string;
  entryPoints: EntryPoint[];
  /** Why the model cannot be used here, with the remedy. */
  unavailable?: string;
  isDefault: boolean;
  hasSample: boolean;
}

/** Defaults for actions. Each is also an option of every action. */
export interface ActionOptions {
  /** Replace the input rows (for a conversion, the target view's rows) instead of adding after them. */
  overwrite?: boolean;
  /** `false` keeps only the last step of a projection. */
  intermediate?: boolean;
  /** `"skip"` turns a refused row into a warning and goes on with the others. */
  onError?: "throw" | "skip";
}

export interface GrowOptions extends ActionOptions {
  /** Grow this many steps. */
  for?: number;
  /** Grow until the column reaches the value: `{ age: 25 }`. */
  to?: Record<string, number>;
  /** Grow until the column falls to the value: `{ trees: 300 }`. */
  downTo?: Record<string, number>;
  /** Grow to this column's peak: `"mai"`. */
  maximize?: string;
  /** Grow to this column's lowest point. */
  minimize?: string;
  /** The most steps that `to`, `downTo`, `maximize` and `minimize` may take. Default 200. */
  limit?: number;
  /** Keep every k-th step, and always the last. Default 1. */
  every?: number;
}

export type Alignment = "left" | "center" | "right";

/** How the grids look. Sizes are CSS pixels; `widths` and `alignments` are by column key. */
export interface Format {
  columnWidth?: number;
  widths?: Record<string, number>;
  rowHeight?: number;
  align?: Alignment;
  alignments?: Record<string, Alignment>;
  font?: { family?: string; size?: number; bold?: boolean; italic?: boolean };
  /** Fit each column to its header and values, unless `widths` names it. */
  autofit?: boolean;
}

/** The values that `vary` gave a row, by column key. */
export type Label = Readonly<Row>;

/** How far an action has got, in rows or blocks. */
export interface Progress {
  entryPoint: EntryPoint;
  /** May have a fraction, when a row or block is partly grown. */
  done: number;
  total: number;
  seconds: number;
  /** The last report of this action. An interrupted action never sends it. */
  finished: boolean;
}
