// A Wine of our own for the Windows tests, from Debian's packages. The user's own Wine is left alone.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { exitCodeOf, ROOT, run, SetupError, works } from "./project.mjs";
import { aptInstall } from "./system.mjs";

export const WINE_64 = "/usr/lib/wine/wine64";
const WINE_32 = "/usr/lib/wine/wine";
const SERVER = "/usr/lib/wine/wineserver64";

const PACKAGES = [
  "wine",
  "wine64",
  "wine32:i386",
  "qemu-user",
  "gcc-mingw-w64-i686-win32",
  "gcc-mingw-w64-x86-64-win32",
  "gfortran-mingw-w64-x86-64-win32",
];
const PROGRAMS = ["qemu-i386", "i686-w64-mingw32-gcc", "x86_64-w64-mingw32-gfortran"];

export function ensureWine() {
  if ([WINE_64, WINE_32].every(existsSync) && PROGRAMS.every(works)) return;
  if (process.getuid?.() === 0) exitCodeOf(["dpkg", "--add-architecture", "i386"]);
  if (aptInstall(...PACKAGES)) return;
  const line = `sudo dpkg --add-architecture i386 && sudo apt update && sudo apt install ${PACKAGES.join(" ")}`;
  throw new SetupError(`These tests run on Debian 12 for x64, and need Wine and mingw-w64. Run:\n${line}`);
}

/** Some kernels cannot run 32-bit code. There qemu does, and takes about a minute over each start. */
export const mustEmulate = () => process.env.GYST_TEST_QEMU === "1" || !works(WINE_32);

/**
 * Makes a Windows 10, does the work with the environment that selects it, and removes it.
 * @param {(env: NodeJS.ProcessEnv) => number} work
 */
export function withWine(work) {
  const prefix = mkdtempSync(join(tmpdir(), "gyst-wine-"));
  const env = {
    ...process.env,
    WINEPREFIX: prefix,
    WINEARCH: "win64",
    WINEDEBUG: "-all",
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    LC_ALL: "C.UTF-8",
    DISPLAY: "",
  };
  const quietly = /** @type {const} */ ({ env, stdio: "ignore" });
  // A signal stops the tests; this process stays to clean up.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
  try {
    run("Starting Wine", [SERVER, "--persistent"], quietly);
    run("Making a Windows 10", [WINE_64, "winecfg", "-v", "win10"], quietly);
    if (mustEmulate()) link32BitFiles(prefix);
    addMissingParts(prefix, quietly);
    return work(env);
  } finally {
    for (const order of ["--kill", "--wait"]) exitCodeOf([SERVER, order], quietly);
    rmSync(prefix, { recursive: true, force: true });
  }
}

/**
 * Wine fills the 32-bit system folder by running 32-bit code, so where it cannot, the files are linked in.
 * @param {string} prefix
 */
function link32BitFiles(prefix) {
  const [from, to] = ["/usr/lib/i386-linux-gnu/wine/i386-windows", join(prefix, "drive_c", "windows", "syswow64")];
  rmSync(to, { recursive: true, force: true });
  mkdirSync(to);
  for (const file of readdirSync(from)) symlinkSync(join(from, file), join(to, file));
}

/**
 * Adds the two parts of Windows 10 that the tests need and Wine 8 lacks. Their sources say why.
 * @param {string} prefix
 * @param {import("node:child_process").SpawnSyncOptions} inWine
 */
function addMissingParts(prefix, inWine) {
  for (const [file, ...flags] of [["bcryptprimitives.dll", "-shared"], ["debugger.exe"]]) {
    const source = join(ROOT, "test", "windows", "wine", `${parse(file).name}.c`);
    const output = join(prefix, "drive_c", "windows", "system32", file);
    run(`Adding ${file}`, ["x86_64-w64-mingw32-gcc", "-Wall", ...flags, source, "-o", output]);
  }
  const key = String.raw`HKLM\Software\Microsoft\Windows NT\CurrentVersion\AeDebug`;
  run(
    "Registering the debugger",
    [WINE_64, "reg", "add", key, "/v", "Debugger", "/d", "debugger %ld %ld", "/f"],
    inWine,
  );
}

/** What has the engine start the bridge under qemu. */
export const EMULATED = { GYST_WINE: `qemu-i386 ${WINE_32}`, WINELOADERNOEXEC: "1" };
