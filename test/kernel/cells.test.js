import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect, stripVTControlCharacters } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { startKernel } from "../support/kernel.js";
import { ROOT, scratch } from "../support/tools.js";

const cwd = scratch("forêt du nord ");
let kernel;
beforeAll(async () => void (kernel = await startKernel({ cwd })));

/** Runs cells in order, and gives the text of the last one's value. */
async function shown(...cells) {
  let last;
  for (const code of cells) last = await kernel.run(code);
  return last.text;
}

const traceback = async (code) => stripVTControlCharacters((await kernel.execute(code)).error.traceback.join("\n"));

describe("the language", () => {
  test.each([
    ["types", ["interface P { x: number }\nconst id = <T,>(v: T): T => v\nid<P>({ x: 1 } as P)!.x"], "1"],
    ["enums, run twice", ["enum Site { Poor, Good }", "enum Site { Good }", "Site"], "{ '0': 'Good', Good: 0 }"],
    [
      "top-level await",
      ["const late = await Promise.resolve(4)", "for await (const n of [late]) var got = n", "got"],
      "4",
    ],
    ["a promise is not awaited", ["new Promise(() => {})"], "Promise { <pending> }"],
    ["an object literal", ["{ a: 1, b: 2 }"], "{ a: 1, b: 2 }"],
    ["a block", ["{ const inner = 1; }", "typeof inner"], "'undefined'"],
    ["a value before a comment", ["1 + 1; // two"], "2"],
    ["a declaration shows nothing", ["const quiet = 5"], undefined],
    ["nor does a loop", ["for (let i = 0; i < 3; i++) i"], undefined],
    ["nor an empty cell", ["// nothing"], undefined],
    [
      "destructuring",
      ["const { p, q: [r = p + 1, , ...s], ...t } = { p: 1, q: [, 0, 3], u: 4 }", "[p, r, s, t]"],
      "[ 1, 2, [ 3 ], { u: 4 } ]",
    ],
    [
      "no semicolons",
      ["const one = 1\nlet [two] = [2]\nlet three\nclass K {}\n[one, two, three]"],
      "[ 1, 2, undefined ]",
    ],
    ["hoisting", ["const early = later()\nfunction later() { return 9 }", "early"], "9"],
    [
      "var in loops and branches",
      ["for (var k = 0; k < 2; k++); for (var [m] of [[7]]); if (!k) var no = 1; else k++", "[k, m, no]"],
      "[ 3, 7, undefined ]",
    ],
    [
      "names of functions",
      ["const arrow = () => {}; function plain() {}; class Cls {}", "[arrow.name, plain.name, Cls.name]"],
      "[ 'arrow', 'plain', 'Cls' ]",
    ],
    [
      "export is ignored",
      [
        "export const e1 = 1; export function e2() { return 2 }; export { e1 as e3 }; export default { e1 }",
        "e1 + e2()",
      ],
      "3",
    ],
    ["Windows line ends", ["const crlf = `a\r\nb`\r\ncrlf"], "'a\\nb'"],
  ])("%s", async (_, cells, text) => expect(await shown(...cells)).toBe(text));

  test("generated cells give what the same statements give as one script", async () => {
    const name = fc.constantFrom("va", "vb", "vc", "URL");
    const value = fc.oneof(
      name,
      fc.nat(9),
      fc.tuple(name, name).map(([a, b]) => `(${a} + ${b})`),
    );
    const forms = [
      (n, v) => `KIND ${n} = ${v}`,
      (n, v) => `KIND { ${n} = 5 } = { ${n}: ${v} }`,
      (n, v) => `KIND [, ${n}] = [0,\n${v}]`,
      (n, v) => `KIND{ key: ${n} }={ key: await(${v}) }`,
      (n, v) => `KIND ${n} = ((${n}) => ${n} * 2)(${v})`,
    ];
    const statement = fc.tuple(
      fc.constantFrom(...forms),
      name,
      value,
      fc.constantFrom("const", "let", "var"),
      fc.constantFrom("", ";", " // note"),
    );
    const agrees = fc.asyncProperty(fc.array(statement, { maxLength: 6 }), async (statements) => {
      const cells = [
        "KIND va = 1, vb = 2, vc = 3, URL = 4",
        ...statements.map(([form, n, v, , end]) => form(n, v) + end),
      ];
      const all = "[va, vb, vc, URL].join()";
      const expected = await runInNewContext(
        `(async () => { ${cells.join("\n").replaceAll("KIND", "var")}\nreturn ${all} })()`,
      );
      const typed = cells.map((cell, i) => cell.replace("KIND", statements[i - 1]?.[3] ?? "const"));
      expect(await shown(...typed, all)).toBe(inspect(expected));
    });
    await fc.assert(agrees, { seed: 1, numRuns: 60 });
  });
});

