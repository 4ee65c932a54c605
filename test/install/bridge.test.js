// The parts of the 32-bit bridge that need no Wine. The rest is in test/windows.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ReplyReader } from "../../dist/src/engine/host/bridge/wire.js";
import { GYST, scratch } from "../support/tools.js";
import { newcomer, run } from "./support.js";

const MARK = [0, 0xff, ...Buffer.from("GYST"), 0xfe, 0];
const RETURNED = 3;

test("replies and prints are told apart however the stream is cut", () => {
  // Prints may hold the start of a mark, and a reply's bytes a whole one.
  const nearMisses = fc.array(fc.nat(6).map((n) => [...MARK.slice(0, n), 0x21])).map((parts) => parts.flat());
  const exchange = fc.record({ print: nearMisses, value: fc.integer(), bytes: fc.constantFrom([], [1, 2, 3], MARK) });
  const property = fc.property(fc.array(exchange), fc.array(fc.integer({ min: 1, max: 40 })), (sent, cuts) => {
    const header = ({ value, bytes }) => new Uint8Array(Int32Array.of(RETURNED, value, bytes.length).buffer);
    const stream = sent.flatMap((one) => [...one.print, ...MARK, ...header(one), ...one.bytes]);
    const [print, received] = [[], []];
    const reader = new ReplyReader(
      (bytes) => print.push(...bytes),
      ({ value, bytes }) => received.push({ print: print.splice(0), value, bytes: [...bytes] }),
    );
    for (const length of [...cuts, Infinity]) reader.push(Uint8Array.from(stream.splice(0, length)));
    expect(received).toEqual(sent);
  });
  fc.assert(property, { seed: 2001, numRuns: 300 });
});

describe.skipIf(process.platform === "win32")("a 32-bit DLL", () => {
  async function whyUnavailable(extra) {
    const folder = scratch();
    const header = Buffer.alloc(128);
    header.write("MZ");
    header.writeUInt32LE(64, 60);
    header.write("PE\0\0\x4c\x01", 64, "latin1");
    writeFileSync(join(folder, "DEMO.DLL"), header);
    writeFileSync(join(folder, "DEMO.DSC"), "[stand]\r\nAge, int\r\n");
    const env = { ...newcomer().env, GYST_MODELS: folder, ...extra };
    return JSON.parse((await run([process.execPath, GYST, "models", "--json"], { env, cwd: folder })).stdout)[0]
      .unavailable;
  }

  test("without Wine says what to install", async () => {
    expect(await whyUnavailable()).toMatch(/DEMO\.DLL cannot be loaded\. It is a 32-bit.*Install Wine.*GYST_WINE/);
  });

  test("with a GYST_WINE that is missing, or fails, says so and passes on its words", async () => {
    await (await import("../../scripts/steps/bridge.mjs")).buildBridge();
    expect(await whyUnavailable({ GYST_WINE: "no-such-wine" })).toMatch(/no-such-wine, which GYST_WINE names.*ENOENT/);
    const failing = `"${process.execPath}" -e "console.error('no 32-bit part'); process.exit(1)"`;
    expect(await whyUnavailable({ GYST_WINE: failing })).toMatch(/It said: no 32-bit part\s+Install Wine/);
  });
});
