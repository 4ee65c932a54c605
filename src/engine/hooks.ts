import process from "node:process";
import type { Progress } from "../shared/types.js";

/** Where the engine reports while an action blocks its thread. The kernel and the command replace these. */
export const hooks: {
  /** Text that a model printed. */
  print: (stream: "stdout" | "stderr", text: string) => void;
  /** Each step's warnings as they arise. A session keeps only its last step's, and a cell must show them all. */
  warn: (warning: string) => void;
  /** Called a few times a second once an action has run for half a second. */
  progress: (progress: Progress) => void;
} = {
  print: (stream, text) => void process[stream].write(text),
  warn: () => {},
  progress: () => {},
};
