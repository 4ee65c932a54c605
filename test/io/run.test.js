import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { session } from "gyst-kernel";
import { describe, expect, it } from "vitest";
import { fixture } from "../support/fixtures.js";
import { GYST, lacks, ROOT, which } from "../support/tools.js";
import { file, gystRun, pathTo } from "./support.js";

// Each row's Script says what this library does with it, and its Work column counts the calls.
const PUPPET = fixture("puppet");
const TREES = join(ROOT, "models", "southern", "southern.sample.csv");

const puppet = (table, flags, options) => gystRun([PUPPET, file(table), ...flags.split(" ")], options);

/** The first cells of each row under the header. */
const firstCells = ({ stdout }, count) =>
  stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",", count).join());

describe("what gyst run writes", () => {
  const TWO = "Script,Step\n1352,0\n246,1";

  it.each([
    ["--for 2", ["1352,0", "1352,1", "1352,2", "246,1", "246,2", "246,3"]],
    ["--to step=5 --every 3", ["1352,0", "1352,3", "1352,5", "246,1", "246,4", "246,5"]],
    ["--initialize --maximize value --final --limit 4", ["1352,2", "246,2"]],
    ["--initialize --minimize value --final --limit 1", ["1352,0", "246,1"]],
    ["--to step=1", ["1352,0", "1352,1", "246,1"]],
    ["--for 1 --part 2/2", ["246,1", "246,2"]],
    ["--for 1 --part 3/3", []],
    ["--view stand", ["1352,0", "246,1"]],
  ])("%s", (flags, rows) => {
    const result = puppet(TWO, flags);
    expect([result.status, firstCells(result, 2)]).toEqual([0, rows]);
    expect(result.stdout).toMatch(/^script,step,value,work,fine\n/);
  });

  it("calls the model in a notebook's order, and numbers blocks", () => {
    const lines = puppet(TWO, "--initialize --for 1 --final --convert distribution").stdout.trim().split("\n");
    const workAndBlock = lines.map((line) => line.split(",")).map((row) => `${row[3]} ${row.at(-1)}`);
    expect(workAndBlock).toEqual(["work gystBlock", "5 1", "5 1", "6 2", "6 2"]);
  });

  it("gives what the notebook gives, in a file of any kind", () => {
    const southern = session("southern");
    const table = southern.read(TREES).initialize({ overwrite: true }).grow({ for: 2 }).history().toStand();
    const inOrder = (rows) => rows.toSorted((a, b) => a.plot.localeCompare(b.plot) || a.age - b.age);
    for (const name of ["out.tsv", "out.xlsx"]) {
      const result = gystRun([
        "southern",
        TREES,
        ..."--initialize --for 2 --convert stand --labels -o".split(" "),
        name,
      ]);
      expect(result).toMatchObject({ status: 0, stdout: "", stderr: "" });
      expect(inOrder(southern.stand.read(pathTo(name)).rows)).toEqual(inOrder(table.rows));
    }
  });

  it("converts more grown rows than are held at once, in order", () => {
    const result = puppet("Script,Step\n1,0\n1,20000", "--view tree --no-by --for 19999 --convert stand", {
      maxBuffer: 1e8,
    });
    expect(firstCells(result, 2).join()).toBe(Array.from({ length: 20_000 }, (_, step) => `1,${step}`).join());
  });

  it("reads standard input, with the flags that settle a file", () => {
    const flags = "--header 2 --delimiter semicolon --decimal , --encoding cp1251 --column Name=script --column Step=";
    const input = Buffer.from("Script;Step;Value\nName;Step;Value\n\xdf;x;1.200", "latin1");
    expect(firstCells(gystRun([PUPPET, "-", ...flags.split(" ")], { input }), 3)).toEqual(["Я,,1200.0"]);
    expect(puppet("Script;Value\nA;1.200", "--for 1").stderr).toContain('or --decimal "," for 1200');
  });
});

describe("standard error and exit codes", () => {
  const BAD = "Title\nScript,Step\n1,0\n\n1!,0\n2,0";

  it("cites the file's row for a refusal, and leaves no file", () => {
    const result = puppet(BAD, "--initialize --for 1 -o refused.csv");
    expect([result.status, existsSync(pathTo("refused.csv"))]).toEqual([1, false]);
    expect(result.stderr).toMatch(
      /^gyst run: data.csv: stand_grow of puppet refused row 5 \(code 7\).*\n.*--on-error skip\.\n$/,
    );
  });

  it("skips it when asked", () => {
    const result = puppet(BAD, "--for 1 --on-error skip");
    expect([result.status, firstCells(result, 2)]).toEqual([0, ["1,0", "1,1", "2,0", "2,1"]]);
    expect(result.stderr).toMatch(/^Warning: Row 5: skipped/);
  });

  it("keeps the model's prints out of the result, and shows no progress off a terminal", () => {
    const result = puppet(`Script,Step\nprint,0\n${"wait 400,0\n".repeat(3)}`, "--initialize");
    expect(firstCells(result, 1)).toEqual(["print", "wait 400", "wait 400", "wait 400"]);
    expect(result.stderr.trim().split(/\r?\n/).sort()).toEqual([
      "to stderr",
      "to stdout",
      "wait 400",
      "wait 400",
      "wait 400",
    ]);
  });

  it.skipIf(process.platform === "win32" || lacks(which("python3"), "Install Python 3."))(
    "shows progress on one",
    () => {
      const command = [
        process.execPath,
        GYST,
        "run",
        PUPPET,
        file(`Script,Step\n${"wait 400,0\n".repeat(4)}`),
        "--initialize",
      ];
      const { stdout } = spawnSync("python3", ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", ...command], {
        encoding: "utf8",
      });
      expect(stdout).toMatch(/Initializing: \d of 4 \(\d+%\), \d+ s\r +\r/);
    },
  );

  it.each([
    ["--for 0", 2, /--for is "0"/],
    ["--to step", 2, /like --to age=25/],
    ["--for 1 --to step=2", 2, /cannot go together/],
    ["--to step=1 --to value=2", 2, /given twice/],
    ["--every 2", 2, /Say when to stop/],
    ["--initialise", 2, /Did you mean "--initialize"/],
    ["--view trees", 2, /one of stand, distribution, tree/],
    ["--part 0/4", 2, /like --part 3\/8/],
    ["--decimal x", 2, /--decimal is "x"/],
    ["--to stp=2", 1, /Did you mean "step"/],
    ["--for 1 -o data.csv", 1, /would replace/],
    ["--for 1 -o none/a.csv", 1, /folder does not exist/],
  ])("%s", (flags, status, message) => {
    const result = puppet("Script,Step\n1,0", flags);
    expect([result.status, result.stdout]).toEqual([status, ""]);
    expect(result.stderr).toMatch(message);
    expect(result.stderr).not.toMatch(/\n +at .*\.js/);
  });
});

