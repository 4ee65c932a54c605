import { spawnSync } from "node:child_process";

/** A program and the arguments that always follow it: `["py", "-3"]`. */
export type Program = readonly string[];

/** What a program prints, or undefined if it is missing or fails. */
export function ask([program, ...leading]: Program, args: string[], env = process.env): string | undefined {
  const { status, stdout } = spawnSync(program, [...leading, ...args], {
    // Python on Windows would print paths in the local code page.
    env: { ...env, PYTHONIOENCODING: "utf-8" },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    windowsHide: true,
  });
  return status === 0 ? stdout.trim() : undefined;
}

/** Runs a program with its output on our standard error, and says whether it succeeded. */
export function succeeds([program, ...leading]: Program, args: string[]): boolean {
  return spawnSync(program, [...leading, ...args], { stdio: ["ignore", 2, 2] }).status === 0;
}
