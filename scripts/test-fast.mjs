// npm run test:fast [-- vitest's arguments], and with --watch, npm run test:watch. Neither installs anything.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildBundled, bundledModels, compileCode } from "./steps/build.mjs";
import { exitCodeOf, main, ROOT, SetupError, tool } from "./steps/project.mjs";

await main(async () => {
  if (!existsSync(join(ROOT, "node_modules", "vitest"))) throw new SetupError('Run "npm ci" first.');
  compileCode();
  for (const name of bundledModels()) await buildBundled(name, { ifChanged: true }, { mayInstall: false });
  const args = process.argv.slice(2);
  const vitest = tool("vitest/vitest.mjs", "--mode", "fast", ...args);
  if (!args.includes("--watch")) return exitCodeOf([...vitest, "--run"]);
  // The compiler keeps dist up to date, and vitest runs again when dist changes.
  const [program, ...rest] = tool("typescript/bin/tsc", "-p", "tsconfig.json", "--watch", "--preserveWatchOutput");
  const compiler = spawn(program, rest, { cwd: ROOT, stdio: ["ignore", "inherit", "inherit"] });
  try {
    return exitCodeOf(vitest);
  } finally {
    compiler.kill();
  }
});
