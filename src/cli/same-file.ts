import { statSync } from "node:fs";

/** Whether two paths lead to one file, so that writing the one would destroy the other. */
export function isSameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return !!one && !!other && one.isFile() && one.ino !== 0n && one.ino === other.ino && one.dev === other.dev;
}
