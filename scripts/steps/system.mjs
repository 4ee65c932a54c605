// Programs that come with the system rather than from npm or PyPI.
import { existsSync } from "node:fs";
import { exitCodeOf } from "./project.mjs";

/**
 * Installs Debian packages if that needs no password, as in a container, and says whether it did.
 * @param {string[]} packages
 */
export function aptInstall(...packages) {
  if (process.getuid?.() !== 0 || !existsSync("/usr/bin/apt-get")) return false;
  console.log(`Installing ${packages.join(" ")}`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const apt = (/** @type {string[]} */ ...args) => exitCodeOf(["apt-get", "-qq", ...args], { env }) === 0;
  return apt("update") && apt("install", "--yes", "--no-install-recommends", ...packages);
}
