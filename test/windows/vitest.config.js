// For the suites that "npm run test:windows" runs, under Wine or through it.
import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

export default defineConfig({
  ...base,
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: { ...base.test, exclude: configDefaults.exclude, maxWorkers: 1, testTimeout: 900_000 },
});
