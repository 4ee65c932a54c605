// One file with the licence of every npm package in a wheel.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, SetupError } from "../steps/project.mjs";
import { LICENCE } from "./dependencies.mjs";

/** @param {import("./dependencies.mjs").Package} item */
function describe({ files }) {
  const { name, version, license, author, repository } = JSON.parse(String(files.get("package.json")));
  const source = String(repository?.url ?? repository ?? "").replace(/^git\+|\.git$/g, "");
  const texts = [...files].filter(([path]) => LICENCE.test(path)).map(([, text]) => String(text).trim());
  // A repository is written in several ways, all of which end with its owner and name.
  const project = source.split(/[/:]/).slice(-2).join("/");
  return { name, version, license, author: author?.name ?? author, source, project, texts };
}

/** @typedef {ReturnType<typeof describe>} Described */

/**
 * For a package that ships no licence file: that of another from its repository, or else the standard text.
 * @param {Described} item
 * @param {Described[]} all
 */
function missingText({ name, license, author, project }, all) {
  const sibling = all.find((other) => other.project === project && other.license === license && other.texts.length > 0);
  if (project && sibling) return `It has no licence file. This is that of ${sibling.name}.\n\n${sibling.texts[0]}`;
  if (license !== "MIT" || !author) throw new SetupError(`${name} has no licence file, so no wheel can carry it.`);
  const mit = readFileSync(join(ROOT, "LICENSE"), "utf8").replace(/^Copyright.*/m, () => `Copyright (c) ${author}`);
  return `It has no licence file. This is the licence that it names, with its author.\n\n${mit.trim()}`;
}

/** @param {import("./dependencies.mjs").Package[]} packages */
export function licencesOf(packages) {
  const all = packages.map(describe);
  const sections = all.map((item) => {
    const text = item.texts.length > 0 ? item.texts.join("\n\n") : missingText(item, all);
    return `${"=".repeat(80)}\n${item.name} ${item.version} (${item.license})\n${item.source}\n\n${text}\n`;
  });
  return `The npm packages in gyst_kernel/js/node_modules\n\n${sections.join("\n")}`;
}
