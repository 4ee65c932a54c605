import { beforeAll, describe, expect, it } from "vitest";
import { code, openNotebook, SESSION_MIME } from "./notebook.js";

let cell;
beforeAll(async () => {
  ({ cell } = await openNotebook());
  await cell('const planted = session(toy).enter("Stand|SI|Age\\nA|50|1\\nB|60|2").initialize()');
});

describe("edits to other rows", () => {
  it("merge into one .edit at the end of the chain", async () => {
    const c = await cell("const grown = planted.grow({ for: 1 }); // a year on");
    await c.type(6, "age", 9);
    await c.type(5, "stand", 'a "`${x}` \\');
    await c.type(6, "age", 8);
    await c.type(6, "volume", null);
    expect(c.source).toBe(
      code(
        "const grown = planted.grow({ for: 1 }).edit({",
        '  5: { stand: "a \\"´${x}´ \\\\" },',
        "  6: { age: 8, volume: null },",
        "}); // a year on",
      ),
    );
    expect(c.rows().slice(4)).toEqual([
      ['a "`${x}` \\', 50, 2, 100],
      ["B", 60, 8],
    ]);
  });

  it("put .remove and .insert before it, and leave no trace of what was taken back", async () => {
    const c = await cell("planted");
    await c.type(4, "age", 9);
    await c.insert(2);
    await c.insert(2);
    await c.remove(1);
    expect(c.source).toBe("planted.remove(1).insert(1, 2).edit({ 5: { age: 9 } })");
    await c.remove(1, 2);
    await c.type(4, "age", 1);
    await c.remove(2, 4);
    expect(c.source).toBe("planted.remove(1, 3, 4)");
  });

  it("write nothing for a value that is already there", async () => {
    expect((await (await cell("planted")).type(1, "age", 1)).source).toBe("planted");
  });

  it("keep comments and expressions in an .edit", async () => {
    const edit = (...lines) => code("const age = 4", "planted.edit({", ...lines, "  // more to come", "})");
    const c = await cell(edit("  // measured in May", "  3: { age, 'Site Index': 5 * 10 }, // checked"));
    await c.type(1, "age", 2);
    await c.type(3, "siteIndex", 51);
    expect(c.source).toBe(
      edit("  1: { age: 2 },", "  // measured in May", '  3: { age, "Site Index": 51 }, // checked'),
    );
  });

  it("take a line of their own in a chain that is written that way", async () => {
    const source = code(
      "const grown = planted",
      "    .select(3) // the poor site",
      "    .grow({ for: 1 }) // one year",
    );
    const c = await cell(source);
    await c.type(5, "age", 9);
    await c.remove(1);
    expect(c.source).toBe(code(source, "    .remove(1)", "    .edit({ 4: { age: 9 } })"));
    await c.remove(4);
    expect(c.source).toBe(code(source, "    .remove(1, 5)"));
  });

  it.each([
    ["const a = <Session>planted!", "const a = <Session>planted.edit({ 1: { age: 5 } })!"],
    [
      "export const a: Session = (planted as Session);",
      "export const a: Session = (planted.edit({ 1: { age: 5 } }) as Session);",
    ],
    ["await planted", "(await planted).edit({ 1: { age: 5 } })"],
    ["let b = 1 > 0 ? planted : planted", "let b = (1 > 0 ? planted : planted).edit({ 1: { age: 5 } })"],
    ["const c = planted.stand\nc", "const c = planted.stand.edit({ 1: { age: 5 } })\nc"],
    ["[planted].at(0) // 松🌲", "[planted].at(0).edit({ 1: { age: 5 } }) // 松🌲"],
    ["/* 🌲 */ planted.edit({ ...{} })", "/* 🌲 */ planted.edit({ ...{} }).edit({ 1: { age: 5 } })"],
  ])("fit into %s", async (before, after) => {
    const c = await cell(before);
    await c.type(1, "age", 5);
    expect([c.source, c.rows()[0][2]]).toEqual([after, 5]);
  });

  it("go before a call that writes the session, so that the file has them", async () => {
    const c = await cell('planted.save("edited.gst")');
    expect((await c.type(1, "age", 5)).source).toBe('planted.edit({ 1: { age: 5 } }).save("edited.gst")');
    const opened = await cell('open("edited.gst", { model: toy })');
    await opened.type(2, "age", 6);
    expect(opened.rows().map((row) => row[2])).toEqual([5, 6, 1, 2]);
  });

  it("in another view leave the active view as it was", async () => {
    const c = await cell("planted.toTree()");
    await c.type(1, "age", 5, "stand");
    await c.type(2, "age", 6, "stand");
    expect(c.source).toBe("planted.toTree().stand.edit({ 1: { age: 5 }, 2: { age: 6 } }).tree");
  });
});

