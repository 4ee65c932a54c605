// A wheel's platform tag. It is read from the binaries, since what Fortran's need depends on where they were built.

/** What Node 24 needs: glibc 2.28, and macOS 13.5. */
const OLDEST = { glibc: 28, macos: 14 };

const [LC_VERSION_MIN_MACOSX, LC_BUILD_VERSION] = [0x24, 0x32];

/**
 * The minor versions of glibc 2 that a library asks for.
 * @param {Buffer} bytes
 */
const glibcOf = (bytes) => [...bytes.toString("latin1").matchAll(/\0GLIBC_2\.(\d+)/g)].map(([, minor]) => +minor);

/**
 * The oldest macOS that a 64-bit Mach-O file allows. A tag holds no minor version, so 13.5 counts as 14.
 * @param {Buffer} bytes
 */
function macosOf(bytes) {
  for (let left = bytes.readUInt32LE(16), at = 32; left > 0; left--, at += bytes.readUInt32LE(at + 4)) {
    const command = bytes.readUInt32LE(at);
    if (command === LC_BUILD_VERSION) return Math.ceil(bytes.readUInt32LE(at + 12) / 0x10000);
    if (command === LC_VERSION_MIN_MACOSX) return Math.ceil(bytes.readUInt32LE(at + 8) / 0x10000);
  }
  return OLDEST.macos;
}

/**
 * @param {string} system
 * @param {import("./files.mjs").Files} files
 */
export function platformTag(system, files) {
  const [os, cpu] = system.split("-");
  if (os === "win32") return "win_amd64";
  const binaries = [...files].filter(([path]) => /\.(node|so|dylib)$/.test(path)).map(([, bytes]) => bytes);
  const processor = cpu === "x64" ? "x86_64" : os === "darwin" ? "arm64" : "aarch64";
  if (os === "darwin") return `macosx_${Math.max(OLDEST.macos, ...binaries.map(macosOf))}_0_${processor}`;
  return `manylinux_2_${Math.max(OLDEST.glibc, ...binaries.flatMap(glibcOf))}_${processor}`;
}
