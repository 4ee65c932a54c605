import { ModelError, session } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { column, fixture, printedBy, thrownBy } from "../support/fixtures.js";

const puppet = session(fixture("puppet"));
const manual = session(fixture("manual"));
const scripts = (...list) => puppet.enter(list.map((script) => ({ script })));
const said = (text) => scripts(`say ${text}`).initialize().selected[0];

/** The strings that the `manual` library was given. */
const given = (action) =>
  printedBy(action)
    .stdout.trim()
    .split(" ")
    .map((hex) => Buffer.from(hex, "hex").toString());

describe("what a model is given", () => {
  test("the manual's stand example, byte for byte", () => {
    const stand = manual.enter([{ stand: "Stand 1", siteIndex: 65, age: 12, trees: 800 }]);
    expect(given(() => stand.initialize())).toEqual(["Stand 1\t65\t12\t\t800.0\r\n"]);
  });

  test("the manual's tree list example, byte for byte", () => {
    const trees = manual.tree.enter(`
      Species | DBH  | Height | TPA
      Oak     | 8.2  |        | 10
      Oak     | 8.8  |        | 10
      Oak     | 10.4 | 66     | 10
      Maple   | 6.2  |        | 10
      Maple   | 6.4  |        | 10
      Maple   | 7.1  |        | 10
      Maple   | 9.1  | 64     | 10
      Maple   | 12   |        | 10
    `);
    expect(given(() => trees.initialize())).toEqual([
      "Oak\t8.2\t\t10.00\r\nOak\t8.8\t\t10.00\r\nOak\t10.4\t66.0\t10.00\r\nMaple\t6.2\t\t10.00\r\n" +
        "Maple\t6.4\t\t10.00\r\nMaple\t7.1\t\t10.00\r\nMaple\t9.1\t64.0\t10.00\r\nMaple\t12.0\t\t10.00\r\n",
    ]);
  });

  test("each step gets the last one's output, rounded to the .dsc", () => {
    const stand = manual.enter([{ stand: "A", siteIndex: 65, age: 1, height: 10 }]);
    expect(given(() => stand.grow({ for: 3, intermediate: false }))).toEqual([
      "A\t65\t1\t10.0\r\n",
      "A\t65\t2\t10.3\r\n",
      "A\t65\t3\t10.6\r\n",
    ]);
  });

  test("text goes as UTF-8, and leading blanks as empty fields", () => {
    const stands = manual.enter([{ stand: "Forêt 松" }, { age: -3 }]);
    expect(given(() => stands.initialize())).toEqual(["Forêt 松\r\n", "\t\t-3\r\n"]);
  });

  test.each([
    ["a\tb", /tab, a line break or a NUL/],
    ["a\0b", /tab, a line break or a NUL/],
    ["é".repeat(128), /255 bytes/],
  ])("text that cannot be passed is refused at entry", (script, message) => {
    expect(() => scripts("a").set({ script })).toThrow(message);
  });

  test("the selected rows of one block are one call, gaps or not", () => {
    const trees = manual.tree.enter([1, 2, 3, 4, 5, 6].map((dbh) => ({ dbh }))).insert(3);
    expect(given(() => trees.select({ from: 2, to: 5 }, 7).initialize())).toEqual([
      "\t2.0\r\n",
      "\t3.0\r\n\t4.0\r\n\t6.0\r\n",
    ]);
  });
});

describe("what a model returns", () => {
  test.each([
    ["0.25", 0.3],
    ["-0.25", -0.3],
    ["1.15", 1.2],
    ["0.2499999999999999999", 0.2],
    ["9.95", 10],
    ["-0.04", 0],
    [".5", 0.5],
    ["5.", 5],
    ["  +7.25 ", 7.3],
    ["1.0D+02", 100],
    ["0.125E+01", 1.3],
    ["0.1234+101", 1.234e100],
    ["1e-400", 0],
    ["   ", null],
  ])("%j is stored as %j", (text, value) => {
    expect(said(`a>1>${text}>w;`).value).toBe(value);
  });

  test("numbers of any size and texts of any length keep their values, whatever came before them", () => {
    const values = [0.1, -214748364.7, 199999999.9, ...Array(900).fill(null), 214748364.8, -0.1, 123456789012.3];
    const name = (i) => "abcdefghijk".slice(0, 1 + (Math.floor(i / 2) % 11));
    const rows = scripts(...values.map((value, i) => `say ${name(i)}>1>${value ?? ""}>w;`)).initialize().selected;
    expect(column(rows, "value")).toEqual(values);
    expect(column(rows, "script")).toEqual(values.map((_, i) => name(i)));
  });

  test("padded text, a short line and a missing CRLF", () => {
    expect(said("%20 a b >  2.5")).toEqual({ script: "a b", step: 3, value: null, work: null, fine: null });
  });

  test("text is UTF-8 if it can be, and Windows-1252 if not", () => {
    expect(said("caf%C3%A9;").script).toBe("café");
    expect(said("caf%E9 %80;").script).toBe("café €");
  });

  test.each([
    ["a>1>****;", /"\*\*\*\*" in column "Value".*Fortran format/],
    ["a>1>-nan;", /"-nan" in column "Value"/],
    ["a>Inf;", /"Inf" in column "Step"/],
    ["a>1>1e999;", /"1e999" in column "Value"/],
    ["a>1>1,5;", /"1,5" in column "Value"/],
    ["a>1>-;", /"-" in column "Value"/],
    ["a>1>2>w>3>extra;", /surplus field, "extra", after the last column, "Fine"/],
    ["a;b;", /2 lines, where the Stand view takes one/],
    [";", /returned nothing/],
  ])("%j is an error that names the place", (text, message) => {
    const error = thrownBy(() => scripts("1", `say ${text}`).initialize());
    expect(error).toBeInstanceOf(ModelError);
    expect(error).toMatchObject({ entryPoint: "stand_ini", row: 2, code: null });
    expect(error.message).toMatch(message);
  });

  test("empty fields after the last column are no surplus", () => {
    expect(said("a>1>2>w>3>> >;").fine).toBe(3);
  });

  test("a refusal carries its code, .err text, entry point and row, and none of our frames", () => {
    const error = thrownBy(() => scripts("1", "2", "!").initialize());
    expect(error).toMatchObject({
      code: 7,
      text: "The script says no. Choose another",
      entryPoint: "stand_ini",
      row: 3,
    });
    expect(error.message.split("\n")).toEqual([
      "stand_ini of puppet refused row 3 (code 7): The script says no. Choose another",
      expect.stringContaining('onError: "skip"'),
    ]);
    expect(error.stack).toContain("contract.test.js");
    expect(error.stack).not.toMatch(/dist[\\/]src/);
    expect(thrownBy(() => scripts("code -3").initialize()).text).toBe("A negative code");
    expect(thrownBy(() => scripts("code 9").initialize()).text).toBe("puppet.err has no message for code 9.");
  });
});

