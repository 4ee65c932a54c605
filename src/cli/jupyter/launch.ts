import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { ask, type Program } from "./programs.js";
import { PACKAGE } from "./register.js";

export const EXAMPLES = join(PACKAGE, "examples");

/** Jupyter refuses an option that is given twice. */
function withDefaults(defaults: string[], args: string[]): string[] {
  const given = new Set(args.map((arg) => arg.split("=")[0]));
  return [...defaults.filter((option) => !given.has(option.split("=")[0])), ...args];
}

/** JupyterLab's arguments for showing a folder of the examples, with the first one open. */
export function openingFirstNotebook(examples: string, args: string[]): string[] {
  // As the default page, so that the link that Jupyter prints leads there too, where no browser opens by itself.
  const first = "/lab/tree/notebooks/01-first-projection.ipynb";
  return withDefaults([`--ServerApp.root_dir=${examples}`, `--LabApp.default_url=${first}`], args);
}

/** Signs the examples as they are now, since JupyterLab draws no saved chart in a notebook that it does not trust. */
export function trustExamples([program, ...leading]: Program): void {
  const folder = join(EXAMPLES, "notebooks");
  const notebooks = readdirSync(folder).filter((name) => name.endsWith(".ipynb"));
  // "jupyter trust" would look for a program that pip may have left off PATH.
  const trust =
    leading.length > 0
      ? [program, ...leading.slice(0, -1), "nbformat.sign"]
      : [join(dirname(program), "jupyter-trust")];
  ask(
    trust,
    notebooks.map((name) => join(folder, name)),
  );
}

/** Runs JupyterLab until it is stopped, with the kernel and extension in `data`, and returns its exit code. */
export async function launchLab([program, ...leading]: Program, data: string, args: string[]): Promise<number> {
  const JUPYTER_PATH = [data, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
  // In a container root is often the only user, and Jupyter would refuse to start.
  const asRoot = process.getuid?.() === 0 ? ["--allow-root"] : [];
  const options = withDefaults(["--MappingKernelManager.default_kernel_name=gyst", ...asRoot], args);
  const lab = spawn(program, [...leading, ...options], { stdio: "inherit", env: { ...process.env, JUPYTER_PATH } });
  // Ctrl+C reaches Jupyter from the terminal, and it asks before it stops: stay until it has.
  process.on("SIGINT", () => {});
  process.on("SIGTERM", () => lab.kill());
  const [code] = (await once(lab, "exit")) as [number | null];
  return code ?? 1;
}
