// A copy of gyst-kernel that pip installed from a wheel. Its kernel and extension are pip's files, not ours to change.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isSameFile } from "../same-file.js";
import { kernelCommandIn, PACKAGE, specIn } from "./register.js";

const MODULE = "gyst_kernel.kernel";

/** A wheel cannot know its paths, but Jupyter replaces "python" with the Python that Jupyter itself runs in. */
export const PIP_KERNEL = ["python", "-m", MODULE];

export const PIP_REINSTALL = 'Install the wheel again with "pip install --force-reinstall FILE".';

export interface PipInstall {
  readonly python: string;
  /** The Jupyter data folder where pip put the kernel and the extension. */
  readonly data: string;
}

function findPipInstall(): PipInstall | undefined {
  // python/gyst_kernel/command.py sets this. The record below tells whether it is about this copy.
  const python = process.env.GYST_PYTHON;
  if (!python) return undefined;
  const site = join(PACKAGE, "..", "..");
  const records = readdirSync(site)
    .filter((name) => /^gyst_kernel-.*\.dist-info$/.test(name))
    .map((name) => join(site, name, "RECORD"));
  const record = records.find((path) => existsSync(path));
  const data = record && /^(.*)[\\/]kernels[\\/]gyst[\\/]kernel\.json,/m.exec(readFileSync(record, "utf8"))?.[1];
  return data ? { python, data: resolve(site, data) } : undefined;
}

/** Undefined unless pip installed this copy. */
export const PIP = findPipInstall();

/** Whether the kernel in a data folder came from a wheel, this one or another. */
export const isFromPip = (data: string): boolean => kernelCommandIn(data)?.includes(MODULE) ?? false;

/** Whether the kernel in a data folder is the one that pip installed with this copy. */
export const cameWithThisCopy = (data: string): boolean =>
  PIP !== undefined && isFromPip(data) && isSameFile(specIn(data), specIn(PIP.data));
