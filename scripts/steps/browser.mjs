import { existsSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { built } from "./project.mjs";

/** @type {typeof import("../../src/engine/host/find-program.js")} */
const { which } = await built("engine/host/find-program.js");

export const BROWSER_REMEDY =
  'Run "npx playwright-core install chromium", or set GYST_BROWSER to the path of Chrome, Edge or Chromium.';

/** The path of a browser that Playwright can drive, if there is one. */
export function findBrowser() {
  if (process.env.GYST_BROWSER) return existsSync(process.env.GYST_BROWSER) ? process.env.GYST_BROWSER : undefined;
  const programFolders = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"].flatMap((key) => process.env[key] ?? []);
  return [
    ...["chromium", "chromium-browser", "google-chrome", "microsoft-edge"].map(which),
    ...["Google Chrome", "Chromium", "Microsoft Edge"].map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
    ...programFolders.flatMap((folder) => [
      join(folder, "Google", "Chrome", "Application", "chrome.exe"),
      join(folder, "Microsoft", "Edge", "Application", "msedge.exe"),
    ]),
    chromium.executablePath(),
  ].find((path) => path && existsSync(path));
}

/**
 * The path of an ordinary Firefox, which Playwright drives through WebDriver BiDi. package.json pins Playwright, since
 * later versions send a command that Firefox 153 does not know.
 */
export function findFirefox() {
  return [
    ...["firefox", "firefox-esr"].map(which),
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    process.env.ProgramFiles && join(process.env.ProgramFiles, "Mozilla Firefox", "firefox.exe"),
  ].find((path) => path && existsSync(path));
}
