import type { Column, EntryPoint, Row, ViewName } from "../../shared/types.js";

/** What a model's functions get beside their rows. */
export interface Work {
  /** The hidden work string. */
  text: string;
  readonly parameters: Readonly<Record<string, number>>;
}

/** A number in a model's equations that a user may set or fit. */
export interface Parameter {
  readonly name: string;
  /** `null` where the model chooses, as by species. */
  readonly default: number | null;
  readonly help?: string;
  readonly min?: number;
  readonly max?: number;
}

/** What a fit leaves with its model. Matrices are in the order of `parameters` and of `columns`. */
export interface Fitted {
  readonly parameters: readonly string[];
  readonly columns: readonly string[];
  readonly scale: "plain" | "log";
  /** SHA-256 of the pairs that were fitted. */
  readonly dataHash: string;
  readonly pairs: number;
  readonly plots: number;
  /** Of the estimates, by plot. */
  readonly covariance: readonly (readonly number[])[];
  readonly residualCovariance: readonly (readonly number[])[];
  /** The 10th, 50th and 90th percentiles of the pairs' lengths. */
  readonly lengths: readonly number[];
}

/** A model's equations as TypeScript: a row in and out in the Stand view, a list of rows in the other two. */
export type EntryFunction = (input: Row | Row[], work: Work) => unknown;

export type ModelCode =
  /** `bytes` is the library as it was when loaded, so a rebuild does not change existing sessions. */
  | { readonly kind: "library"; readonly path: string; readonly bytes: Uint8Array }
  | { readonly kind: "functions"; readonly functions: Partial<Record<EntryPoint, EntryFunction>> }
  /** A saved session whose model is not here. It can be viewed; an action throws `reason`. */
  | { readonly kind: "missing"; readonly reason: string };

/** What a model's text files say. */
export interface ModelDescription {
  readonly name: string;
  readonly description: string;
  readonly citation?: string;
  readonly version?: string;
  /** What the model is for, in a few words each. */
  readonly species?: string;
  readonly region?: string;
  readonly kind?: string;
  /** The described views, in the order of the `.dsc`. */
  readonly views: Partial<Record<ViewName, readonly Column[]>>;
  /** The `.err` lines by return code. */
  readonly errors: ReadonlyMap<number, string>;
  /** The column that splits a file's rows into blocks, unless the caller says otherwise. */
  readonly by?: string;
  /** No work string and no static state, so rows may be run in parallel. */
  readonly independentRows: boolean;
  readonly parameters?: readonly Parameter[];
  /** The path of a sample table for the first view. */
  readonly sample?: string;
}

export interface Model extends ModelDescription {
  /** The entry points that exist, and whose views are described. */
  readonly entryPoints: readonly EntryPoint[];
  /** SHA-256, in hex. */
  readonly hashes: { readonly library: string; readonly dsc: string };
  readonly code: ModelCode;
  /** The values that were set or fitted. Other parameters have their defaults. */
  readonly chosen?: Readonly<Record<string, number>>;
  readonly fitted?: Fitted;
  /** The columns have more decimals than the `.dsc` gives, and the library is asked to print them. */
  readonly unrounded?: boolean;
}

export function viewNames(model: Pick<ModelDescription, "views">): ViewName[] {
  return Object.keys(model.views) as ViewName[];
}
