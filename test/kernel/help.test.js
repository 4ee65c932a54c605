import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import * as gyst from "gyst-kernel";
import { beforeAll, describe, expect, test } from "vitest";
import { complete } from "../../dist/kernel/help/complete.js";
import { explain } from "../../dist/kernel/help/explain.js";
import { TOPICS } from "../../dist/kernel/help/topics.js";
import { thrownBy } from "../support/fixtures.js";
import { startKernel } from "../support/kernel.js";
import { scratch } from "../support/tools.js";

const cwd = scratch();
let kernel;
beforeAll(async () => {
  mkdirSync(join(cwd, "cruise"));
  writeFileSync(join(cwd, "cruise", "plots 2024.csv"), "");
  kernel = await startKernel({ cwd });
  await kernel.run(TOPICS.global.get("session").example);
  await kernel.run(`
    const toy = defineModel({ dsc: "[stand]\\nAltitude, int, , p\\nAspect, char", stand_grow: (row) => row })
    const hill = session(toy)
    let touched = 0
    const farm = { block: { planted }, get risky() { touched++; return {} }, call() { touched++ } }`);
});

/** Sends code with the cursor at the `‸`, or else at the end. */
async function ask(type, marked) {
  const [before, after = ""] = marked.split("‸");
  return (await kernel.request(type, { code: before + after, cursor_pos: [...before].length, detail_level: 0 })).reply;
}

describe("Tab", () => {
  test.each([
    ["sess", ["session"]],
    ["const g = plan", ["planted"]],
    ["planted.gr", ["grow"]],
    ['session("eucalyptus", { parameters: { a', ["a0", "a1"]],
    ['fit("loblolly", "plots.csv", { parameters: ["m', ["mortality"]],
    ['validate("eucalyptus", "plots.csv", { columns: ["v', ["volume"]],
    ['fit("loblolly", "plots.csv", {}).con', ["converged"]],
    ["bands(planted, { inputs: { siteIndex: { l", ["logSd"]],
    ["planted?.to", ["toStand", "toDistribution", "toTree"]],
    ["planted\n  .grow({ to: { age: 15 } }) // (first\n  .se", ["select", "set", "selected"]],
    ["planted.grow({ m", ["maximize", "minimize"]],
    ["planted.grow({ maximize: 'mai', m‸ })", ["minimize"]],
    ["planted.grow({ to: { a", ["age"]],
    ["planted.select(3).set({ thinTo: 250 }).grow({ every: 5, to: { bas‸ } }).rows", ["basalArea"]],
    ['planted.grow({ maximize: "ma‸" })', ["mai"]],
    ["planted.grow({ maximize: mai", ['"mai"']],
    ["planted.grow({ overwrite: ", ["true", "false"]],
    ['planted.grow({ onError: "s', ["skip"]],
    ["planted.grow({ to: { age: plan", ["planted"]],
    ["planted.set({ thinT", ["thinTo", "thinToBasalArea"]],
    ["planted.vary({ region: ['LCP', 'P", ["PUCP"]],
    ["planted.edit({ 3: { site", ["siteIndex"]],
    ["planted.toTree().set({ db", ["dbh"]],
    ["planted.tree.stand.set({ db", []],
    ["planted.toTree().grow({ to: { qm", ["qmd"]],
    ["planted.format({ font: { b", ["bold"]],
    ["planted.select((row) => row.age > 5 && row.site", ["siteIndex"]],
    ["planted.rows.filter(Boolean).map(r => r.qm", ["qmd"]],
    ["planted.selected[0].qm", ["qmd"]],
    ["planted.rows.leng", ["length"]],
    ['planted.plot(["qmd", "green', ["greenWeight"]],
    ["planted.plot({ x: 'ag", ["age"]],
    ["planted.plot().sa", ["save"]],
    ['compare({ a: planted.grow({ for: 1 }) }, { columns: ["qm', ["qmd"]],
    ["economics(planted, { prices: { sawt", ["sawtimber"]],
    ["economics(planted, {}).be", ["best"]],
    ['session("lo', ["loblolly", "lodgepole"]],
    ['session("southern").enter(`\n  plot | crown', ["crownRatio", "crownPercent"]],
    ['session("southern").enter(`\n  plot | dbh\n  p', []],
    ["session('eucalyptus').enter(`a (b`).initialize().set({ pl", ["plot"]],
    ['const unrun = session("lodgepole")\nconst later = unrun.initialize()\nlater.set({ merchV', ["merchVolume"]],
    ["const planted = planted.grow({ to: { a", ["age"]],
    ["hill.set({ ", ["altitude", "aspect"]],
    ["session(toy).grow({ to: { ", ["altitude"]],
    ["farm.block.planted.grow({ to: { a", ["age"]],
    ['planted.read("cru', ["cruise/"]],
    ['planted.read("cruise/plots 2', ["cruise/plots 2024.csv"]],
    ["Math.flo", ["floor"]],
    ["// planted.gr", []],
    ['"planted.gr', []],
    ["nothing.gr", []],
  ])("%j", async (code, matches) => expect((await ask("complete_request", code)).matches).toEqual(matches));

  test("counts code points, and gives each match a kind", async () => {
    expect(await ask("complete_request", '"🌲🌲"; planted.gr‸; "🌲"')).toEqual({
      status: "ok",
      matches: ["grow"],
      cursor_start: 14,
      cursor_end: 16,
      metadata: {
        _jupyter_types_experimental: [{ start: 14, end: 16, text: "grow", type: "function", signature: "(options)" }],
      },
    });
  });

  test("runs none of the code", async () => {
    for (const code of ["farm.risky.", "farm.call().", "farm.", "farm.risky"]) {
      await ask("complete_request", code);
      await ask("inspect_request", code);
    }
    expect(await kernel.value("touched")).toBe(0);
  });
});

