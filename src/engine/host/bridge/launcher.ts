// How the bridge program is started on this system, and what to do when it cannot be.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { splitCommand, which } from "../find-program.js";

export const BRIDGE = fileURLToPath(new URL("../../../../../bridge/gyst-bridge.exe", import.meta.url));

export function wineRemedy(): string {
  const line =
    process.platform === "darwin"
      ? "brew install --cask wine-stable"
      : "sudo dpkg --add-architecture i386 && sudo apt update && sudo apt install wine wine32:i386";
  return `Install Wine with its 32-bit part ("${line}"), or set GYST_WINE to the command that runs Wine.`;
}

/** The command that starts the bridge, or else what stands in the way and its remedy. */
export function bridgeCommand(): { command: string[] } | { obstacle: string } {
  const named = process.env.GYST_WINE?.trim();
  const wine = named ? splitCommand(named) : process.platform === "win32" ? [] : [which("wine") ?? ""];
  if (wine[0] === "") return { obstacle: `Wine, which runs them on this system, is not installed. ${wineRemedy()}` };
  if (existsSync(BRIDGE)) return { command: [...wine, BRIDGE] };
  const remedy = 'In a clone, run "npm run setup"; otherwise install gyst-kernel again.';
  return { obstacle: `${BRIDGE}, which runs them, is missing. ${remedy}` };
}

/** Why the command ended before the bridge had started. `printed` is all that it said. */
export function startFailure([program]: string[], printed: string): string {
  const said = printed.trim() ? ` It said: ${printed.trim().slice(-500)}\n` : " ";
  if (program === BRIDGE) return `${BRIDGE} did not start.${said}Check whether a virus scanner has blocked it.`;
  if (!process.env.GYST_WINE) return `Wine could not start a 32-bit program.${said}${wineRemedy()}`;
  return `${program}, which GYST_WINE names, could not start a 32-bit program.${said}${wineRemedy()}`;
}

export function bridgeEnvironment(): NodeJS.ProcessEnv {
  return {
    // No chatter from Wine, no offers to download .NET, and no dialogs from Visual Fortran.
    WINEDEBUG: "-all",
    WINEDLLOVERRIDES: "mscoree,mshtml=",
    FOR_NOERROR_DIALOGS: "1",
    ...process.env,
    // Wine reads file names in the locale's encoding, and Node's are UTF-8.
    ...(process.platform === "linux" && { LC_ALL: "C.UTF-8" }),
  };
}