describe("declaring again", () => {
  test("works for every change of kind", async () => {
    const kinds = ["const v = 1", "let v = 2", "var v = 3", "function v() {}", "class v {}", 'import v from "node:os"'];
    for (const first of kinds) for (const second of kinds) await shown(first, second);
    expect(await shown("const v = 1", "let v = 2", "v += 1")).toBe("3");
    expect(await shown("let v", "v === undefined")).toBe("true");
  });

  test("reaches functions made earlier", async () => {
    const first = "const rate = 1; function scale() { return 10 }; const total = () => rate * scale()";
    expect(await shown(first, "const rate = 2; function scale() { return 100 }", "total()")).toBe("200");
  });

  test("is the only way to change a constant", async () => {
    await kernel.run("const fixed = 1");
    expect((await kernel.execute("fixed = 2")).error.evalue).toMatch(/constant variable fixed/);
    expect(await shown("fixed")).toBe("1");
  });

  test("works after a declaration failed", async () => {
    expect((await kernel.execute("const retry = nope")).error.ename).toBe("ReferenceError");
    expect((await kernel.execute("retry")).error.evalue).toBe("retry is not defined");
    expect(await shown("const retry = 1", "retry")).toBe("1");
  });
});

describe("imports", () => {
  beforeAll(() => {
    mkdirSync(join(cwd, "node_modules", "cruise"), { recursive: true });
    writeFileSync(join(cwd, "node_modules", "cruise", "index.js"), "Object.assign(exports, { factor: 10 })");
    writeFileSync(join(cwd, "prices.json"), '{ "pulp": 9 }');
    writeFileSync(
      join(cwd, "tools.ts"),
      'export { GystError } from "gyst-kernel"\nexport function fail(): never {\n  throw new Error("inside")\n}',
    );
  });

  test.each([
    [
      'import path, { basename as base } from "node:path"\nimport * as os from "os"',
      "[base('a/b'), path.extname('a.b'), typeof os.EOL]",
      "[ 'b', '.b', 'string' ]",
    ],
    [
      'import type { Row } from "gyst-kernel"; import { GystError as Ours, type Cell } from "gyst-kernel"',
      "Ours === GystError",
      "true",
    ],
    ['import { GystError as Theirs } from "./tools.ts"', "Theirs === GystError", "true"],
    ['import { factor } from "cruise"', "factor", "10"],
    ['import prices from "./prices.json" with { type: "json" }', "prices.pulp", "9"],
    ["const load = (name) => import(name)", '(await load("cruise")).default.factor', "10"],
  ])("%s", async (code, check, text) => expect(await shown(code, check)).toBe(text));

  test.each([
    ['import "./missing.js"', "Error: Cannot find module './missing.js'"],
    [
      'import { readFileSink } from "node:fs"',
      'SyntaxError: "node:fs" has no export "readFileSink". Did you mean "readFileSync"?',
    ],
  ])("%s fails plainly", async (code, message) => {
    expect(await traceback(`\n${code}`)).toBe(`${message}\n    This cell, line 2:  ${code}`);
  });

  test("an error in an imported file names it from the notebook's folder", async () => {
    expect(await traceback('import { fail } from "./tools.ts"\nfail()')).toBe(
      "Error: inside\n    tools.ts, line 3\n    This cell, line 2:  fail()",
    );
  });
});

