// The libraries that a package carries, in models/NAME/prebuilt/SYSTEM. None needs more than its system provides.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { buildBundled, bundledModels, zig } from "./build.mjs";
import { ROOT, run, stampOf, works } from "./project.mjs";

export const THIS_SYSTEM = `${process.platform}-${process.arch}`;

/** @type {Record<string, string>} Each system as Node names it, and as zig does. */
export const TARGETS = {
  "win32-x64": "x86_64-windows-gnu",
  "darwin-x64": "x86_64-macos.11.0",
  "darwin-arm64": "aarch64-macos.11.0",
  "linux-x64": "x86_64-linux-gnu.2.17",
  "linux-arm64": "aarch64-linux-gnu.2.17",
};

export const MINGW_FORTRAN = "x86_64-w64-mingw32-gfortran";

const RECIPE = ["scripts/steps/prebuild.mjs", "scripts/steps/static-fortran.c", "src/authoring/compile.ts"];

/** @type {Record<string, string>} */
const EXTENSIONS = { win32: ".dll", darwin: ".dylib" };

/** @typedef {import("../../src/authoring/compile.js").BuildOptions} BuildOptions */

/**
 * Links gfortran's run time into a library for this machine. On Windows every build does.
 * @returns {BuildOptions}
 */
function staticRunTime() {
  const flags = ["-static-libgfortran", "-static-libgcc"];
  if (process.platform === "darwin") return { flags: [...flags, "-static-libquadmath"] };
  const fc = process.env.FC || "gfortran";
  if (process.platform === "win32" || !works(fc)) return {};
  const object = join(ROOT, ".cache", "static-fortran.o");
  mkdirSync(join(ROOT, ".cache"), { recursive: true });
  const source = join(ROOT, "scripts", "steps", "static-fortran.c");
  const compile = [fc, "-Wall", "-fPIC", "-fvisibility=hidden", "-c", source, "-o", object];
  if (!existsSync(object) || statSync(object).mtimeMs < statSync(source).mtimeMs) {
    run("Preparing Fortran's run time", compile);
  }
  // By its path, because gfortran has a flag for it only from version 13. Some processors have none.
  const quadmath = spawnSync(fc, ["-print-file-name=libquadmath.a"], { encoding: "utf8" }).stdout.trim();
  if (isAbsolute(quadmath)) flags.push("-Xlinker", quadmath);
  return {
    fc: [fc, "-Xlinker", object],
    flags: [...flags, "-Wl,--exclude-libs=ALL,--wrap=stdin,--wrap=stdout,--wrap=stderr"],
  };
}

/**
 * How to build the Fortran models for a system, if that can be done here.
 * @param {string} system
 * @returns {BuildOptions | undefined}
 */
function fortranOptions(system) {
  if (system === THIS_SYSTEM) return staticRunTime();
  if (system !== "win32-x64") return undefined;
  if (works(MINGW_FORTRAN)) return { target: TARGETS[system], fc: [MINGW_FORTRAN] };
  const line = process.platform === "darwin" ? "brew install mingw-w64" : "sudo apt install gfortran-mingw-w64-x86-64";
  console.warn(`The Fortran models for Windows are left out. Run "${line}".`);
  return undefined;
}

/**
 * @param {string} system
 * @param {{ portable: boolean }} how Libraries that stay on this machine need not be portable, nor zig to build.
 */
export async function prebuildModels(system, { portable }) {
  const c = portable ? { target: TARGETS[system], cc: [...(await zig()), "-target", TARGETS[system]] } : {};
  const fortran = portable ? fortranOptions(system) : {};
  const [platform] = system.split("-");
  // The stamp says that the libraries there are portable, and were built as they would be now.
  const stamp = stampOf(`.cache/portable-${system}.stamp`, RECIPE);
  const ifChanged = !portable || stamp.isCurrent;
  if (!portable) stamp.remove();
  for (const name of bundledModels()) {
    const folder = join(ROOT, "models", name);
    /** @type {BuildOptions | undefined} */
    const options = readdirSync(folder).some((file) => /\.f(90)?$/.test(file)) ? fortran : c;
    if (!options) continue;
    const output = join(folder, "prebuilt", system, name + (EXTENSIONS[platform] ?? ".so"));
    const flags = [...(options.flags ?? []), ...(platform === "darwin" ? [] : ["-s"])];
    await buildBundled(name, { ...options, flags, output, ifChanged });
  }
  if (portable) stamp.write();
}
