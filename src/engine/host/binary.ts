// What system a library was built for, from its first bytes.
import process from "node:process";

export interface BinaryKind {
  /** As `process.platform` and `process.arch` name them. A universal macOS library has the arch "universal". */
  platform: "linux" | "darwin" | "win32";
  arch: string;
}

const ELF_MACHINES: Record<number, string> = { 3: "ia32", 21: "ppc64", 40: "arm", 62: "x64", 183: "arm64" };
const PE_MACHINES: Record<number, string> = { 0x14c: "ia32", 0x8664: "x64", 0xaa64: "arm64" };
const MACH_CPUS: Record<number, string> = { 7: "ia32", 0x1000007: "x64", 0x100000c: "arm64" };

export function binaryKind(bytes: Uint8Array): BinaryKind | undefined {
  if (bytes.length < 64) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const magic = view.getUint32(0);
  if (magic === 0x7f454c46) return { platform: "linux", arch: ELF_MACHINES[view.getUint16(18, true)] ?? "other" };
  if (magic === 0xcafebabe) return { platform: "darwin", arch: "universal" };
  if (magic === 0xcffaedfe || magic === 0xcefaedfe) {
    return { platform: "darwin", arch: MACH_CPUS[view.getUint32(4, true)] ?? "other" };
  }
  if (magic >>> 16 !== 0x4d5a) return undefined;
  const header = view.getUint32(60, true);
  if (header + 6 > bytes.length) return undefined;
  if (view.getUint16(header) === 0x4e45) return { platform: "win32", arch: "16-bit" };
  if (view.getUint32(header) !== 0x50450000) return undefined;
  return { platform: "win32", arch: PE_MACHINES[view.getUint16(header + 4, true)] ?? "other" };
}

/** A 32-bit Windows DLL, as the libraries of 2001 are. */
export function isOriginalDll(kind: BinaryKind | undefined): boolean {
  return kind?.platform === "win32" && kind.arch === "ia32";
}

export function suitsThisMachine({ platform, arch }: BinaryKind): boolean {
  const here = process.platform === "win32" || process.platform === "darwin" ? process.platform : "linux";
  return platform === here && [process.arch, "universal", "other"].includes(arch);
}

export function systemName({ platform, arch }: { platform: string; arch: string }): string {
  const names: Record<string, string> = { linux: "Linux", darwin: "macOS", win32: "Windows" };
  return `${names[platform] ?? platform} (${arch === "ia32" ? "32-bit x86" : arch})`;
}