describe("entry points", () => {
  // The library repeats each line a different number of times in each conversion.
  test.each([
    ["stand", "toDistribution", 2],
    ["stand", "toTree", 3],
    ["distribution", "toStand", 1],
    ["distribution", "toTree", 4],
    ["tree", "toStand", 1],
    ["tree", "toDistribution", 5],
  ])("%s.%s calls its own", (view, action, lines) => {
    const converted = puppet[view].enter([{ script: "5" }])[action]();
    expect(converted.rows).toHaveLength(lines);
    expect(converted[view].rows).toHaveLength(1);
  });

  test.each(["stand", "distribution", "tree"])("%s initializes and grows", (view) => {
    const grown = puppet[view]
      .enter([{ script: "58" }])
      .initialize()
      .grow({ for: 1 });
    expect(column(grown.rows, "value")).toEqual([null, 5, 8]);
  });

  test("are found under each compiler's spelling, and a missing one says so", () => {
    const spellings = session(fixture("spellings")).enter([{ name: "a" }]);
    const results = [
      spellings.initialize(),
      spellings.grow({ for: 1 }),
      spellings.toDistribution(),
      spellings.toTree(),
      spellings.toDistribution().grow({ for: 1 }),
    ];
    expect(results.map((result) => result.selected[0].name).join()).toBe(
      "stand_ini,STAND_GROW,stand_to_dist_,_STAND_TO_TREE,dist_grow__",
    );
    expect(() => spellings.toTree().grow({ for: 1 })).toThrow(/the model has no tree_grow/);
  });
});

describe("the work string", () => {
  test("starts empty, passes from call to call, and belongs to the session value", () => {
    const first = scripts("1", "1").grow({ for: 2 });
    expect(column(first.rows, "work")).toEqual([null, null, "1", "2", "3", "4"]);
    for (let branch = 0; branch < 2; branch++) expect(column(first.initialize().selected, "work")).toEqual(["5", "6"]);
    expect(scripts("1").initialize().selected[0].work).toBe("1");
  });

  test("passes through every batch of a long action", () => {
    const many = puppet.enter(Array.from({ length: 5000 }, () => ({ script: "1" }))).grow({ for: 3 });
    expect(many.selected.at(-1).work).toBe("15000");
  });

  test("keeps bytes that follow a NUL", () => {
    expect(scripts("binary").initialize().initialize().initialize().selected[0].step).toBe(3);
  });

  test("holds 1024 bytes, and one more is caught", () => {
    expect(scripts("fill 1024").initialize().rowCount).toBe(2);
    expect(() => scripts("1", "fill 1025").initialize()).toThrow(/row 2, stand_ini .* overran the work string/);
    expect(() => scripts("fill 300000").initialize()).toThrow(/overran the work string/);
  });
});

describe("the data buffer", () => {
  test("is at least 16 MiB, and an overrun is caught", () => {
    expect(scripts("stale").initialize().selected[0].value).toBeGreaterThanOrEqual(16);
    expect(() => scripts("overrun").initialize()).toThrow(/row 1, stand_ini .* overran the data buffer/);
    expect(scripts("1").initialize().selected[0].value).toBe(1);
  });

  test("shows no bytes of an earlier call", () => {
    const warm = Array(5).fill("1");
    for (const earlier of [
      "1".repeat(255),
      "pad",
      "poke 5000",
      `say a%00${"z".repeat(200)}`,
      `code 7 ${"z".repeat(200)}`,
    ]) {
      const result = scripts(...warm, earlier, "stale").initialize({ onError: "skip" });
      expect(result.selected.at(-1)).toMatchObject({ script: "stale", step: 0 });
    }
  });

  test("shows none even after a model that writes far from its string", () => {
    const fresh = session(fixture("puppet"));
    const rows = Array.from({ length: 12 }, (_, i) => ({ script: i % 2 ? "stale" : "poke 9000000" }));
    const seen = fresh.enter(rows).initialize().selected;
    expect(column(seen, "step").filter((_, i) => i % 2)).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test("grows to several times a large block", () => {
    const trees = Array.from({ length: 20_000 }, () => ({ script: "1".repeat(250) }));
    expect(puppet.tree.enter(trees).toDistribution().rowCount).toBe(100_000);
  });
});
