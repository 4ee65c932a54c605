// Runs in Windows Node, from a folder with a space and an accent in its name, on the prebuilt models.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { release } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fixture } from "../support/fixtures.js";
import { startKernel } from "../support/kernel.js";
import { GYST, ROOT, scratch } from "../support/tools.js";
import { sampleResults } from "./samples.js";

const folder = scratch("gyst Données à-");
const gyst = (...args) => spawnSync(process.execPath, [GYST, ...args], { cwd: folder, encoding: "utf8" });

test("this is Windows 10", () => {
  expect([process.platform, release().split(".")[0]]).toEqual(["win32", "10"]);
});

test("the prebuilt models give the numbers that they give on Linux", () => {
  expect(sampleResults()).toEqual(JSON.parse(readFileSync(join(ROOT, "linux-results.json"), "utf8")));
});

test("gyst run reads and writes files with accents", () => {
  writeFileSync(join(folder, "forêt nord.csv"), "Stand,Site index,Age,Trees\r\nCrête,60,10,600\r\n");
  const ran = gyst("run", "loblolly", "forêt nord.csv", "--initialize", "--to", "age=25", "--final", "-o", "été.csv");
  expect([ran.status, ran.stderr]).toEqual([0, expect.any(String)]);
  // Site index is the height at 25 years.
  expect(readFileSync(join(folder, "été.csv"), "utf8")).toMatch(/^Crête,60[.0]*,25,[\d.]+,(60\.0|59\.9)/m);
});

test("gyst doctor finds the Windows binaries of koffi and zeromq", () => {
  expect(gyst("doctor").stdout).toMatch(/^ok +koffi.*\s+ok +zeromq[^]*^ok +Models +loblolly/m);
});

describe("the kernel that gyst install registers", () => {
  const spec = join(folder, "Mon préfixe", "share", "jupyter", "kernels", "gyst", "kernel.json");
  const printed = (kernel, text) => kernel.waitFor(({ content }) => content.text?.includes(text));

  test("runs cells, survives a model's crash, is interrupted, and shuts down", async () => {
    expect(gyst("install", "--prefix", "Mon préfixe").status).toBe(0);
    const kernel = await startKernel({ cwd: folder, argv: JSON.parse(readFileSync(spec, "utf8")).argv.slice(0, -1) });

    const shown = await kernel.run(`const planted = session("loblolly").read("forêt nord.csv").initialize()`);
    expect(Object.keys(shown.data)).toContain("application/vnd.gyst.session.v1+json");
    expect(shown.text).toContain("Crête");
    await kernel.run(`planted.save("crête.gst").write("crête.xlsx"); planted.grow({ for: 3 }).plot()`);
    expect(await kernel.value(`open("crête.gst").rows`)).toEqual(await kernel.value("planted.rows"));

    writeFileSync(join(folder, "aidé.mjs"), "export const rotation = 25;");
    expect((await kernel.run(`import { rotation } from "./aidé.mjs"; rotation`)).text).toBe("25");

    await kernel.run(`const obey = (script) => session(${JSON.stringify(fixture("puppet"))}).enter([{ script }])`);
    const { error } = await kernel.execute(`obey("x").initialize()`);
    expect(error.evalue).toMatch(/row 1, stand_ini of puppet crashed/);
    expect(error.traceback.join("\n")).not.toMatch(/[\\/]dist[\\/]/);

    for (const [code, sign] of [
      [`obey("hang").initialize()`, "hanging"],
      [`console.log("spinning"); for (;;);`, "spinning"],
    ]) {
      const hung = kernel.execute(code);
      await printed(kernel, sign);
      await kernel.interrupt();
      expect((await hung).reply.status).toBe("error");
    }
    expect(await kernel.value(`obey("4").initialize().selected[0].value`)).toBe(4);

    await kernel.stop();
    expect(await kernel.exited).toEqual([0, null]);
  });

  test("is removed again", () => {
    expect(existsSync(spec)).toBe(true);
    expect(gyst("install", "--prefix", "Mon préfixe", "--remove").status).toBe(0);
    expect(existsSync(spec)).toBe(false);
  });
});
