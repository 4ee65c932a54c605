import { spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter } from "node:path";
import type { Program } from "./programs.js";

/** Runs JupyterLab until it is stopped, with the kernel and extension in `data`, and returns its exit code. */
export async function launchLab([program, ...leading]: Program, data: string, args: string[]): Promise<number> {
  const JUPYTER_PATH = [data, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
  // In a container root is often the only user, and Jupyter would refuse to start.
  const asRoot = process.getuid?.() === 0 ? ["--allow-root"] : [];
  const defaults = ["--MappingKernelManager.default_kernel_name=gyst", ...asRoot].filter(
    (option) => !args.some((arg) => arg.split("=")[0] === option.split("=")[0]),
  );
  const lab = spawn(program, [...leading, ...defaults, ...args], {
    stdio: "inherit",
    env: { ...process.env, JUPYTER_PATH },
  });
  // Ctrl+C reaches Jupyter from the terminal, and it asks before it stops: stay until it has.
  process.on("SIGINT", () => {});
  process.on("SIGTERM", () => lab.kill());
  const [code] = (await once(lab, "exit")) as [number | null];
  return code ?? 1;
}
