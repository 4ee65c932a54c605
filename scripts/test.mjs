// npm test [-- vitest's arguments]
import { existsSync } from "node:fs";
import { ZIG } from "./steps/build.mjs";
import { MINGW_FORTRAN } from "./steps/prebuild.mjs";
import { exitCodeOf, main, tool, works } from "./steps/project.mjs";
import { setup, TEST_PACKAGES } from "./steps/setup.mjs";
import { aptInstall } from "./steps/system.mjs";
import { HATCHLING } from "./wheels/build.mjs";

async function ensureBrowser() {
  // It imports Playwright, which the set-up installs.
  const { findBrowser, findFirefox, BROWSER_REMEDY } = await import("./steps/browser.mjs");
  if (!findBrowser() && !process.env.GYST_BROWSER && !aptInstall("chromium")) {
    exitCodeOf(tool("playwright-core/cli.js", "install", "chromium"));
  }
  if (!findBrowser()) console.warn(`The browser tests need a browser. ${BROWSER_REMEDY}`);
  if (!findFirefox()) aptInstall("firefox-esr");
  if (!existsSync("/usr/bin/pdftotext")) aptInstall("poppler-utils");
}

await main(async () => {
  // Where they cannot be installed, the set-up or a skipped test says the line to run.
  if (!works(process.env.FC || "gfortran")) aptInstall("gfortran");
  if (!works(MINGW_FORTRAN)) aptInstall("gfortran-mingw-w64-x86-64-win32");
  await setup([...TEST_PACKAGES, ZIG, HATCHLING]);
  await ensureBrowser();
  return exitCodeOf(tool("vitest/vitest.mjs", "run", ...process.argv.slice(2)));
});