describe("errors", () => {
  test("point at the line, through types, imports and earlier cells", async () => {
    const { reply } = await kernel.run("function check(n: number) {\n  throw new RangeError(`bad ${n}`)\n}");
    expect(
      await traceback(
        'import {\n  EOL\n} from "node:os"\ntype T = {\n  a: 1\n}\nawait 0\n;[1].map((n) =>\n  check(n))',
      ),
    ).toBe(
      [
        "RangeError: bad 1",
        `    Cell [${reply.execution_count}], line 2:  throw new RangeError(\`bad \${n}\`)`,
        "    This cell, line 9:  check(n))",
        "    This cell, line 8:  ;[1].map((n) =>",
      ].join("\n"),
    );
  });

  test.each([
    ['1\nsession().read("none.csv")', `GystError: There is no file "none.csv" in the notebook's folder`, 2],
    ["1\nfor (const row of session());", "TypeError: session is not a function or", 2],
    ['1\nthrow "text"', "Error: text", 2],
    ["1\nthrow null", "Error: null", 2],
    ["1\nconst b = )\n3", "SyntaxError: Unexpected token", 2],
    ["let twice\n\nlet twice", "SyntaxError: Identifier 'twice' has already been declared", 3],
    ["1\nnamespace N { export const a = 1 }", "SyntaxError: A cell cannot hold a namespace", 2],
    ["1\nconst deep = () => deep()\ndeep()", "RangeError: Maximum call stack", 2],
    ['const fsp = await import("node:fs/promises")\nawait fsp.readFile("none.txt")', "Error: ENOENT", 2],
    ['1\n;({ [Symbol.for("Jupyter.display")]() { throw new Error("shy") } })', "Error: shy", 2],
  ])("%j", async (code, message, line) => {
    const text = await traceback(code);
    expect(text.startsWith(message), text).toBe(true);
    expect(text).toContain(`This cell, line ${line}:`);
    for (const machine of [ROOT, cwd, "node:internal", "__cell"]) expect(text).not.toContain(machine);
  });

  test.each([
    ["thinned.grow()", "If an earlier cell makes thinned, run that cell first"],
    ["const planted = 1; Planted", "Did you mean planted?"],
    ["rotation = 25", "write: const rotation = ..."],
    ["rotation <- 25", "write: const rotation = ..."],
    ["({ maximize: mai })", 'goes in quotes: "mai"'],
    ["console.log(soon); const soon = 1", "uses soon before it has a value"],
    ["session(“loblolly”)", "straight quotes"],
    ["[].at(to = 25)", "Options go in braces: ({ to: ... })"],
    ["plot(1)", "planted.plot(...)"],
    ["print(1)", "write console.log(...)"],
    ["session().grwo()", "TypeError: session(...).grwo is not a function"],
    ["session().initialise()", "Did you mean .initialize?"],
    ["session().rows()", "Write .rows without brackets."],
    ['throw new Error("outer", { cause: new Error("inner") })', "Caused by: inner"],
    [
      'session(defineModel({ dsc: "[stand]\\nAge, int",\n stand_ini: (row) => row.a.b })).enter("1").initialize()',
      "line 2 of this cell",
    ],
    ["# a note", "A comment starts with //"],
    ["%matplotlib inline", "no % or ! commands"],
    ["f({ age = 25 })", "write a colon"],
    ['f("Age\n10")', "between backticks"],
    ["f({ to: { age: 25 }", "ends too soon"],
  ])("%j gets a hint", async (code, hint) => expect(await traceback(code)).toContain(hint));
});
