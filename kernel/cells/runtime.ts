// The main thread: sets up the notebook's scope, then answers the protocol thread's calls.
import type { Worker } from "node:worker_threads";
import { hooks } from "../../src/engine/hooks.js";
import type { GridRequest } from "../../src/shared/comm.js";
import { messageOf } from "../../src/shared/text.js";
import type { Call, Calls, InputLine, Report } from "../calls.js";
import { toJson } from "./bundle.js";
import { Notebook } from "./notebook.js";
import { Output } from "./output.js";
import { completeness, questionIn } from "./parse.js";
import { captureStreams, guardProcess } from "./process.js";
import { Runner } from "./runner.js";
import { provide } from "./scope.js";
import * as gyst from "../../src/index.js";

export function serveCalls(protocol: Worker, input: InputLine): void {
  const report = (message: Report): void => protocol.postMessage(message);
  const output = new Output(report);
  const notebook = new Notebook(output, input);
  const runner = new Runner(output, notebook);

  captureStreams(output);
  guardProcess(output);
  hooks.print = (name, text) => output.print(name, text);
  hooks.progress = (progress) => report({ kind: "progress", progress });
  const { display, clearOutput, prompt } = notebook;
  provide({ ...gyst, display, clearOutput, prompt });

  const calls: Calls = {
    run: async (cell) => {
      const question = questionIn(cell.code);
      return question === undefined ? runner.run(cell) : { page: (await import("../help/explain.js")).page(question) };
    },
    evaluate: (expression) => runner.evaluate(expression),
    abandon: () => runner.abandon(),
    ping: () => {},
    completeness,
    complete: async (code, cursor) => (await import("../help/complete.js")).complete(code, cursor),
    inspect: async (code, cursor) => (await import("../help/explain.js")).explain(code, cursor),
    answer: async ({ id, request }) => {
      const { answer } = await import("../grid/answer.js");
      return toJson({ id, reply: answer(request as GridRequest) });
    },
  };

  protocol.on("message", async ({ id, name, args }: Call) => {
    try {
      report({ kind: "return", id, value: await (calls[name] as (...args: unknown[]) => unknown)(...args) });
    } catch (error) {
      report({ kind: "throw", id, message: messageOf(error) });
    }
  });
  report({ kind: "ready" });
}
