import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { Dealer, Request, Subscriber } from "zeromq";
import { Wire } from "../../dist/kernel/protocol/wire.js";
import { KERNEL_ARGV } from "../support/kernel-client.js";
import { startKernel } from "../support/kernel.js";
import { scratch } from "../support/tools.js";

let kernel;
beforeAll(async () => void (kernel = await startKernel()));

/** Sends the frames, and gives whatever the kernel sent about them before it served the next request. */
async function answersTo({ id, frames }) {
  await kernel.sockets.shell.send(frames);
  await kernel.request("kernel_info_request");
  return kernel.received.filter(({ parent }) => parent.msg_id === id);
}

const signed = (...parts) => ["<IDS|MSG>", kernel.sign(parts), ...parts];

describe("connections", () => {
  test.skipIf(process.platform === "win32")("ipc works like tcp", async () => {
    const other = await startKernel({ connection: { transport: "ipc", ip: join(scratch(), "kernel") } });
    expect((await other.run("6 * 7")).text).toBe("42");
  });

  test.each([{ signature_scheme: "hmac-sha512" }, { key: "" }])("signs as %o says", async (connection) => {
    const other = await startKernel({ connection });
    expect((await other.run("6 * 7")).text).toBe("42");
    await other.stop();
  });

  test("a reply goes to the client that asked, through all its routing frames", async () => {
    const second = new Dealer({ linger: 0 });
    second.connect(kernel.address("shell"));
    const { id, frames } = kernel.compose("kernel_info_request");
    await second.send(["proxy", ...frames]);
    const [route, delimiter, , , parent] = (await second.receive()).map(String);
    second.close();
    expect([route, delimiter, JSON.parse(parent).msg_id]).toEqual(["proxy", "<IDS|MSG>", id]);
    await kernel.request("kernel_info_request");
    expect(kernel.received.filter((m) => m.parent.msg_id === id && m.channel === "shell")).toEqual([]);
  });

  test("the heartbeat and control answer while a cell spins", async () => {
    const cell = kernel.execute('console.log("spinning"); for (;;);');
    await kernel.waitFor(({ content }) => content.text === "spinning\n");
    const heart = new Request({ linger: 0 });
    heart.connect(kernel.address("hb"));
    await heart.send("beat");
    expect(String(await heart.receive())).toBe("beat");
    heart.close();
    expect((await kernel.request("kernel_info_request", {}, { channel: "control" })).reply.status).toBe("ok");
    await kernel.interrupt();
    await cell;
  });

  test.each([
    ["is missing", undefined, /Cannot start from the connection file .*ENOENT/],
    ["names an unknown hash", () => ({ ...kernel.connection, signature_scheme: "hmac-nope" }), /digest/i],
    ["names ports in use", () => kernel.connection, /Address (already )?in use/],
  ])("a connection file that %s ends the launch with a message", (_, connection, message) => {
    const file = join(scratch(), "connection.json");
    if (connection) writeFileSync(file, JSON.stringify(connection()));
    const { status, stderr } = spawnSync(KERNEL_ARGV[0], [...KERNEL_ARGV.slice(1), file], { encoding: "utf8" });
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
  });
});

describe("signatures", () => {
  test("cover the frames as they were sent, and not the buffers", async () => {
    const header = '{ "msg_id" : "spaced",  "msg_type": "kernel_info_request", "extra": 1.0 }';
    const answers = await answersTo({ id: "spaced", frames: [...signed(header, "{ }", "{}", "{\n}"), "a buffer"] });
    expect(answers.map(({ type }) => type)).toContain("kernel_info_reply");
  });

  test.each(["0".repeat(64), "abc", "", "é".repeat(32)])("a message signed %j is dropped", async (signature) => {
    const message = kernel.compose("execute_request", { code: "globalThis.forged = true" });
    message.frames[1] = signature;
    expect(await answersTo(message)).toEqual([]);
    expect((await kernel.run("typeof forged")).text).toBe("'undefined'");
    await expect.poll(() => kernel.log).toContain("the signature is wrong");
  });

  test("a message sent twice runs once", async () => {
    await kernel.run("let runs = 0");
    const message = kernel.compose("execute_request", { code: "runs++" });
    await answersTo(message);
    await answersTo(message);
    expect(await kernel.value("runs")).toBe(1);
  });
});

