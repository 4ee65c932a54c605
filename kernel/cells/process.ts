// Fits the Node process to life as a kernel: its streams lead to the notebook, and no cell can end it by accident.
import { Console } from "node:console";
import { createRequire, syncBuiltinESMExports } from "node:module";
import process from "node:process";
import { StringDecoder } from "node:string_decoder";
import { GystError } from "../../src/engine/errors.js";
import type { Output } from "./output.js";
import { describeError } from "./traceback.js";

export function captureStreams(output: Output): void {
  for (const name of ["stdout", "stderr"] as const) {
    const decoder = new StringDecoder();
    // Replaces `write` itself: an interrupt in the middle of a real stream's write would jam it for good.
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      output.print(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
      const done = rest.at(-1);
      if (typeof done === "function") process.nextTick(done);
      return true;
    };
  }
  const { stdout, stderr } = process;
  Object.assign(console, new Console({ stdout, stderr, colorMode: false, ignoreErrors: false }));
}

export function guardProcess(output: Output): void {
  for (const name of ["exit", "abort"] as const) {
    process[name] = (): never => {
      throw new GystError(
        `process.${name}() would lose every variable. To start afresh, choose Kernel > Restart Kernel.`,
      );
    };
  }
  syncBuiltinESMExports();
  const warn = (heading: string) => (error: unknown) => {
    let text = "an error that cannot be shown";
    try {
      text = describeError(error).traceback.join("\n");
    } catch {
      // An exception from this handler would end the process.
    }
    output.print("stderr", `${heading} ${text}\n`);
  };
  process.on("uncaughtException", warn("Uncaught"));
  process.on("unhandledRejection", warn("Uncaught (in a promise)"));
  process.on("SIGINT", () => output.report({ kind: "interrupt" }));
}

/** An interrupt may come while a library is loading, and Node would keep the half that it has. */
export function forgetHalfLoadedModules(): void {
  const { cache } = createRequire(import.meta.url);
  for (const [path, module] of Object.entries(cache)) if (!module?.loaded) delete cache[path];
}
