import { beforeAll, describe, expect, it } from "vitest";
import { code, openNotebook, SESSION_MIME } from "./notebook.js";

const AGE_5 = '.edit({ stand: "A", age: 1, count: 1 }, { age: 5 })';
const flat = (source) => source.replace(/\n\s*\./g, ".");

let cell;
beforeAll(async () => {
  ({ cell } = await openNotebook());
  await cell('const planted = session(toy).enter("Stand|SI|Age\\nA|50|1\\nB|60|2").initialize()');
});

describe("edits to other rows", () => {
  it("go in one .edit for each row, at the end of the chain", async () => {
    const c = await cell("const grown = planted.grow({ for: 1 }); // a year on");
    await c.type(6, "volume", 9);
    await c.type(5, "stand", 'a "`${x}` \\');
    await c.type(6, "siteIndex", 8);
    await c.type(6, "volume", null);
    expect(c.source).toBe(
      code(
        'const grown = planted.grow({ for: 1 }).edit({ stand: "B", age: 3, count: 1 }, { volume: 9 })',
        '  .edit({ stand: "A", age: 2, count: 1 }, { stand: "a \\"´${x}´ \\\\" })',
        '  .edit({ stand: "B", age: 3, count: 1 }, { siteIndex: 8, volume: null }); // a year on',
      ),
    );
    expect(c.rows().slice(4)).toEqual([
      ['a "`${x}` \\', 50, 2, 100],
      ["B", 8, 3],
    ]);
  });

  it("share one .edit when they are the same in many rows", async () => {
    const c = await cell("planted.grow({ for: 5 })");
    await c.edit({ kind: "cells", cells: [5, 6, 7, 8].map((row) => ({ row, column: "volume", value: null })) });
    expect(flat(c.source)).toBe(
      'planted.grow({ for: 5 }).edit({ stand: "A", age: { from: 2, to: 5 }, count: 4 }, { volume: null })',
    );
  });

  it("put new rows in one .insert, which goes when they do", async () => {
    const c = await cell("planted");
    await c.insert(4);
    await c.insert(4);
    expect(c.source).toBe('planted.insert({ stand: "B", age: 2, count: 1 }, 2)');
    await c.type(5, "age", 9);
    expect(c.source).toBe('planted.insert({ stand: "B", age: 2, count: 1 }, [{}, { age: 9 }])');
    await c.remove(4, 5);
    await c.type(5, "stand", "C");
    await c.type(5, "age", 3);
    expect(c.source).toBe('planted.insert("end", [{ stand: "C", age: 3 }])');
    await c.remove(4, 5);
    expect(c.source).toBe('planted.remove({ stand: "B", age: 2, count: 1 })');
  });

  it("write nothing for a value that is already there", async () => {
    expect((await (await cell("planted")).type(1, "age", 1)).source).toBe("planted");
  });

  it("keep comments and expressions in an .edit", async () => {
    const edit = (...lines) => code("const age = 4", "planted.edit({", ...lines, "  // more to come", "})");
    const c = await cell(edit("  // measured in May", "  3: { age, 'Site Index': 5 * 10 }, // checked"));
    const { source } = c;
    await c.type(3, "siteIndex", 51);
    expect(c.source).toBe(`${source}.edit({ stand: "A", age: 4, count: 1 }, { siteIndex: 51 })`);
  });

  it("take a line of their own in a chain that is written that way", async () => {
    const source = code(
      "const grown = planted",
      "    .select(3) // the poor site",
      "    .grow({ for: 1 }) // one year",
    );
    const c = await cell(source);
    await c.type(5, "age", 9);
    await c.remove(4);
    expect(c.source).toBe(
      code(
        source,
        '    .edit({ stand: "A", age: 2, count: 1 }, { age: 9 })',
        '    .remove({ stand: "B", age: 2, count: 1 })',
      ),
    );
  });

  it.each([
    ["const a = <Session>planted!", "const a = <Session>planted.EDIT!"],
    ["export const a: Session = (planted as Session);", "export const a: Session = (planted.EDIT as Session);"],
    ["await planted", "(await planted).EDIT"],
    ["let b = 1 > 0 ? planted : planted", "let b = (1 > 0 ? planted : planted).EDIT"],
    ["const c = planted.stand\nc", "const c = planted.stand.EDIT\nc"],
    ["[planted].at(0) // 松🌲", "[planted].at(0).EDIT // 松🌲"],
    ["/* 🌲 */ planted.edit({ ...{} })", "/* 🌲 */ planted.edit({ ...{} }).EDIT"],
  ])("fit into %s", async (before, after) => {
    const c = await cell(before);
    await c.type(3, "age", 5);
    expect([flat(c.source), c.rows()[2][2]]).toEqual([after.replace(".EDIT", AGE_5), 5]);
  });

  it("go before a call that writes the session, so that the file has them", async () => {
    const c = await cell('planted.save("edited.gst")');
    expect((await c.type(3, "age", 5)).source).toBe(`planted${AGE_5}.save("edited.gst")`);
    const opened = await cell('open("edited.gst", { model: toy })');
    await opened.type(2, "age", 6);
    expect(opened.rows().map((row) => row[2])).toEqual([1, 6, 5, 2]);
  });

  it("in another view leave the active view as it was", async () => {
    const c = await cell("planted.toTree()");
    await c.type(3, "volume", 5, "stand");
    await c.type(3, "siteIndex", 6, "stand");
    expect(flat(c.source)).toBe(
      'planted.toTree().stand.edit({ stand: "A", age: 1, count: 1 }, { volume: 5, siteIndex: 6 }).tree',
    );
  });
});

describe("options and formats", () => {
  it("merge, and let edits merge across them", async () => {
    const c = await cell("planted");
    await c.type(3, "volume", 5);
    await c.edit({ kind: "format", format: { widths: { age: 50 } } });
    await c.edit(
      { kind: "format", format: { widths: { stand: 90 } } },
      { kind: "options", options: { overwrite: true } },
    );
    await c.type(3, "volume", 6);
    expect(flat(c.source)).toBe(
      'planted.edit({ stand: "A", age: 1, count: 1 }, { volume: 6 }).format({\n  widths: { age: 50, stand: 90 },\n}).options({ overwrite: true })',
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
  it("is fixed before the call that failed", async () => {
    const first = "const first = planted.initialize()";
    const c = await cell(
      code(first, "const second = planted.set({ age: null }).initialize().set({}).initialize()", "first"),
    );
    expect(c.payload.failure.row).toBe(3);
    await c.type(3, "age", 1);
    await c.type(4, "age", 1);
    expect(c.error).toBeUndefined();
    expect(flat(c.source)).toMatch(/set\(\{ age: null \}\)(\.edit\(.*?, \{ age: 1 \}\)){2}\.initialize\(\)\.set/);
  });

  it("keeps its grid when deleting rows left nothing to work on", async () => {
    const c = await cell('session(toy).enter("Age\\n1\\n2").select((row) => row.age > 1).initialize()');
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
