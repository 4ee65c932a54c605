import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hooks } from "../../dist/src/engine/hooks.js";
import { buildFixture } from "./build-fixtures.js";
import { scratch } from "./tools.js";

/** The folder of a freshly built test library, with these extra files. GYST_FIXTURES names prebuilt ones. */
export function fixture(name, files = {}) {
  const parent = scratch("gyst fixtüre-");
  const folder = join(parent, name);
  if (process.env.GYST_FIXTURES) cpSync(join(process.env.GYST_FIXTURES, name), folder, { recursive: true });
  else buildFixture(name, parent);
  for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
  return folder;
}

/** Runs `action` with an engine hook replaced. */
export function withHook(name, hook, action) {
  const before = hooks[name];
  hooks[name] = hook;
  try {
    return action();
  } finally {
    hooks[name] = before;
  }
}

/** What models print while `action` runs. */
export function printedBy(action) {
  const printed = { stdout: "", stderr: "" };
  withHook("print", (stream, text) => (printed[stream] += text.replaceAll("\r\n", "\n")), action);
  return printed;
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Expected an error, and there was none.");
}

export const column = (rows, key) => rows.map((row) => row[key]);
