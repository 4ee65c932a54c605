import { fileURLToPath } from "node:url";
import type { EntryPoint } from "../shared/types.js";

const OUR_CODE = new URL("../../", import.meta.url);
const HIDDEN_FRAMES = [OUR_CODE.href, fileURLToPath(OUR_CODE), "node:", "(<anonymous>)"];

/** A fault in the user's data, files or call. The message names the place, the value and the remedy. */
export class GystError extends Error {
  constructor(message: string) {
    // Our own frames are dropped below, so look deep enough to reach the user's.
    const depth = Error.stackTraceLimit;
    Error.stackTraceLimit = 50;
    super(message);
    Error.stackTraceLimit = depth;
    Object.defineProperty(this, "name", { value: new.target.name, configurable: true, writable: true });
    const frames = (this.stack ?? "")
      .split("\n")
      .slice(message.split("\n").length)
      .filter((line) => !HIDDEN_FRAMES.some((part) => line.includes(part)));
    this.stack = [`${this.name}: ${message}`, ...frames].join("\n");
  }
}

/** A model refused a row, returned something it should not have, or died. */
export class ModelError extends GystError {
  readonly model: string;
  readonly entryPoint: EntryPoint;
  /** The grid's number of the row, or of the block's first row. */
  readonly row: number;
  /** The model's return code; `null` when it crashed or its output was at fault. */
  readonly code: number | null;
  /** The `.err` line for the code, or what went wrong. */
  readonly text: string;

  constructor(message: string, details: Pick<ModelError, "model" | "entryPoint" | "row" | "code" | "text">) {
    super(message);
    this.model = details.model;
    this.entryPoint = details.entryPoint;
    this.row = details.row;
    this.code = details.code;
    this.text = details.text;
  }
}
