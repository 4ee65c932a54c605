// Everything but the result goes to standard error, at once: the event loop does not turn while a model runs.
import { Buffer } from "node:buffer";
import { isatty } from "node:tty";
import { hooks } from "../../engine/hooks.js";
import { putTo, type Put } from "../../io/output.js";

const MOST_WARNINGS = 100;

export function putToStandard(name: "stdout" | "stderr"): Put {
  const fd = name === "stdout" ? 1 : 2;
  // Only the stream knows how to give accents to a Windows console. To a pipe, it would queue all that it was given.
  return isatty(fd) ? (bytes) => void process[name].write(Buffer.from(bytes)) : putTo(fd);
}

function say(text: string): void {
  try {
    putToStandard("stderr")(Buffer.from(text));
  } catch {
    // Nobody is listening, which is no reason to stop the work.
  }
}

/** Routes prints, warnings and, on a terminal, progress. The function that it gives takes the progress line away. */
export function reportToStandardError(): () => void {
  let shown = 0;
  let warnings = 0;
  const clear = (): void => {
    if (shown > 0) say(`\r${" ".repeat(shown)}\r`);
    shown = 0;
  };
  hooks.print = (_, text) => {
    clear();
    say(text);
  };
  hooks.warn = (warning) => {
    if (++warnings <= MOST_WARNINGS) hooks.print("stderr", `Warning: ${warning}\n`);
    else if (warnings === MOST_WARNINGS + 1) hooks.print("stderr", "Further warnings are not shown.\n");
  };
  hooks.progress = ({ doing, done, total, seconds, finished }) => {
    clear();
    if (finished || !isatty(2)) return;
    const counts = [Math.floor(done), total].map((number) => number.toLocaleString("en-US")).join(" of ");
    const line = `${doing}: ${counts} (${Math.floor((100 * done) / total)}%), ${Math.round(seconds)} s`;
    say(line);
    shown = line.length;
  };
  return clear;
}
