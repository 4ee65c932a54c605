import type { Column, EntryPoint, Row, ViewName } from "../../shared/types.js";

/** A model's equations as TypeScript: a row in and out in the Stand view, a list of rows in the other two. */
export type EntryFunction = (input: Row | Row[], work: { text: string }) => unknown;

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
  /** The path of a sample table for the first view. */
  readonly sample?: string;
}

export interface Model extends ModelDescription {
  /** The entry points that exist, and whose views are described. */
  readonly entryPoints: readonly EntryPoint[];
  /** SHA-256, in hex. */
  readonly hashes: { readonly library: string; readonly dsc: string };
  readonly code: ModelCode;
}

export function viewNames(model: Pick<ModelDescription, "views">): ViewName[] {
  return Object.keys(model.views) as ViewName[];
}