describe("a large result", () => {
  const MANY = `Script,Step\n${"1,0\n".repeat(20_000)}`;

  it("ends quietly when its pipe is closed", async () => {
    const child = spawn(process.execPath, [GYST, "run", PUPPET, file(MANY), "--for", "1000"]);
    let stderr = "";
    child.stderr.on("data", (text) => (stderr += text));
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect([(await once(child, "close"))[0], stderr]).toEqual([0, ""]);
  });

  it("is not kept in memory", { timeout: 400_000 }, () => {
    const report = pathToFileURL(
      file('process.on("exit", () => console.error(process.resourceUsage().maxRSS));', "peak.mjs"),
    );
    const peak = (steps) => {
      const args = [`--import=${report}`, GYST, "run", PUPPET, file(MANY), "--for", steps, "-o", pathTo("many.csv")];
      return Number(spawnSync(process.execPath, args, { encoding: "utf8" }).stderr.trim().split("\n").at(-1)) * 1024;
    };
    const [small, large] = [peak("100"), peak("400")];
    // Kept, the six million more rows would take over 200 MB.
    expect(large - small).toBeLessThan(100e6);
    expect(statSync(pathTo("many.csv")).size).toBeGreaterThan(8e6 * 20);
  });
});

describe.skipIf(process.platform === "win32" || lacks(which("parallel"), "Install GNU parallel."))(
  "the cluster recipe",
  () => {
    it("gives what one run gives", () => {
      const page = readFileSync(join(ROOT, "docs", "performance.md"), "utf8");
      const commands = Array.from(page.matchAll(/^```sh\n(.*?)^```/gms), ([, block]) => block);
      const [header, ...rows] = readFileSync(TREES, "utf8").trim().split("\n");
      file(
        [header, ...["Río ", "B ", "C "].flatMap((tract) => rows.map((row) => tract + row))].join("\n"),
        "trees.csv",
      );
      chmodSync(file(`#!/bin/sh\nexec "${process.execPath}" "${GYST}" "$@"\n`, "gyst"), 0o755);
      const env = { ...process.env, PATH: pathTo(".") + delimiter + process.env.PATH, PARALLEL_HOME: pathTo(".") };
      const result = spawnSync("sh", ["-ec", commands.join("")], { cwd: pathTo("."), env, encoding: "utf8" });
      expect(result.status, result.stderr).toBe(0);

      gystRun(["southern", "trees.csv", ..."--initialize --for 4 --convert stand -o whole.csv".split(" ")]);
      const joined = readFileSync(pathTo("yields.csv"), "utf8");
      expect(joined).toBe(readFileSync(pathTo("whole.csv"), "utf8"));
      expect(joined.trim().split("\n")).toHaveLength(1 + 6 * 5);
    });

    it("gives the blocks of each part numbers of their own", () => {
      const numbers = (part) => gystRun(["southern", TREES, "--for", "1", "--part", part]).stdout.match(/\d+$/gm);
      expect([[...new Set(numbers("1/2"))], [...new Set(numbers("2/2"))]]).toEqual([
        ["1", "3"],
        ["2", "4"],
      ]);
    });
  },
);

describe("--parameter", () => {
  const PLOT = "Plot,Site index,Age,Basal area\n1,26,24,9";
  const run = (...flags) => gystRun(["eucalyptus", file(PLOT), "--initialize", "--to", "age=48", "--final", ...flags]);

  it.each([[[]], [["--regimes", file("Regime,Age,Site index\nSame,30,26", "regimes.csv")]]])(
    "reaches the model, with %j",
    (flags) => {
      const { stdout } = run("--parameter", "a0=2.5", "--parameter", "a1=0.04", ...flags);
      const lines = stdout.trim().split(/\r?\n/);
      const basalArea = lines.at(-1).split(",")[lines[0].split(",").indexOf("basalArea")];
      // Clutter's equation, from 24 to 48 months.
      expect(Number(basalArea)).toBeCloseTo(Math.exp(0.5 * Math.log(9) + 0.5 * (2.5 + 0.04 * 26)), 2);
    },
  );

  it.each([
    [["a9=1"], 1, "Its parameters are a0, a1, b0, b1, b2, b3."],
    [["a0=2,5"], 2, "a name and a number"],
    [["a0="], 2, "a name and a number"],
    [["a0=1", "a0=2"], 2, "gives a0 twice"],
  ])("refuses %j", (pairs, code, words) => {
    const { status, stderr } = run(...pairs.flatMap((pair) => ["--parameter", pair]));
    expect([status, stderr]).toEqual([code, expect.stringContaining(words)]);
  });
});
