// For the suites that "npm run test:windows" runs, under Wine or through it.
import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";
import configFor from "../../vitest.config.js";

const base = configFor({ mode: "test" });

export default defineConfig({
  ...base,
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: { ...base.test, exclude: configDefaults.exclude, maxWorkers: 1, testTimeout: 900_000 },
});
