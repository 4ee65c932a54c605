import { beforeAll, describe, expect, test } from "vitest";
import { startKernel } from "../support/kernel.js";

let kernel;
beforeAll(async () => void (kernel = await startKernel()));

const typesOf = ({ iopub }) => iopub.map(({ type, content }) => content.execution_state ?? type);
const counter = async () => (await kernel.execute("", { silent: true })).reply.execution_count;

describe("execute_request", () => {
  test("publishes in order, with the fields that JupyterLab checks", async () => {
    const code = 'console.log("a"); display(1); console.error("b"); clearOutput({ wait: true }); 2';
    const cell = await kernel.run(code);
    const execution_count = cell.reply.execution_count;
    expect(cell.iopub.map(({ type, content }) => [type, content])).toEqual([
      ["status", { execution_state: "busy" }],
      ["execute_input", { code, execution_count }],
      ["stream", { name: "stdout", text: "a\n" }],
      ["display_data", { data: { "text/plain": "1" }, metadata: {}, transient: {} }],
      ["stream", { name: "stderr", text: "b\n" }],
      ["clear_output", { wait: true }],
      ["execute_result", { execution_count, data: { "text/plain": "2" }, metadata: {} }],
      ["status", { execution_state: "idle" }],
    ]);
    expect(cell.reply).toEqual({ status: "ok", execution_count, payload: [], user_expressions: {} });
  });

  test("merges adjacent writes", async () => {
    const { outputs, stdout } = await kernel.run("for (let i = 0; i < 5000; i++) console.log(i)");
    expect(stdout).toBe([...Array(5000).keys()].join("\n") + "\n");
    expect(outputs.length).toBeLessThan(100);
  });

  test("runs one cell at a time", async () => {
    const first = kernel.run("const order = []; await new Promise((r) => setTimeout(r, 100)); order.push(1)");
    await Promise.all([first, kernel.run("order.push(2)")]);
    expect(await kernel.value("order")).toEqual([1, 2]);
  });

  test("a silent cell runs, but shows and counts nothing", async () => {
    const before = await counter();
    const cell = await kernel.run('const hush = 7; console.log("x"); display(1); 2', {
      silent: true,
      store_history: true,
    });
    expect(typesOf(cell)).toEqual(["busy", "idle"]);
    const failed = await kernel.execute("nope", { silent: true });
    expect([typesOf(failed), failed.reply.status]).toEqual([["busy", "idle"], "error"]);
    const unstored = await kernel.run("hush", { store_history: false });
    expect([unstored.text, unstored.reply.execution_count]).toEqual(["7", before]);
    expect((await kernel.run("1")).reply.execution_count).toBe(before + 1);
  });

  test("a failure is one error output and an error reply", async () => {
    const before = await counter();
    const cell = await kernel.execute('throw new RangeError("too far")');
    expect(typesOf(cell)).toEqual(["busy", "execute_input", "error", "idle"]);
    expect(cell.error).toMatchObject({ ename: "RangeError", evalue: "too far" });
    expect(cell.reply).toEqual({ status: "error", execution_count: before + 1, ...cell.error });
  });

  test("a failure skips the cells already queued, and nothing else", async () => {
    const failing = kernel.execute('prompt(); throw new Error("stop")', { allow_stdin: true });
    const queued = [kernel.execute("const skipped = 1"), kernel.execute("const skipped = 2")];
    const info = kernel.request("kernel_info_request");
    await kernel.waitFor(({ type, parent }) => type === "input_request" && parent.msg_id === failing.id);
    kernel.send("input_reply", { value: "" }, { channel: "stdin" });
    const { reply } = await failing;
    const next = await kernel.run("typeof skipped");
    for (const cell of await Promise.all(queued)) {
      expect([typesOf(cell), cell.reply.status, cell.reply.ename]).toEqual([
        ["busy", "idle"],
        "error",
        "ExecutionAborted",
      ]);
    }
    expect((await info).reply.status).toBe("ok");
    expect([next.text, next.reply.execution_count]).toEqual(["'undefined'", reply.execution_count + 1]);
  });

  test.each([{ stop_on_error: false }, { silent: true }])("a failure with %o skips nothing", async (options) => {
    const [, next] = await Promise.all([kernel.execute("nope", options), kernel.execute("1 + 1")]);
    expect(next.text).toBe("2");
  });

  test("user_expressions are evaluated after the code, each by itself", async () => {
    const { reply } = await kernel.run("const base = 20", { user_expressions: { bad: "nope", good: "base + 1" } });
    expect(reply.user_expressions.good).toEqual({ status: "ok", data: { "text/plain": "21" }, metadata: {} });
    expect(reply.user_expressions.bad).toMatchObject({ status: "error", ename: "ReferenceError" });
  });

  test("JupyterLab's metadata changes no output", async () => {
    const metadata = { cellId: "a", deletedCells: ["b"], trusted: true };
    expect((await kernel.run("[1, 2]", { metadata })).data).toEqual((await kernel.run("[1, 2]")).data);
  });
});

