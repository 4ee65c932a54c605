import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";

/** What `npm run test:fast` leaves out: all that needs Jupyter, a browser or an install, and what takes longest. */
const SLOW = [
  "test/{browser,install,kernel,grid-code,authoring,docs,hosts}/**",
  "test/analysis/{lab,notebooks,paper,plot,awkward-names}.test.js",
  "test/engine/{lifetime,processes}.test.js",
  "test/io/{run,run-stopping,write,xlsx,gst}.test.js",
  "test/models/bundled.test.js",
  "test/analysis/evidence/{real-plots,kernel}.test.js",
  "test/io/inventory/databases.test.js",
];

export default defineConfig(({ mode }) => ({
  // Tests run the built package, as users do: its workers and child processes need JavaScript on disk.
  resolve: { alias: { "gyst-kernel": fileURLToPath(new URL("dist/src/index.js", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.js"],
    exclude: [...configDefaults.exclude, "test/windows/**", ...(mode === "fast" ? SLOW : [])],
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    forceRerunTriggers: ["**/dist/{src,kernel}/**/*.js"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
}));
