import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { models, session } from "gyst-kernel";
import { afterEach, describe, expect, test, vi } from "vitest";
import { buildModel } from "../../dist/src/authoring/compile.js";
import { NATIVE_EXTENSION } from "../../dist/src/engine/model/files.js";
import { fixture, thrownBy } from "../support/fixtures.js";
import { ROOT, scratch } from "../support/tools.js";

const library = join(fixture("puppet"), `puppet${NATIVE_EXTENSION}`);
const DSC = "[stand]\nScript, char\n";

function folderWith(files, folder = scratch()) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name.replace("*", NATIVE_EXTENSION));
    mkdirSync(dirname(path), { recursive: true });
    if (content === library) copyFileSync(library, path);
    else writeFileSync(path, content);
  }
  return folder;
}

afterEach(() => {
  vi.unstubAllEnvs();
  process.chdir(ROOT);
});

describe("the catalogue", () => {
  test("reads a folder as Windows left it", () => {
    const old = folderWith({
      "MODELS.TOC": "\ufeff DEMO \r\n\r\n\x1a",
      "MODDFLT.TXT": "Demo\r\n",
      "DEMO*": library,
      "Demo.DSC": Buffer.from(" [ STAND ]\r\nFor\xeat^\x80 (ft) , CHAR\r\nAge ,Int, ,P \r\n\x1ajunk", "latin1"),
      "demo.Err": "7  Trop t\xf4t\r\n",
      "DEMO.TXT": Buffer.from("\ufeffAn old model\r\n", "utf16le"),
    });
    vi.stubEnv("GYST_MODELS", old);
    process.chdir(scratch());
    expect(models()[0]).toMatchObject({ name: "DEMO", description: "An old model", isDefault: true });
    expect(models()[0].entryPoints).toEqual(["stand_ini", "stand_grow"]);
    expect(session().columns).toMatchObject([
      { key: "forêt", lines: ["Forêt", "€ (ft)"], unit: "ft", type: "char" },
      { key: "age", type: "int", projectable: true },
    ]);
    const refused = session("demo").enter([{ forêt: "!" }]);
    expect(thrownBy(() => refused.initialize()).text).toBe("Trop tôt");
    expect(() => session().tree).toThrow(/DEMO has no Tree view/);
  });

  test("looks beside the notebook, then in GYST_MODELS, the user's folder and the bundled models", () => {
    const having = (about, names, inside = "") =>
      folderWith({
        [`${inside}models.toc`]: names.join("\n"),
        ...Object.fromEntries(names.map((name) => [`${inside}${name}/${name}.dsc`, DSC])),
        ...Object.fromEntries(names.map((name) => [`${inside}${name}/${name}.txt`, about])),
      });
    process.chdir(having("here", ["a"], "models/"));
    vi.stubEnv("GYST_MODELS", [having("first", ["a", "b"]), having("second", ["B", "c"])].join(delimiter));
    const inside = process.platform === "darwin" ? "Library/Application Support/gyst/models/" : "gyst/models/";
    const user = having("user", ["c", "d"], inside);
    for (const name of ["XDG_DATA_HOME", "APPDATA", "HOME"]) vi.stubEnv(name, user);
    const listed = models().map(({ name, description }) => `${name} ${description}`);
    expect(listed.slice(0, 4)).toEqual(["a here", "b first", "c second", "d user"]);
    expect(listed[4]).toMatch(/^loblolly /);
  });

  test("says what is wrong with a name, and lists a broken model as unavailable", () => {
    const folder = folderWith({
      "models.toc": "ghost\nold\n../up",
      "old/old.dsc": DSC,
      "old/old.f": "",
      "hidden.dsc": DSC,
    });
    vi.stubEnv("GYST_MODELS", folder);
    expect(() => session("lobloly")).toThrow(/Did you mean "loblolly"\?/);
    expect(() => session("hidden")).toThrow(/add a line with its name to the models\.toc/);
    expect(() => session("ghost")).toThrow(/models\.toc, line 1: "ghost" is listed, but/);
    expect(models().find(({ name }) => name === "old").unavailable).toMatch(/install gfortran, then run: gyst build/);
    expect(() => session(42)).toThrow(/42 is not a model/);
  });

  test("a JSON file adds to the columns, and its faults give the place", () => {
    const withNotes = (notes) => join(folderWith({ "m*": library, "m.dsc": DSC, "m.json": notes }), "m");
    const noted = session(
      withNotes('{ "citation": "Us", "columns": { "stand": { "script": { "aliases": ["ID"] } } } }'),
    );
    expect(noted.edit({ 1: { id: "a" } }).rows).toEqual([{ script: "a" }]);
    expect(noted.provenance.citation).toBe("Us");
    expect(() => session(withNotes('{\n"by": "a",\n}'))).toThrow(/m\.json, line 3: this is not valid JSON/);
    expect(() => session(withNotes('{ "independentRows": "yes" }'))).toThrow(/independentRows is "yes".*true or false/);
    expect(() => session(withNotes('{ "columns": { "stand": { "scrip": {} } } }'))).toThrow(/Did you mean "script"/);
  });
});