describe("options and formats", () => {
  it("merge, and let edits merge across them", async () => {
    const c = await cell("planted");
    await c.type(1, "age", 5);
    await c.edit({ kind: "format", format: { widths: { age: 50 } } });
    await c.edit(
      { kind: "format", format: { widths: { stand: 90 } } },
      { kind: "options", options: { overwrite: true } },
    );
    await c.type(1, "age", 6);
    expect(c.source.replace(/\s+\./, ".")).toBe(
      "planted.edit({ 1: { age: 6 } }).format({ widths: { age: 50, stand: 90 } }).options({ overwrite: true })",
    );
    expect(c.payload).toMatchObject({ options: { overwrite: true }, format: { widths: { age: 50, stand: 90 } } });
  });

  it("leave alone the options under which an action in the cell ran", async () => {
    const source = "planted.options({ overwrite: true }).grow({ for: 1 })";
    const reply = await (await cell(source)).edit({ kind: "options", options: { overwrite: false } });
    expect(reply.source).toBe(`${source}.options({ overwrite: false })`);
  });
});

describe("a cell that failed", () => {
  it("is mended before the call that failed", async () => {
    const first = "const first = planted.initialize()";
    const c = await cell(
      code(first, "const second = planted.set({ age: null }).initialize().set({}).initialize()", "first"),
    );
    expect(c.payload.failure.row).toBe(3);
    await c.type(3, "age", 1);
    await c.type(4, "age", 1);
    expect(c.error).toBeUndefined();
    expect(c.source.replace(/\s+\./g, ".")).toContain(
      "planted.set({ age: null }).edit({ 3: { age: 1 }, 4: { age: 1 } }).initialize().set({})",
    );
  });

  it("keeps its grid when deleting rows left nothing to work on", async () => {
    const c = await cell('session(toy).enter("Age\\n1\\n2").select(2).initialize()');
    await c.remove(2);
    expect(c.error).toContain("No rows are selected");
    expect(c.rows()).toEqual([[null, null, 1]]);
  });

  it("shows no grid for a slip in the code", async () => {
    expect((await cell("planted.grow({ too: 25 })")).payload).toBeUndefined();
    expect((await cell("throw new Error('no')")).payload).toBeUndefined();
  });

  it("shows the rows, read-only, when the call is inside a function", async () => {
    const c = await cell("[1].map(() => planted.set({ age: null }).initialize())");
    expect(c.payload.failure.row).toBe(3);
    expect(c.payload.cell).toBeUndefined();
  });
});

describe("an edit is refused", () => {
  it("when the source has changed", async () => {
    const c = await cell("planted");
    c.source = "planted ";
    await expect(c.type(1, "age", 5)).rejects.toThrow(/code has changed.*Run the cell/);
  });

  it("when the session was shown on the way", async () => {
    const c = await cell("display(planted); 1");
    c.payload = c.result.displays[0][SESSION_MIME];
    expect((await c.ask("page", { view: "stand", from: 2, count: 1 })).rows).toEqual([["B", 60, 2]]);
    await expect(c.type(1, "age", 5)).rejects.toThrow("not its cell's result");
  });

  it.each([
    [{ kind: "cells", cells: [{ row: 2, column: "age", value: "ten" }] }, /Row 2, column "Age": "ten" is not a number/],
    [{ kind: "cells", cells: [{ row: 2, column: "siteIndex", value: 501 }] }, /501 is out of range.*from 0 to 500/],
    [{ kind: "cells", cells: [{ row: 2, column: "stand", value: "a\nb" }] }, /line break/],
    [{ kind: "cells", cells: [{ row: 2, column: "agee", value: 1 }] }, /Did you mean "age"/],
    [{ kind: "cells", cells: [{ row: 1e9, column: "age", value: 1 }] }, /Read a larger table from a file/],
    [{ kind: "insert", row: 6, count: 1 }, /no row 6/],
    [{ kind: "format", format: { rowHeight: -1 } }, /rowHeight is -1/],
    [{ kind: "sort" }, /no edit "sort"/],
  ])("for %j", async (edit, message) => {
    await expect((await cell("planted")).edit(edit)).rejects.toThrow(message);
  });
});
