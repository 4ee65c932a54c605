// Putting the kernel and the extension into one of Jupyter's data folders, and taking them out.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { filesIn, replaceFolder } from "./folders.js";

export const PACKAGE = fileURLToPath(new URL("../../../..", import.meta.url));
export const KERNEL_SCRIPT = join(PACKAGE, "dist", "kernel", "main.js");
export const EXTENSION = join(PACKAGE, "labextension", "dist");

export const dataFolderOf = (prefix: string): string => join(prefix, "share", "jupyter");
export const kernelIn = (data: string): string => join(data, "kernels", "gyst");
export const extensionIn = (data: string): string => join(data, "labextensions", "gyst-labextension");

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
  const logos = filesIn(join(PACKAGE, "kernel", "logo"));
  replaceFolder(kernelIn(data), logos.set("kernel.json", Buffer.from(`${JSON.stringify(spec, null, 2)}\n`)));
  replaceFolder(extensionIn(data), filesIn(EXTENSION));
}
