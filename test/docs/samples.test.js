// Every ```ts block of the manual runs. A page is one notebook in an empty folder, and its blocks are the cells.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startKernel } from "../support/kernel.js";
import { ROOT, scratch } from "../support/tools.js";

const FENCED = /^(?<indent> *)(?<fence>`{3,})(?<language>\w*).*\n(?<code>[^]*?)^ *\k<fence> *$/gm;

function samplesIn(markdown) {
  return [...markdown.matchAll(FENCED)]
    .filter(({ groups }) => ["ts", "typescript"].includes(groups.language))
    .map(({ groups, index }) => ({
      line: markdown.slice(0, index).split("\n").length,
      code: groups.code.replace(new RegExp(`^${groups.indent}`, "gm"), ""),
    }));
}

const docs = readdirSync(join(ROOT, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...docs.map((name) => join("docs", name))]
  .map((page) => [page, samplesIn(readFileSync(join(ROOT, page), "utf8"))])
  .filter(([, samples]) => samples.length > 0);

test("samples are found in lists and in longer fences, and other languages are skipped", () => {
  const markdown = "```sh\nls\n```\n\n1. Run:\n   ```ts\n   a(`\n   b`)\n   ```\n\n````ts\n```\n````\n";
  expect(samplesIn(markdown)).toEqual([
    { line: 6, code: "a(`\nb`)\n" },
    { line: 11, code: "```\n" },
  ]);
  expect(pages.map(([page]) => page)).toContain(join("docs", "kernel.md"));
});

test.each(pages)(
  "the samples of %s run",
  async (page, samples) => {
    const kernel = await startKernel({ cwd: scratch() });
    for (const { line, code } of samples) {
      const { error, stderr } = await kernel.execute(code);
      expect(error?.traceback.join("\n"), `${page}, line ${line}`).toBeUndefined();
      expect(stderr, `${page}, line ${line}`).not.toContain("Uncaught");
    }
    await kernel.stop();
  },
  300_000,
);
