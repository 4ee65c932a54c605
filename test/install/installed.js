// What must hold however the package was installed.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUNDLED } from "../support/bundled.js";
import { ROOT } from "../support/tools.js";
import { output, run } from "./support.js";

const SCRIPT = `
import { session, type Session } from "gyst-kernel";
const planted: Session = session("loblolly").enter([{ siteIndex: 60, age: 10, trees: 600 }]).initialize();
console.log(planted.grow({ to: { age: 25 } }).selected[0].height);
export function wrong() {
  // @ts-expect-error The types must be there to refuse this.
  planted.grow({ for: "ever" });
}`;

/** `user` gives `{ cwd, env }`: a project with the package in it, and an environment with no compiler. */
export function testInstalled(user) {
  test("gyst run projects a file", async () => {
    writeFileSync(join(user().cwd, "stands.csv"), "Stand,Site index,Age,Trees\nRidge,60,10,600\n");
    const args = ["run", "loblolly", "stands.csv", "--initialize", "--to", "age=25", "--final"];
    const [header, row] = (await output([gystOf(user()), ...args], user()))
      .split(/\r?\n/)
      .map((line) => line.split(","));
    // Site index is the height at 25 years.
    expect(Number(row[header.indexOf("height")])).toBeCloseTo(60, 0);
  });

  test("every bundled model loads", async () => {
    const listed = JSON.parse(await output([gystOf(user()), "models", "--json"], user()));
    const usable = listed.filter(({ entryPoints }) => entryPoints.length > 0).map(({ name }) => name);
    expect(usable).toEqual(BUNDLED);
  });

  test("a TypeScript program imports it, with types, and ends by itself", async () => {
    writeFileSync(join(user().cwd, "project.mts"), SCRIPT);
    const tsc = [process.execPath, join(ROOT, "node_modules", "typescript", "bin", "tsc")];
    await output([...tsc, "--strict", "--module", "nodenext", "--target", "es2022", "project.mts"], user());
    expect(Number(await output([process.execPath, "project.mjs"], user()))).toBeCloseTo(60, 0);
  });

  test("the author kit is there, and says how to get a compiler", async () => {
    await run([gystOf(user()), "new", "mine"], user());
    expect(existsSync(join(user().cwd, "models", "mine", "mine.c"))).toBe(true);
    const built = await run([gystOf(user()), "build", "mine"], user());
    expect(built).toMatchObject({ code: 1, stderr: expect.stringMatching(/No C compiler was found.*ziglang/) });
    await output([process.execPath, gystOf(user()), "build", "mine"], { cwd: user().cwd });
  });
}

export const gystOf = ({ cwd }) => join(cwd, "node_modules", ".bin", "gyst");