describe("odd messages", () => {
  test("malformed ones are dropped on every channel", async () => {
    const header = '{"msg_id":"odd","msg_type":"execute_request"}';
    const malformed = [
      ["junk"],
      ["<IDS|MSG>"],
      signed(header, "{}", "{}"),
      signed("not json", "{}", "{}", "{}"),
      signed("null", "{}", "{}", "{}"),
      signed('{"msg_id":"odd"}', "{}", "{}", "{}"),
      signed(header, "{}", "{}", "[]"),
    ];
    for (const frames of malformed) {
      await kernel.sockets.control.send(frames);
      await kernel.sockets.stdin.send(frames);
      expect(await answersTo({ id: "odd", frames })).toEqual([]);
    }
    expect((await kernel.request("kernel_info_request", {}, { channel: "control" })).reply.status).toBe("ok");
  });

  test.each(["teleport_request", "constructor"])("the unknown type %s gets busy and idle only", async (type) => {
    const answers = await answersTo(kernel.compose(type));
    expect(answers.map(({ content }) => content.execution_state)).toEqual(["busy", "idle"]);
  });

  test("a request with fields missing, unknown or of the wrong type still gets its reply", async () => {
    const fields = ["code", "cursor_pos", "silent", "user_expressions", "hist_access_type", "pattern", "n", "novel"];
    const content = fc.dictionary(fc.constantFrom(...fields), fc.jsonValue({ maxDepth: 1 }));
    const types = fc.constantFrom("execute", "complete", "inspect", "is_complete", "history", "comm_info");
    const answered = fc.asyncProperty(types, content, async (type, content) => {
      expect((await kernel.request(`${type}_request`, content)).reply).toHaveProperty("status");
    });
    await fc.assert(answered, { seed: 1, numRuns: 100 });
  });

  test("any text survives encoding and decoding", () => {
    const wire = new Wire("key", "hmac-sha256");
    const survives = fc.property(fc.string({ unit: "binary" }), (text) => {
      expect(wire.decode(wire.encode(["route"], "stream", { text })).content).toEqual({ text });
    });
    fc.assert(survives, { seed: 1 });
  });
});

describe("iopub", () => {
  test("begins with a welcome, and says starting once", async () => {
    const other = await startKernel();
    await other.run("1");
    const [welcome, starting] = other.received.filter(({ channel }) => channel === "iopub");
    expect([welcome.type, welcome.content, welcome.parent]).toEqual(["iopub_welcome", { subscription: "" }, {}]);
    expect([starting.content, starting.parent]).toEqual([{ execution_state: "starting" }, {}]);
    expect(other.received.filter(({ content }) => content.execution_state === "starting")).toHaveLength(1);
    expect(welcome.header.session).not.toBe(kernel.received[0].header.session);
    await other.stop();
  });

  test.each(["", "status"])("welcomes a later subscriber to %j", async (topic) => {
    const subscriber = new Subscriber({ linger: 0 });
    subscriber.subscribe(topic);
    subscriber.connect(kernel.address("iopub"));
    const frames = (await subscriber.receive()).map(String);
    subscriber.close();
    expect(JSON.parse(frames[3]).msg_type).toBe("iopub_welcome");
    expect(JSON.parse(frames[6])).toEqual({ subscription: topic });
  });

  test("loses nothing of a burst, and keeps its order", async () => {
    const { displays } = await kernel.run("for (let i = 0; i < 5000; i++) display(i)");
    expect(displays.map((data) => Number(data["text/plain"]))).toEqual([...Array(5000).keys()]);
  });

  test("every header is complete, with an id of its own", () => {
    const headers = kernel.received.map(({ header }) => header);
    expect(new Set(headers.map(({ msg_id }) => msg_id)).size).toBe(headers.length);
    expect(new Set(headers.map(({ session }) => session)).size).toBe(1);
    for (const { date, username, version } of headers) {
      expect([new Date(date).toISOString(), typeof username, version]).toEqual([date, "string", "5.5"]);
    }
  });
});
