import { parentPort } from "node:worker_threads";
import type { TopLevelSpec } from "vega-lite";
import type { Spec } from "./style.js";
import type { DrawReply, DrawRequest } from "./svg.js";

/** A hundredth of a pixel is enough. It halves the size, and hides the last digits, which may vary by machine. */
function rounded(svg: string): string {
  const round = (numbers: string): string =>
    numbers.replace(/\d+\.\d{3,}(e-\d+)?/g, (n) => String(Number(Number(n).toFixed(2))));
  return svg.replace(/<[^>]+>/g, (tag) => tag.replace(/ (d|transform|x2|y2)="[^"]*"/g, round));
}

async function draw(spec: Spec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const untyped = vega as unknown as { textMetrics: { canvas(use: boolean): void }; resetSVGDefIds(): void };
  // Neither this machine's fonts nor the charts drawn before may change the result.
  untyped.textMetrics.canvas(false);
  untyped.resetSVGDefIds();
  const view = new vega.View(vega.parse(compile(spec as unknown as TopLevelSpec).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // XML cannot hold control characters.
  return rounded(svg).replace(/(?![\t\n\r])\p{Cc}/gu, "\uFFFD");
}

let queue = Promise.resolve();

parentPort!.on("message", ({ spec, port, done }: DrawRequest) => {
  queue = queue.then(async () => {
    const reply: DrawReply = await draw(spec).then(
      (svg) => ({ svg }),
      (error: Error) => ({ error: error.message }),
    );
    port.postMessage(reply);
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
});
