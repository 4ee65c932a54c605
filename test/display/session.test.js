import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { defineModel, models, session } from "gyst-kernel";
import { describe, expect, it } from "vitest";
import { textTable } from "../../dist/src/display/table.js";

const model = defineModel({
  name: "toy",
  dsc: "[stand]\nStand, char\nSite^<Index>^(ft), float, 2\nAge, int, , p\nNote, char\nCarry, int\n[tree]\nDBH, float, 1",
  columns: { stand: { carry: { state: true } } },
  stand_grow: (row) => ({ ...row, age: row.age + 1, carry: 77 }),
  stand_to_tree: () => [{ dbh: 4 }, { dbh: 5 }],
});
const ridge = session(model).enter([{ stand: "Ridge", siteIndex: 55.5, age: 9 }]);

function shown(value) {
  const bundle = value[Symbol.for("Jupyter.display")]();
  const payload = bundle["application/vnd.gyst.session.v1+json"];
  return { bundle, payload, view: payload?.views[0], html: bundle["text/html"], text: bundle["text/plain"] };
}

describe("the payload", () => {
  it("holds each view's rows, and which are computed and selected", () => {
    const { payload } = shown(ridge.grow({ for: 2 }).select(2, 3).toTree().select(4));
    expect(payload).toMatchObject({
      model: { name: "toy", entryPoints: ["stand_grow", "stand_to_tree"] },
      active: "tree",
      views: [
        { name: "stand", length: 3, computed: [[2, 3]], selected: [[2, 3]], selectedCount: 2, firstSelected: 2 },
        { name: "tree", from: 1, rows: [[4], [5], [], [4], [5]], selected: [[4, 4]] },
      ],
    });
    expect(payload.views[0].rows[0]).toEqual(["Ridge", 55.5, 9]);
    expect(JSON.parse(JSON.stringify(payload))).toEqual(payload);
  });

  it("still has every field of version 1, which saved notebooks hold", () => {
    const stored = JSON.parse(readFileSync(new URL("session.v1.json", import.meta.url), "utf8"));
    const varied = ridge
      .vary({ age: [1, 5] })
      .toTree()
      .format({ widths: { stand: 90 } });
    expect(shown(varied).payload).toMatchObject(stored);
  });

  it("labels the rows of a vary and those grown from them", () => {
    const { view, html, text } = shown(ridge.vary({ age: [1, 5] }).grow({ for: 2 }));
    expect(view.labels).toEqual([
      [2, 2, "Age 1"],
      [3, 3, "Age 5"],
      [4, 5, "Age 1"],
      [6, 7, "Age 5"],
    ]);
    expect(text.match(/Age 5/g)).toHaveLength(3);
    expect(html.match(/Age \d|″/g)).toEqual(["Age 1", "Age 5", "Age 1", "″", "Age 5", "″"]);
  });

  it("embeds 2,000 rows of a long view, some of them around a result that lies far down", () => {
    const long = ridge.grow({ for: 9999 });
    expect(shown(long.select(1)).view.rows).toHaveLength(2000);
    const { view, html, text } = shown(long.select(7000));
    expect(view).toMatchObject({ length: 10_000, firstSelected: 7000, selected: [] });
    expect(view.rows.length + view.result.rows.length).toBe(2000);
    expect(view.result.selected).toEqual([[7000, 7000]]);
    expect(view.result.rows[7000 - view.result.from][2]).toBe(7008);
    for (const fallback of [html, text]) {
      expect(fallback).toMatch(/10,000 rows, 1 selected[^]*rows left out[^]*\*7000\b[^]*rows left out[^]*10008/);
    }
    const leftOut = [...html.matchAll(/([\d,]+) rows left out/g)].map(([, n]) => Number(n.replace(",", "")));
    expect(leftOut[0] + leftOut[1] + html.match(/Ridge/g).length).toBe(10_000);
    expect(html.length).toBeLessThan(15_000);
  });
});

describe("the fallbacks", () => {
  it("give text with the .dsc decimals and header lines, and no blank or state columns", () => {
    const grown = ridge
      .grow({ for: 1 })
      .toTree()
      .stand.grow({ to: { age: 3 } });
    const expected = [
      "toy, Stand view: 2 rows, 1 selected (*)",
      "               Site",
      "            <Index>",
      "Row  Stand     (ft)  Age",
      "  1  Ridge    55.50    9",
      " *2  Ridge    55.50   10",
      "Tree view: 2 rows, 2 selected (*)",
      `Warning: ${grown.warnings[0]}`,
    ].join("\n");
    expect(shown(grown).text).toBe(expected);
    expect(inspect(grown)).toBe(expected);
  });

  it("give HTML in which users' text stays text, and which sets no colour of text or ground", () => {
    const { html } = shown(
      session(model)
        .enter([{ stand: "<img src=x>&$", siteIndex: 1, "<b>": 1 }])
        .toTree(),
    );
    expect(html).toContain("&lt;img src=x&gt;&amp;$");
    expect(html).toContain("<th>Site<br>&lt;Index&gt;<br>(ft)</th>");
    expect(html).toMatch(/<b>toy<\/b>[^]*<td>4\.0<\/td>[^]*<details><summary>Stand view[^]*<td>1\.00<\/td>/);
    expect(html).not.toMatch(/<img|color|background/);
    expect(shown(session(model).enter([{ age: 1, "<i>": 1 }])).html).toMatch(/Warning:.*&lt;i&gt;/);
  });

  it("show the columns of a session with no rows", () => {
    expect(shown(session(model)).text).toMatch(/no rows[^]*Stand +\(ft\) +Age +Note$/);
  });

  it("line up wide and accented letters, and show control characters as marks", () => {
    const rows = ["松", "e\u0301", "\x1b[2J"].map((name) => ({ cells: [name, "1"] }));
    expect(textTable({ columns: [{ lines: ["Name"], left: true }, { lines: ["N"] }], rows }).split("\n")).toEqual([
      "Name  N",
      "松    1",
      "e\u0301     1",
      "\uFFFD[2J  1",
    ]);
  });
});

it("shows the catalogue as a table", () => {
  const { html, text } = shown(models());
  for (const fallback of [html, text]) expect(fallback).toMatch(/loblolly \(default\)[^]*stand_ini, stand_grow/);
  expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThanOrEqual(100);
  expect(html.match(/<tr>/g)).toHaveLength(models().length + 1);
});
