import { appendFileSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { buildModel, CompileError, compilerRemedy } from "../../dist/src/authoring/compile.js";
import { binaryKind } from "../../dist/src/engine/host/binary.js";
import { zig } from "../../scripts/steps/build.mjs";
import { lacksFortran } from "../models/support.js";
import { scratch } from "../support/tools.js";
import { copyLibrary, gyst } from "./support.js";

describe("gyst new", () => {
  for (const [language, ...flags] of [["C"], ["Fortran", "--fortran"]]) {
    test.skipIf(flags.length > 0 && lacksFortran())(`gives a ${language} model that works`, () => {
      const here = scratch("gyst forêt-");
      expect(gyst(here, ["new", "my-pine", ...flags]).status).toBe(0);
      expect(readFileSync(join(here, "models", "models.toc"), "utf8")).toBe("my-pine\n");
      expect(gyst(here, ["build", "my-pine"])).toMatchObject({ status: 0, stderr: "" });
      const checked = gyst(here, ["check", "my-pine"]);
      expect(checked.stdout).not.toMatch(/Problem|Note/);
      expect(checked.status).toBe(0);
      const planted = session(join(here, "models", "my-pine")).enter([{ stand: "A", SI: 65, age: 10 }]);
      expect(planted.grow({ to: { age: 25 } }).selected).toEqual([{ stand: "A", siteIndex: 65, age: 25, height: 65 }]);
    });
  }

  test("keeps the models that a folder already offers", () => {
    const [listed, unlisted] = [scratch(), scratch()];
    for (const here of [listed, unlisted]) mkdirSync(join(here, "models"));
    writeFileSync(join(listed, "models", "MODELS.TOC"), "old\r\nolder\x1a");
    writeFileSync(join(unlisted, "models", "old.dsc"), "");
    for (const here of [listed, unlisted]) gyst(here, ["new", "pine"], { CC: "none" });
    expect(readFileSync(join(listed, "models", "MODELS.TOC"), "utf8")).toBe("old\r\nolder\r\npine\r\n");
    expect(readFileSync(join(unlisted, "models", "models.toc"), "utf8")).toBe("old\npine\n");
  });

  test("overwrites nothing, takes no odd name, and manages without a compiler", () => {
    const here = scratch();
    const made = gyst(here, ["new", "pine"], { CC: "none" });
    expect(made).toMatchObject({ status: 0, stdout: expect.stringContaining("could not build it") });
    writeFileSync(join(here, "models", "pine", "pine.c"), "mine");
    expect(gyst(here, ["new", "Pine"])).toMatchObject({ status: 1, stderr: expect.stringContaining("already exists") });
    expect(readFileSync(join(here, "models", "pine", "pine.c"), "utf8")).toBe("mine");
    for (const args of [[], ["../up"], ["con"], ["a b"], ["a", "--rust"]])
      expect(gyst(here, ["new", ...args]).status).toBe(2);
  });
});

describe("gyst build", () => {
  test.skipIf(lacksFortran())("leaves only the library", () => {
    const folder = copyLibrary("mixed");
    const before = readdirSync(folder);
    const { library } = buildModel(folder);
    expect(readdirSync(folder).sort()).toEqual([...before, basename(library)].sort());
  });

  test("shows the compiler's own warnings and errors, and keeps the old library", () => {
    const folder = copyLibrary("tally");
    appendFileSync(join(folder, "tally.c"), "static int idle;\n");
    expect(gyst(folder, ["build", "."])).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning.*idle/) });
    const { library } = buildModel(folder, { ifChanged: true });
    const built = readFileSync(library);
    appendFileSync(join(folder, "tally.c"), "int wrong = missing;\n");
    const failed = gyst(dirname(folder), ["build", "tally"]);
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringMatching(/tally\.c:\d+:\d+: error.*missing/) });
    expect(failed.stderr).not.toMatch(/\bat .*\.js/);
    expect(readFileSync(library).equals(built)).toBe(true);
  });

  test("refuses a call to a function that is nowhere", () => {
    const folder = copyLibrary("tally");
    appendFileSync(join(folder, "tally.c"), "int nowhere(void); int stand_ini(void) { return nowhere(); }\n");
    expect(() => buildModel(folder)).toThrow(CompileError);
  });

  test("with ifChanged builds only after an edit", () => {
    const folder = copyLibrary("tally");
    const compiled = () => buildModel(folder, { ifChanged: true }).compiled;
    expect([compiled(), compiled()]).toEqual([true, false]);
    utimesSync(join(folder, "tally.c"), new Date(), new Date(Date.now() + 60_000));
    expect(compiled()).toBe(true);
  });

  test("says what is wrong with the folder or the compiler", () => {
    const said = (folder, env, args = ["."]) => {
      const { status, stderr } = gyst(folder, ["build", ...args], env);
      return `${status} ${stderr}`;
    };
    expect(said(scratch(), {}, [])).toMatch(/^2 /);
    expect(said(scratch(), {}, ["absent"])).toMatch(/^1 .*There is no folder/);
    expect(said(scratch())).toMatch(/^1 .*no C or Fortran source/);
    expect(said(copyLibrary("tally"), { CC: "no-such-cc" })).toMatch(/^1 .*CC names "no-such-cc"/);
    expect(said(copyLibrary("culmin"), { PATH: scratch(), FC: "" })).toContain(compilerRemedy("Fortran"));
  });

  describe("with zig", () => {
    test("when no other C compiler is on PATH", async () => {
      await zig();
      const folder = copyLibrary("tally");
      expect(gyst(folder, ["build", "."], { PATH: scratch(), CC: "" })).toMatchObject({ status: 0 });
      expect(
        session(folder)
          .enter([{ dbh: 8, tpa: 1 }])
          .grow({ for: 4 }).selected[0].dbh,
      ).toBe(9);
    }, 600_000);

    test("for another system", async () => {
      await zig();
      const { library, warnings } = buildModel(copyLibrary("echo-c"), { target: "aarch64-macos" });
      expect([basename(library), warnings]).toEqual(["echo-c.dylib", ""]);
      expect(binaryKind(readFileSync(library))).toMatchObject({ platform: "darwin", arch: "arm64" });
    }, 600_000);
  });
});