describe("input", () => {
  async function asked(code) {
    const cell = kernel.execute(code, { allow_stdin: true });
    const request = await kernel.waitFor(({ channel, parent }) => channel === "stdin" && parent.msg_id === cell.id);
    return { cell, request };
  }

  test("prompt() asks the client that ran the cell, and can be interrupted", async () => {
    const first = await asked('prompt("Secret? ", { password: true })');
    expect(first.request.content).toEqual({ prompt: "Secret? ", password: true });
    await kernel.interrupt();
    expect((await first.cell).error.ename).toBe("Interrupted");

    const { cell } = await asked('Number(prompt("Age? ")) + 1');
    kernel.send("input_reply", { value: "24" }, { channel: "stdin" });
    expect((await cell).text).toBe("25");
  });

  test("is never asked of a client that cannot answer", async () => {
    const cell = kernel.execute('prompt("Age? ")', { allow_stdin: false });
    expect((await cell).error.evalue).toMatch(/nobody to ask/);
    expect(kernel.received.filter((m) => m.channel === "stdin" && m.parent.msg_id === cell.id)).toEqual([]);
  });
});

describe("display", () => {
  test("sends JSON as objects and bytes as base64", async () => {
    const bundle = '{ "application/json": { n: NaN, big: 10n }, "image/png": new Uint8Array([1, 2, 3]) }';
    const { displays } = await kernel.run(`display(${bundle}, { raw: true })`);
    expect(displays).toEqual([{ "application/json": { n: null, big: "10" }, "image/png": "AQID" }]);
  });

  test("updates an output by its id", async () => {
    const { outputs } = await kernel.run(
      'display(1, { display_id: "n" }); display(2, { display_id: "n", update: true })',
    );
    expect(
      outputs.map(({ type, content }) => [type, content.transient.display_id, content.data["text/plain"]]),
    ).toEqual([
      ["display_data", "n", "1"],
      ["update_display_data", "n", "2"],
    ]);
  });

  test("uses a value's own display method, and waits for a slow one", async () => {
    const cell = await kernel.run(`
      const slow = { [Symbol.for("Jupyter.display")]: () => new Promise((r) => setTimeout(r, 50, { "text/html": "<b>" })) }
      display(slow)
      const alias = slow`);
    expect([cell.displays[0]["text/html"], cell.data["text/html"]]).toEqual(["<b>", "<b>"]);
    expect(cell.text).toContain("Jupyter.display");
  });

  test.each([
    ['display("<b>", { raw: true })', /by MIME type/],
    ["display(1, { update: true })", /name it both times/],
    ['const loop = {}; loop.loop = loop; display({ "application/json": loop }, { raw: true })', /circular/],
  ])("%s is an error of the cell", async (code, message) => {
    expect((await kernel.execute(code)).error.evalue).toMatch(message);
  });
});

