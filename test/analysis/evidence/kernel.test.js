import { beforeAll, expect, test } from "vitest";
import { startKernel } from "../../support/kernel.js";
import { scratch } from "../../support/tools.js";

let kernel;

beforeAll(async () => {
  kernel = await startKernel({ cwd: scratch() });
  await kernel.run(`
    let pause = 0
    const slow = defineModel({
      dsc: "[stand]\\nPlot, char\\nAge, int, , p\\nHeight, float, 2, p",
      parameters: { rate: 1 },
      stand_grow(row, { parameters }) {
        for (const end = Date.now() + pause; Date.now() < end; );
        return { ...row, age: row.age + 1, height: row.height + parameters.rate }
      },
    })
    const measured = Array.from({ length: 3000 }, (_, plot) => [{ plot, age: 1, height: 5 }, { plot, age: 2, height: 7 + (plot % 2) }]).flat()`);
});

test.each([
  ["validate(slow, measured)", ".rows[0].bias", 1.5],
  ['fit(slow, measured, { parameters: ["rate"] })', ".rows[0].estimate", 2.5],
  [
    "bands(session(slow).enter([{ age: 1, height: 5 }]), { grow: { for: 3 }, inputs: { height: { sd: 0 } } })",
    ".rows[3].height",
    8,
  ],
])("%s shows progress, can be interrupted, and works afterwards", async (call, member, expected) => {
  const earlier = new Set(kernel.received);
  const cell = kernel.execute(`pause = 20\nvoid ${call}`);
  await kernel.waitFor(
    (message) => !earlier.has(message) && /Growing/.test(JSON.stringify(message.content.data ?? "")),
  );
  await kernel.interrupt();
  expect((await cell).reply.ename).toBe("Interrupted");
  expect(await kernel.value(`(pause = 0, ${call}${member})`)).toBeCloseTo(expected, 6);
});
