// Putting the kernel and the extension into one of Jupyter's data folders, and taking them out.
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PACKAGE = fileURLToPath(new URL("../../../..", import.meta.url));
export const KERNEL_SCRIPT = join(PACKAGE, "dist", "kernel", "main.js");
export const EXTENSION = join(PACKAGE, "labextension", "dist");

export const dataFolderOf = (prefix: string): string => join(prefix, "share", "jupyter");
export const kernelIn = (data: string): string => join(data, "kernels", "gyst");
export const extensionIn = (data: string): string => join(data, "labextensions", "gyst-labextension");

/** Copies what the target lacks, and keeps what it has. `fs.cpSync` fails on accented paths in some Windows Nodes. */
export function copyMissing(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) copyMissing(source, target);
    else if (!existsSync(target)) copyFileSync(source, target);
  }
}

/** Returns the folders that it removed. */
export function unregister(data: string): string[] {
  const found = [kernelIn(data), extensionIn(data)].filter((folder) => existsSync(folder));
  for (const folder of found) rmSync(folder, { recursive: true, maxRetries: 3 });
  return found;
}

export function register(data: string): void {
  const spec = {
    argv: [process.execPath, "--no-force-async-hooks-checks", KERNEL_SCRIPT, "{connection_file}"],
    display_name: "GYST",
    language: "typescript",
    interrupt_mode: "message",
  };
  unregister(data);
  mkdirSync(kernelIn(data), { recursive: true });
  writeFileSync(join(kernelIn(data), "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  const logos = join(PACKAGE, "kernel", "logo");
  if (existsSync(logos)) copyMissing(logos, kernelIn(data));
  if (existsSync(EXTENSION)) copyMissing(EXTENSION, extensionIn(data));
}