describe("other requests", () => {
  test.each(["shell", "control"])("kernel_info on %s", async (channel) => {
    const info = await kernel.request("kernel_info_request", {}, { channel });
    expect(typesOf(info)).toEqual(["busy", "idle"]);
    expect(info.reply).toMatchObject({
      status: "ok",
      protocol_version: "5.5",
      implementation: "gyst",
      implementation_version: expect.stringMatching(/^\d+\.\d+\.\d+/),
      banner: expect.stringContaining("GYST"),
      language_info: {
        name: "typescript",
        mimetype: "text/typescript",
        file_extension: ".ts",
        codemirror_mode: "typescript",
      },
      supported_features: [],
    });
  });

  test.each([
    ["const a: number = 1", { status: "complete" }],
    ["", { status: "complete" }],
    ["{ a: 1, b: 2 }", { status: "complete" }],
    ["if (a) {\n  for (;;) {", { status: "incomplete", indent: "    " }],
    ["s.enter(`\nAge | Trees", { status: "incomplete", indent: "" }],
    ["1 +", { status: "incomplete", indent: "" }],
    ["/* note", { status: "incomplete", indent: "" }],
    ["1 +* 2", { status: "invalid" }],
    ["f())", { status: "invalid" }],
    ['"open', { status: "invalid" }],
  ])("is_complete of %j", async (code, reply) => {
    expect((await kernel.request("is_complete_request", { code })).reply).toEqual(reply);
  });

  test("history by tail, range and search", async () => {
    const fresh = await startKernel();
    for (const code of ["1 + 1", "const a = 3", "1 + 1", "1 + 2"]) await fresh.run(code);
    await fresh.run("4", { silent: true });
    const history = async (hist_access_type, fields) =>
      (await fresh.request("history_request", { hist_access_type, ...fields })).reply.history;
    const lines = async (...request) => (await history(...request)).map(([, line]) => line);
    expect(await history("tail", { n: 1 })).toEqual([[1, 4, "1 + 2"]]);
    expect(await history("tail", { n: 1, output: true })).toEqual([[1, 4, ["1 + 2", "3"]]]);
    expect(await lines("tail", { n: 0 })).toEqual([]);
    expect(await lines("range", { session: 0, start: 2, stop: 4 })).toEqual([2, 3]);
    expect(await lines("range", { session: -1, start: 1 })).toEqual([]);
    expect(await lines("search", { pattern: "1 + ?" })).toEqual([1, 3, 4]);
    expect(await lines("search", { pattern: "1*", unique: true })).toEqual([3, 4]);
    await fresh.stop();
  });
});

describe("comms", () => {
  const target_name = "gyst.grid.v1";
  const open = async (filter) => (await kernel.request("comm_info_request", filter)).reply.comms;

  test("are listed while open", async () => {
    expect(await open({})).toEqual({});
    expect(typesOf(await kernel.request("comm_open", { comm_id: "c", target_name, data: {} }))).toEqual([
      "busy",
      "idle",
    ]);
    expect(await open({ target_name })).toEqual({ c: { target_name } });
    expect(await open({ target_name: "jupyter.widget" })).toEqual({});
    await kernel.request("comm_close", { comm_id: "c", data: {} });
    expect(await open({})).toEqual({});
    expect(typesOf(await kernel.request("comm_msg", { comm_id: "c", data: {} }))).toEqual(["busy", "idle"]);
  });

  test("an unknown target is closed at once", async () => {
    const { iopub } = await kernel.request("comm_open", { comm_id: "w", target_name: "jupyter.widget", data: {} });
    expect([iopub[1].type, iopub[1].content]).toEqual(["comm_close", { comm_id: "w", data: {} }]);
  });

  test("an answer has its request's id, and a bad request gets a sentence", async () => {
    await kernel.request("comm_open", { comm_id: "d", target_name, data: {} });
    const ask = async (data) =>
      (await kernel.request("comm_msg", { comm_id: "d", data }, { buffers: ["x"] })).iopub[1].content;
    expect(await ask({ id: 7, request: { type: "status", key: "none" } })).toEqual({
      comm_id: "d",
      data: { id: 7, reply: { live: false } },
    });
    expect((await ask({ id: 8 })).data).toEqual({ id: 8, error: expect.any(String) });
  });
});
