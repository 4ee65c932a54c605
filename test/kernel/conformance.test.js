import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { lacks, scratch, venv } from "../support/tools.js";

const SCRIPT = fileURLToPath(new URL("conformance.py", import.meta.url));

// Retried, since jupyter_kernel_test gives some messages only 0.1 s, which a busy machine can miss.
test.skipIf(lacks(existsSync(venv("python")), "Run: npm run setup")).each([
  ["Protocol", 12],
  ["Welcome", 1],
  ["Clients", 2],
])("the %s tests of conformance.py pass, with none skipped", { retry: 2 }, async (suite, count) => {
  const { stderr } = await promisify(execFile)(venv("python"), [SCRIPT, suite], { cwd: scratch() });
  expect(stderr).toMatch(new RegExp(`Ran ${count} tests? in .*\\s+OK\\s*$`));
});
