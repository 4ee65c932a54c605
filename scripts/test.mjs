// npm test [-- vitest's arguments]
import { exitCodeOf, main, tool } from "./steps/project.mjs";
import { setup, TEST_PACKAGES } from "./steps/setup.mjs";
import { aptInstall } from "./steps/system.mjs";

async function ensureBrowser() {
  // It imports Playwright, which the set-up installs.
  const { findBrowser, BROWSER_REMEDY } = await import("./steps/browser.mjs");
  if (!findBrowser() && !process.env.GYST_BROWSER && !aptInstall("chromium")) {
    exitCodeOf(tool("playwright-core/cli.js", "install", "chromium"));
  }
  if (!findBrowser()) console.warn(`The browser tests need a browser. ${BROWSER_REMEDY}`);
}

await main(async () => {
  // Where it cannot be installed, the set-up says the line to run.
  if (exitCodeOf([process.env.FC || "gfortran", "--version"], { stdio: "ignore" }) !== 0) aptInstall("gfortran");
  await setup(TEST_PACKAGES);
  await ensureBrowser();
  return exitCodeOf(tool("vitest/vitest.mjs", "run", ...process.argv.slice(2)));
});