describe("a library that cannot load says why", () => {
  const loading = (bytes) => () => session(join(folderWith({ "m*": bytes, "m.dsc": DSC }), "m"));

  test("a missing file", () => {
    expect(() => session(join(scratch(), "none.so"))).toThrow(/none\.so: the file is missing/);
    expect(() => session(join(folderWith({ "m.dsc": DSC }), "m"))).toThrow(/The library m\.\w+ is missing/);
    expect(() => session(join(folderWith({ "m*": library }), `m${NATIVE_EXTENSION}`))).toThrow(/m\.dsc is missing/);
  });

  test("built for another system, or not a library", () => {
    const mach = Buffer.concat([Buffer.from("cffaedfe07000000", "hex"), Buffer.alloc(100)]);
    expect(loading(mach)).toThrow(/built for another system, macOS \(32-bit x86\)/);
    expect(loading("int main() {}")).toThrow(/is not a compiled library/);
    expect(loading(readFileSync(library).subarray(0, 200))).toThrow(/cannot be loaded/);
  });

  test.runIf(process.platform === "linux")("a missing dependency, until it is put beside the model", () => {
    const folder = folderWith({
      "m.dsc": DSC,
      "helper.c": "int help(void) { return 0; }",
      "m.c": "int help(void); int stand_ini(void) { return help(); }",
    });
    const cc = (...args) => execFileSync("cc", ["-shared", "-fPIC", ...args], { cwd: folder });
    cc("helper.c", "-o", "libhelper.so");
    cc("m.c", "-o", "m.so", "-L.", "-lhelper", "-Wl,-rpath,$ORIGIN");
    rmSync(join(folder, "libhelper.so"));
    expect(() => session(join(folder, "m.so"))).toThrow(/It depends on libhelper\.so, which is missing/);
    cc("helper.c", "-o", "libhelper.so");
    expect(
      session(join(folder, "m.so"))
        .enter([{ script: "a" }])
        .initialize().rowCount,
    ).toBe(2);
  });
});

test("a rebuilt library serves the next session, and an earlier one keeps its code, even after a crash", () => {
  const folder = join(scratch(), "m");
  const build = (word) => {
    const source = `#include <stdlib.h>\n#include <string.h>\nint stand_ini(char *s) {
      if (*s == 'x') abort();
      return strcpy(s, "${word}"), 0; }`;
    buildModel(folderWith({ "m.dsc": DSC, "m.c": source }, folder));
    return session(folder).enter([{ script: "a" }]);
  };
  const [before, after] = [build("old"), build("new")];
  expect(() => before.set({ script: "x" }).initialize()).toThrow(/crashed/);
  expect([before, after].map((s) => s.initialize().selected[0].script)).toEqual(["old", "new"]);
  expect(before.provenance.libraryHash).not.toBe(after.provenance.libraryHash);
  expect(readdirSync(folder)).toHaveLength(3);
});
