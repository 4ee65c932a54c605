import { GystError } from "../engine/errors.js";

/** The command line itself is wrong: exit code 2. */
export class UsageError extends GystError {}

/** What each file in `commands/` exports. */
export interface Command {
  /** The text of `gyst NAME --help`. Its first line is the synopsis. */
  usage: string;
  /** Returns the exit code; nothing means 0. */
  run(args: string[]): number | void | Promise<number | void>;
}
