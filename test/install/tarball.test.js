// The tarball that "npm pack" makes, installed outside the checkout by someone with no compiler and no Jupyter.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { binaryKind } from "../../dist/src/engine/host/binary.js";
import { BUNDLED, isFortran } from "../support/bundled.js";
import { lacks, ROOT, which } from "../support/tools.js";
import { gystOf, testInstalled } from "./installed.js";
import { barePython, expectGystLab, newcomer, NODE_ONLY, output, run, startLab } from "./support.js";

const cannotPack = () => lacks(which("x86_64-w64-mingw32-gfortran"), "Install gfortran-mingw-w64-x86-64.");

describe.skipIf(process.platform !== "linux" || cannotPack())("the tarball", { timeout: 900_000 }, () => {
  let user, files, installed;
  const alsoOnPath = (folder) => ({ ...user, env: { ...user.env, PATH: folder + delimiter + user.env.PATH } });

  beforeAll(async () => {
    const { home, env } = newcomer(NODE_ONLY);
    user = { cwd: home, env };
    installed = join(home, "node_modules", "gyst-kernel");
    const [packed] = JSON.parse(await output(["npm", "pack", "--json", "--pack-destination", home], { cwd: ROOT }));
    files = packed.files.map(({ path }) => path);
    writeFileSync(join(home, "package.json"), "{}");
    // npm 11 runs no dependency's install script unless it is told to, so none may be needed.
    await output(
      ["npm", "install", "--ignore-scripts", "--prefer-offline", "--no-audit", `./${packed.filename}`],
      user,
    );
  }, 1_800_000);

  test("holds the C models for five systems, Fortran for two, and the bridge", () => {
    const everywhere = ["darwin-arm64", "darwin-x64", "linux-arm64", "linux-x64", "win32-x64"];
    const systemsOf = (name) =>
      files
        .filter((path) => path.startsWith(`models/${name}/prebuilt/`))
        .map((path) => {
          const { platform, arch } = binaryKind(readFileSync(join(installed, path)));
          expect(path).toContain(`/${platform}-${arch}/`);
          return `${platform}-${arch}`;
        })
        .sort();
    for (const name of BUNDLED) {
      expect(systemsOf(name), name).toEqual(isFortran(name) ? [`linux-${process.arch}`, "win32-x64"] : everywhere);
    }
    const bridge = readFileSync(join(installed, "bridge", "gyst-bridge.exe"));
    expect(binaryKind(bridge)).toEqual({ platform: "win32", arch: "ia32" });
  });

  test("holds no library that needs more than its system provides", async () => {
    const libraries = files.filter((path) => /\.(so|dll|exe)$/.test(path) && !path.includes("arm64"));
    expect(libraries.length).toBeGreaterThanOrEqual(10);
    for (const path of libraries) {
      const objdump = path.endsWith(".so") ? "objdump" : "x86_64-w64-mingw32-objdump";
      const headers = await output([objdump, "-p", join(installed, path)]);
      const needed = [...headers.matchAll(/(?:NEEDED|DLL Name:)\s+(\S+)/g)].map(([, name]) => name);
      expect(needed.length, path).toBeGreaterThan(0);
      for (const name of needed) expect(name, path).toMatch(/^(lib[cm]\.so|ld-linux|kernel32|msvcrt|api-ms-win-crt-)/i);
    }
  });

  test("holds nothing of this checkout's own", () => {
    expect(files.filter((path) => /^(src|test|scripts)\/|\/\.|^models\/[^/]+\/[^/]+\.so$/.test(path))).toEqual([]);
  });

  testInstalled(() => user);

  test("without Python, gyst lab and gyst doctor say how to get it", async () => {
    expect(await run([gystOf(user), "lab"], user)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/needs Python 3.*apt install/),
    });
    const doctor = await run([gystOf(user), "doctor"], user);
    expect(doctor.code).toBe(1);
    expect(doctor.stdout.match(/^problem.*/gm)).toEqual([expect.stringMatching(/JupyterLab.*apt install python3/)]);
  });

  test("gyst lab makes a private JupyterLab, and copies the examples", async () => {
    const lab = await startLab([gystOf(user), "lab", "--examples"], alsoOnPath(barePython()));
    expect((await expectGystLab(lab)).argv).toContain(join(installed, "dist", "kernel", "main.js"));
    const first = await (await lab.get("/api/contents/notebooks/01-first-projection.ipynb")).json();
    const code = first.content.cells.filter(({ cell_type }) => cell_type === "code");
    expect(code.map(({ metadata }) => metadata.trusted)).toEqual(code.map(() => true));
  });

  test("the next gyst lab installs nothing, and keeps the user's changes to the examples", async () => {
    const changed = join(user.cwd, "gyst-examples", "notebooks", "01-first-projection.ipynb");
    const text = `${readFileSync(changed, "utf8")}\n\n`;
    writeFileSync(changed, text);
    const lab = await startLab([gystOf(user), "lab", "--examples"], user);
    expect(lab.log()).not.toMatch(/Installing|Making/);
    expect(readFileSync(changed, "utf8")).toBe(text);
  });

  test("gyst install serves the Jupyter on PATH, which then runs the first notebook, and can be undone", async () => {
    const environment = join(user.env.XDG_DATA_HOME, "gyst", "lab");
    const active = alsoOnPath(join(environment, "bin"));
    const kernels = () => readdirSync(join(environment, "share", "jupyter", "kernels"));
    expect(await output([gystOf(user), "doctor"], active)).toMatch(/^note +Jupyter .*gyst install/m);

    await output([gystOf(user), "install"], active);
    expect(kernels()).toEqual(["gyst", "python3"]);
    expect((await run(["jupyter", "labextension", "list"], active)).stderr).toMatch(/gyst-labextension.*enabled.*OK/);
    await output(["jupyter", "execute", join("gyst-examples", "notebooks", "01-first-projection.ipynb")], active);
    expect(await output([gystOf(user), "doctor"], active)).toMatch(/^ok +Jupyter /m);

    await output([gystOf(user), "install", "--remove"], active);
    expect(kernels()).toEqual(["python3"]);
    expect(existsSync(join(environment, "share", "jupyter", "labextensions", "gyst-labextension"))).toBe(false);
  });
});
