// The 32-bit program that runs the DLLs of 2001.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { zig } from "./build.mjs";
import { ifChanged, ROOT, run, works } from "./project.mjs";

const MINGW = "i686-w64-mingw32-gcc";
const STAMP = ".cache/bridge.stamp";

/** Whether the bridge could run here. Elsewhere it is not worth fetching a compiler for. */
export const bridgeIsOfUse = () => process.platform === "win32" || Boolean(process.env.GYST_WINE) || works("wine");

export async function buildBridge() {
  const program = join(ROOT, "bridge", "gyst-bridge.exe");
  if (!existsSync(program)) rmSync(join(ROOT, STAMP), { force: true });
  const cc = works(MINGW) ? [MINGW] : [...(await zig()), "-target", "x86-windows-gnu"];
  const flags = ["-O2", "-Wall", "-Wextra", "-Werror", "-municode", "-s"];
  ifChanged(STAMP, ["bridge/bridge.c", "bridge/buffers.h", "bridge/library.h"], () =>
    run("Building the 32-bit bridge", [...cc, ...flags, join(ROOT, "bridge", "bridge.c"), "-o", program]),
  );
}
