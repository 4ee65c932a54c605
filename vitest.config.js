import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";

export default defineConfig({
  // Tests run the built package, as users do: its workers and child processes need JavaScript on disk.
  resolve: { alias: { "gyst-kernel": fileURLToPath(new URL("dist/src/index.js", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.js"],
    exclude: [...configDefaults.exclude, "test/windows/**"],
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
});
