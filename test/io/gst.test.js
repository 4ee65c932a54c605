import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { defineModel, GystError, open, session } from "gyst-kernel";
import { describe, expect, it } from "vitest";
import { stateOf } from "../../dist/src/api/session.js";
import { stopOf } from "../../dist/src/engine/session/lineage.js";
import { ROOT } from "../support/tools.js";
import { cells, file, pathTo, stands, toy, TOY } from "./support.js";

const FIXTURE = join(ROOT, "test", "fixtures", "gst", "version-1.gst");
const BYTES = readFileSync(FIXTURE);

const shown = (value) => value[Symbol.for("Jupyter.display")]();

function reopened(saved, options) {
  saved.save(pathTo("saved.gst"));
  return open(pathTo("saved.gst"), options);
}

/** The bytes with a checksum that suits them, as another program might write a wrong file. */
function signed(bytes) {
  const body = bytes.subarray(0, -32);
  return Buffer.concat([body, createHash("sha256").update(body).digest()]);
}

/** The fixture with a change to its first record, laid out as the format's page says. */
function withHeader(change) {
  const end = 16 + BYTES.readUInt32LE(12);
  const header = JSON.parse(BYTES.subarray(16, end));
  change(header);
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.from(Uint32Array.of(json.length).buffer);
  return file(signed(Buffer.concat([BYTES.subarray(0, 12), length, json, BYTES.subarray(end)])), "changed.gst");
}

// It was saved from two stands, varied, grown twice, and the last made into trees, which were grown and edited.
describe("the version 1 fixture", () => {
  it("opens with its rows, selection, history, settings and work string", () => {
    const old = open(FIXTURE, { model: toy });
    expect(cells(old)).toEqual([
      ["Río", null, 1],
      ["Río", null, 2],
      ["Río", "LP", 1.25],
      ["Río", "LP", 2.25, 30],
    ]);
    expect(old.selected.map((row) => row.dbh)).toEqual([1.25, 2.25]);
    expect(old.history().selected).toHaveLength(4);
    expect(cells({ rows: old.stand.history().selected })).toEqual([
      ["Río", 60, 20, 300],
      ["Río", 70, 20, 300],
      ["Río", 70, 21, 290, null, "call 7"],
      ["Río", 70, 22, 280, null, "call 8"],
    ]);
    expect(old.stand.grow({ for: 1 }).selected).toMatchObject([{ age: 23, note: "call 9" }]);
    expect(stateOf(old)).toMatchObject({ options: { onError: "skip" }, format: { widths: { stand: 120 } } });
    expect(old.provenance.steps).toHaveLength(7);
    expect(JSON.stringify(shown(old))).toContain("Site Index 70");
  });

  it("opens for viewing when its model is missing, and can be saved again", () => {
    const old = open(FIXTURE);
    expect([old.rowCount, old.warnings]).toEqual([4, [expect.stringMatching(/viewing only. There is no model "toy"/)]]);
    expect(() => old.grow({ for: 1 })).toThrow(/open\("version-1.gst", { model }\)/);
    expect(reopened(old, { model: toy }).stand.grow({ for: 1 }).selected[0].note).toBe("call 9");
  });
});

describe("growing after open equals growing before save", () => {
  it("on a compiled model from the catalogue", () => {
    const before = session("loblolly")
      .read(join(ROOT, "models", "loblolly", "loblolly.sample.csv"))
      .initialize({ overwrite: true })
      .vary({ thinTo: [null, 300] })
      .grow({ to: { age: 20 }, every: 3 })
      .toTree()
      .set({ step: 2 })
      .format({ rowHeight: 30 });
    const after = reopened(before);
    expect([after.warnings, after.provenance]).toEqual([[], before.provenance]);
    const later = (start) => start.grow({ for: 2 }).toStand().history();
    expect(later(after).selected).toEqual(later(before).selected);
    expect(shown(later(after))).toEqual(shown(later(before)));
    const stop = (start) => stopOf(stateOf(start), stateOf(start).selection.stand[0]);
    expect([stop(after), stateOf(after).steps[3].sparse]).toEqual([{ stop: "reached", goal: "to age 20" }, true]);
  });

  it("after any series of steps", () => {
    const steps = [
      (s) => s.stand.enter("Stand | Age | Trees\nA | 1 | 500\n\nB | 2 | 400"),
      (s) => s.tree.enter("Plot | DBH\nA | 1\nA | 2\n\nB | 3"),
      (s) => s.grow({ for: 2 }),
      (s) => s.grow({ for: 2, overwrite: true }),
      (s) => s.stand.grow({ to: { age: 2 } }),
      (s) => s.stand.vary({ trees: [100, 200] }),
      (s) => s.tree.vary({ height: [10, 20] }),
      (s) => s.stand.toTree({ overwrite: true }),
      (s) => s.tree.toStand(),
      (s) => s.stand.set({ note: "é", trees: null }),
      (s) => s.tree.edit({ 2: { dbh: 9 } }),
      (s) => s.insert(2),
      (s) => s.remove(1),
      (s) => s.select({ from: 1 }),
      (s) => s.history(),
    ];
    const attempt = (start, step) => {
      try {
        return step(start);
      } catch (error) {
        if (error instanceof GystError) return start;
        throw error;
      }
    };
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...steps), { maxLength: 9, size: "max" }), (chosen) => {
        const before = [steps[0], ...chosen].reduce(attempt, stands);
        const after = reopened(before, { model: toy });
        const later = (start) =>
          [steps[2], steps[14], steps[0]].map((step) => shown(attempt(start, step).stand.enter([])));
        expect([after.rows, after.selected, later(after)]).toEqual([before.rows, before.selected, later(before)]);
      }),
      { seed: 6, numRuns: 80 },
    );
  });

  it("over several pages", () => {
    const before = stands.enter(Array.from({ length: 70_000 }, (_, age) => ({ stand: `S${age}`, age }))).remove(5);
    expect(JSON.stringify(reopened(before, { model: toy }).selected)).toBe(JSON.stringify(before.selected));
  });
});