describe("Shift+Tab", () => {
  test.each([
    ["sess‸ion", /^session\(model\?, options\?\)[^]*Example:\n {2}const planted/],
    ["planted.grow", /^grow\(options\)[^]*downTo +Grow until/],
    ["planted.toTree().grow(‸)", /^grow\(options\)/],
    ["planted.grow({ for: 2 })", /^grow\(options\)/],
    ["planted.grow({ for: 2, ", /^grow\(options\)/],
    ["planted.grow({ ev‸ery: 2", /^every: Keep every N-th/],
    ["planted.set({ siteIndex‸: 2", /^siteIndex: Site Index \(ft\)[^]*at least 40, at most 105/],
    ['session("lodge‸pole")', /^lodgepole\n\nPure lodgepole pine/],
    ["planted", /a session of loblolly, in the Stand view\n\nColumns: stand, siteIndex/],
    ['session("loblolly", { parameters: { mort‸ality', /^mortality: Multiplies[^]*Default 1\./],
    ["touched", /^touched: 0$/],
  ])("%j", async (code, text) => expect((await ask("inspect_request", code)).data["text/plain"]).toMatch(text));

  test("says so when it finds nothing", async () => {
    expect(await ask("inspect_request", "unheardOf")).toEqual({ status: "ok", found: false, data: {}, metadata: {} });
  });

  test.each([
    ["?grow", /^grow\(options\)/],
    ["planted.toTree?", /^toTree/],
    ["?", /^Write \? before/],
    ["?prune", /^There is no help on prune/],
  ])("%s goes to the pager", async (code, text) => {
    const { reply, outputs } = await kernel.run(code);
    expect(reply.payload).toEqual([{ source: "page", start: 0, data: { "text/plain": expect.stringMatching(text) } }]);
    expect(outputs).toEqual([]);
  });
});

test("any text and any cursor get an answer", () => {
  const pieces = [
    'session("loblolly")',
    "compare",
    ".grow",
    ".rows",
    ".select",
    "const a = ",
    "a",
    "to",
    "constructor",
  ];
  const piece = fc.constantFrom(...pieces, ..."(){}[]\"'`.,:\\/*= \n🌲", "=>");
  const answers = fc.property(fc.array(piece, { maxLength: 25, size: "max" }), fc.nat(), (parts, n) => {
    const code = parts.join("");
    const at = n % (code.length + 1);
    const { start, end } = complete(code, at);
    expect(0 <= start && start <= end && end === at).toBe(true);
    expect(["string", "undefined"]).toContain(typeof explain(code, at));
  });
  fc.assert(answers, { seed: 1, numRuns: 1000 });
});

describe("the topics", () => {
  const all = Object.entries(TOPICS).flatMap(([owner, topics]) =>
    [...topics].map(([name, topic]) => [owner, name, topic]),
  );

  test.each(all)("the example of %s %s runs", async (_, name, { example }) => {
    const cell = kernel.run(example, { allow_stdin: true });
    if (name === "prompt") {
      await kernel.waitFor(({ type }) => type === "input_request");
      kernel.send("input_reply", { value: "25" }, { channel: "stdin" });
    }
    expect((await cell).reply.status).toBe("ok");
  });

  const planted = () =>
    gyst
      .session("loblolly")
      .enter([{ siteIndex: 60, age: 10, trees: 600 }])
      .initialize()
      .grow({ for: 2 });
  const NOTEBOOK_ONLY = ["display", "clearOutput", "prompt"];
  const MEASURED = [560, 570].flatMap((trees, stand) => [
    { stand, siteIndex: 60, age: 10, trees: 600 },
    { stand, age: 15, trees },
  ]);
  const SAMPLES = {
    global: () => gyst,
    session: planted,
    result: () => gyst.compare({ a: planted() }),
    appraisal: () => gyst.economics(planted(), { prices: { volume: 1 }, rate: 0.05 }),
    validation: () => gyst.validate("loblolly", MEASURED),
    fit: () => gyst.fit("loblolly", MEASURED, { parameters: ["mortality"] }),
    bands: () => gyst.bands(planted(), { grow: { for: 1 }, inputs: { trees: { sd: 9 } }, draws: 9 }),
    chart: () => planted().plot(),
  };

  test.each(Object.keys(TOPICS))("cover every member of a %s, and nothing else", (owner) => {
    const members = owner === "global" ? [...NOTEBOOK_ONLY, ...Object.keys(gyst)] : [];
    for (let at = SAMPLES[owner](); owner !== "global" && at !== Object.prototype; at = Object.getPrototypeOf(at)) {
      members.push(...Object.getOwnPropertyNames(at).filter((name) => name !== "constructor"));
    }
    expect([...TOPICS[owner].keys()].sort()).toEqual([...new Set(members)].sort());
  });

  const withOptions = all.filter(
    ([, name, { takes }]) => takes?.at(-1)?.options && !takes.at(-1).byColumn && !NOTEBOOK_ONLY.includes(name),
  );

  test.each(withOptions)("list the options that %s %s accepts", (owner, name, { takes }) => {
    const first = { enter: [], read: "a.csv", open: "a.gst", plot: "qmd", write: "a.csv" }[name] ?? planted();
    const leading =
      takes[0].text === "model" ? ["loblolly", MEASURED].slice(0, takes.length - 1) : takes.slice(1).map(() => first);
    const receiver = name === "toStand" ? planted().toTree() : SAMPLES[owner]();
    const { message } = thrownBy(() => receiver[name](...leading, { zzzz: 1 }));
    const accepted = /It has: (.*)\./.exec(message)?.[1].split(", ") ?? [message];
    expect(Object.keys(takes.at(-1).options).sort()).toEqual(accepted.sort());
  });
});
