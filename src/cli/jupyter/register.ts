// Putting the kernel and the extension into one of Jupyter's data folders, and taking them out.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { filesIn, replaceFolder, type Files } from "./folders.js";

export const PACKAGE = fileURLToPath(new URL("../../../..", import.meta.url));
export const KERNEL_SCRIPT = join(PACKAGE, "dist", "kernel", "main.js");
export const EXTENSION = join(PACKAGE, "labextension", "dist");

export const dataFolderOf = (prefix: string): string => join(prefix, "share", "jupyter");
export const kernelIn = (data: string): string => join(data, "kernels", "gyst");
export const specIn = (data: string): string => join(kernelIn(data), "kernel.json");
export const extensionIn = (data: string): string => join(data, "labextensions", "gyst-labextension");

/** Returns the folders that it removed. */
export function unregister(data: string): string[] {
  const found = [kernelIn(data), extensionIn(data)].filter((folder) => existsSync(folder));
  for (const folder of found) rmSync(folder, { recursive: true, maxRetries: 3 });
  return found;
}

/** The command that starts the kernel in a data folder. Undefined if its kernel.json is missing or damaged. */
export function kernelCommandIn(data: string): string[] | undefined {
  try {
    return (JSON.parse(readFileSync(specIn(data), "utf8")) as { argv: unknown[] }).argv.map(String);
  } catch {
    return undefined;
  }
}

/** A kernelspec's folder, for a kernel that this command starts. */
export function kernelFiles(command: readonly string[]): Files {
  const spec = {
    argv: [...command, "{connection_file}"],
    display_name: "GYST",
    language: "typescript",
    interrupt_mode: "message",
  };
  const logos = filesIn(join(PACKAGE, "kernel", "logo"));
  return logos.set("kernel.json", Buffer.from(`${JSON.stringify(spec, null, 2)}\n`));
}

export function register(data: string): void {
  replaceFolder(kernelIn(data), kernelFiles([process.execPath, "--no-force-async-hooks-checks", KERNEL_SCRIPT]));
  replaceFolder(extensionIn(data), filesIn(EXTENSION));
}