describe("a model that has changed", () => {
  const saved = stands.enter("Stand | Age | Trees\nA | 1 | 500");

  it("warns, and takes the rows into added and moved columns", () => {
    const model = defineModel({ ...TOY, dsc: TOY.dsc.replace("Stand, char", "Owner, char\nStand, char") });
    const after = reopened(saved, { model });
    expect(after.warnings).toEqual([
      expect.stringMatching(/toy has changed since saved.gst was saved: its .dsc differs/),
    ]);
    expect(after.grow({ for: 1 }).selected).toMatchObject([{ owner: null, stand: "A", age: 2, trees: 490 }]);
    const recoded = defineModel({ ...TOY, stand_grow: (row) => row });
    expect(reopened(saved, { model: recoded }).warnings[0]).toMatch(/its code differs/);
  });

  it("is not used if the rows no longer fit it", () => {
    const model = defineModel({ ...TOY, dsc: TOY.dsc.replace("(yr)", "(months)") });
    expect(() => reopened(saved, { model })).toThrow(/does not fit the model given.*now in months/);
    const renamed = open(withHeader((header) => (header.model.name = "loblolly")));
    expect([renamed.rowCount, renamed.warnings]).toEqual([4, [expect.stringMatching(/viewing only.*has changed/)]]);
  });
});

it("loads a library from outside the catalogue only when the caller passes it", () => {
  cpSync(join(ROOT, "models", "eucalyptus"), pathTo("elsewhere"), { recursive: true });
  const [path] = ["so", "dylib", "dll"].map((end) => pathTo(`elsewhere/eucalyptus.${end}`)).filter(existsSync);
  for (const name of [path, pathTo("elsewhere"), "../models/loblolly"]) {
    const opened = open(withHeader((header) => (header.model.name = name)));
    expect([stateOf(opened).model.code.kind, opened.warnings[0]]).toEqual([
      "missing",
      expect.stringContaining("in the catalogue"),
    ]);
  }
  expect(stateOf(reopened(session(path), { model: path })).model.code.path).toBe(path);
  expect(stateOf(reopened(session(path))).model.code.path).not.toBe(path);
});

describe("a file that cannot be opened", () => {
  const openBytes = (bytes) => open(file(bytes, "bad.gst"), { model: toy });
  const changed = (at, byte) => Buffer.from(BYTES).fill(byte, at, at + 1);

  it.each([
    ["is empty", Buffer.alloc(0), /bad.gst is empty/],
    ["is newer", changed(8, 3), /newer release, in version 3.*Update gyst-kernel/],
    ["has a changed name", changed(BYTES.lastIndexOf("LP"), 83), /checksum does not match/],
    ["is the 2001 program's", Buffer.from("\xff\xff\x01\x00\x08\x00CGystDoc", "latin1"), /GYST of 2001/],
    ["is a table", "Stand,Age\nA,1", /not a saved session.*read/],
  ])("%s", (_, bytes, message) => {
    expect(() => openBytes(bytes)).toThrow(message);
  });

  it("is cut short, at any length", () => {
    for (let length = 1; length < BYTES.length; length += 7) {
      expect(() => openBytes(BYTES.subarray(0, length))).toThrow(/cut short/);
    }
  });

  it("gives a usable session or one of our errors, even with a right checksum", () => {
    const byte = fc.oneof(fc.nat(255), fc.nat(12), fc.constantFrom(...Buffer.from('019"[]{}')));
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.noBias(fc.nat(BYTES.length - 33)), byte), { minLength: 1, maxLength: 2 }),
        (changes) => {
          const bytes = Buffer.from(BYTES);
          for (const [at, value] of changes) bytes[at] = value;
          try {
            const opened = openBytes(signed(bytes));
            expect(shown(opened.history())).toHaveProperty("text/html");
            shown(opened.stand.grow({ for: 1 }).history());
          } catch (error) {
            expect(error).toBeInstanceOf(GystError);
          }
        },
      ),
      { seed: 7, numRuns: 700 },
    );
  });

  it("gives a session or one of our errors for any value in its header", () => {
    const paths = (value, path) => [
      path,
      ...Object.entries(typeof value === "object" ? (value ?? {}) : {}).flatMap(([key, item]) =>
        paths(item, [...path, key]),
      ),
    ];
    const header = JSON.parse(BYTES.subarray(16, 16 + BYTES.readUInt32LE(12)));
    fc.assert(
      fc.property(fc.constantFrom(...paths(header, []).slice(1)), fc.jsonValue({ maxDepth: 1 }), (path, value) => {
        const set = (target) => (path.slice(0, -1).reduce((item, key) => item[key], target)[path.at(-1)] = value);
        try {
          expect(shown(open(withHeader(set)))).toHaveProperty("text/html");
        } catch (error) {
          expect(error).toBeInstanceOf(GystError);
        }
      }),
      { seed: 8, numRuns: 600 },
    );
  });
});
