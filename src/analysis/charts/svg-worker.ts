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

/** About Arial's, in pixels. Vega's own guess, with no canvas to measure on, leaves wide empty margins. */
function textWidth(item: { fontSize?: number; fontWeight?: string; limit?: number }, text: unknown): number {
  const emsOf = (letter: string): number =>
    /[ .,:;()/ijlftI]/.test(letter)
      ? 0.33
      : /[a-ln-vx-z\d]/.test(letter)
        ? 0.56
        : /[A-LN-VX-Z]/.test(letter)
          ? 0.75
          : 1;
  const ems = [...String(text ?? "")].reduce((sum, letter) => sum + emsOf(letter), 0);
  return Math.min(
    item.limit || Infinity,
    Math.ceil(ems * (item.fontSize ?? 11) * (item.fontWeight === "bold" ? 1.1 : 1)),
  );
}

async function draw(spec: Spec): Promise<string> {
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const untyped = vega as unknown as { textMetrics: { width: typeof textWidth }; resetSVGDefIds(): void };
  // Neither this machine's fonts nor the charts drawn before may change the result.
  untyped.textMetrics.width = textWidth;
  untyped.resetSVGDefIds();
  const view = new vega.View(vega.parse(compile(spec as unknown as TopLevelSpec).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // XML cannot hold control characters, U+FFFE, U+FFFF or half of a pair, which a label that was cut short can end in.
  return rounded(svg).replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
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
