import fc from "fast-check";
import { GystError } from "gyst-kernel";
import { describe, expect, test } from "vitest";
import { Decoder } from "../../dist/src/engine/host/codec/decode.js";
import { Encoder } from "../../dist/src/engine/host/codec/encode.js";
import { OutputFault } from "../../dist/src/engine/host/codec/layout.js";
import { formatDecimal, roundDecimal } from "../../dist/src/shared/decimal.js";
import { parseDsc } from "../../dist/src/engine/model/dsc.js";
import { parseErr } from "../../dist/src/engine/model/err.js";
import { keyOf } from "../../dist/src/shared/names.js";
import { LOOK_AHEAD } from "../../dist/src/engine/host/codec/recent-texts.js";
import { outputLines } from "../../dist/src/engine/host/codec/scaled-lines.js";
import { decodeWindowsText } from "../../dist/src/engine/windows-text.js";

const check = (...args) => fc.assert(fc.property(...args), { seed: 2001, numRuns: 3000 });

/** Bytes made of these pieces, with some noise. */
const madeOf = (...pieces) =>
  fc
    .array(fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 12 }, fc.uint8Array({ maxLength: 2 })), {
      size: "+1",
    })
    .map((parts) => Buffer.concat(parts.slice(0, 24).map((part) => Buffer.from(part))));

describe(".dsc", () => {
  test.each([
    ["Site Index", "siteIndex"],
    ["Nitrogen (lbs/ac)", "nitrogen"],
    ["MAI", "mai"],
    ["Chip-n-Saw [t]", "chipNSaw"],
    ["Top HT", "topHt"],
    ["yrs_frm_fert", "yrsFrmFert"],
    ["(ft)", "ft"],
  ])("%s has the key %s", (label, key) => expect(keyOf(label)).toBe(key));

  test("clashes get a number, and the first section is the first view", () => {
    const views = parseDsc(
      "[tree]\nVolume^(cu ft), float, 1\nVolume^(bd ft), int\n[stand]\nVolume, float, 2, p",
      "m.dsc",
    );
    expect(Object.keys(views)).toEqual(["tree", "stand"]);
    expect([...views.tree, ...views.stand].map(({ key }) => key)).toEqual(["volume", "volume2", "volume"]);
  });

  test.each([
    ["Age, int", /line 1: "Age, int" comes before any section/],
    ["[plot]", /line 1: "\[plot\]" is not a section/],
    ["[stand]\n\nAge, integer", /line 3: "Age" has the type "integer"\. Use char, int or float/],
    ["[stand]\nBA, float", /line 2: "BA" has no number of decimals/],
    ["[stand]\nBA, float, 99", /line 2: "BA" has "99" for its decimals/],
    ["[stand]\nBA, float, 1, q", /line 2: "BA" has "q" as its fourth field/],
    ["[stand]\na^b^c^d^e^f^g^h, int", /line 2: .* has 8 lines\. Use at most 7/],
    ["[stand]\nA, int\n[STAND]", /line 3: this is a second \[stand\] section/],
    ["[stand]", /m\.dsc describes no columns/],
  ])("%j is refused with file and line", (text, message) => expect(() => parseDsc(text, "m.dsc")).toThrow(message));

  test("any bytes give columns with distinct keys, or one of our errors", () => {
    const pieces = [
      "[stand]\n",
      "[TREE]\r\n",
      "A, int\n",
      "b^c, float, 2, p\n",
      "a",
      ",",
      "char",
      "^",
      "(",
      "\n",
      "\x1a",
    ];
    let parsed = 0;
    check(madeOf(...pieces), (bytes) => {
      let views;
      try {
        views = parseDsc(`[distribution]\n${decodeWindowsText(bytes)}`, "m.dsc");
      } catch (error) {
        return void expect(error).toBeInstanceOf(GystError);
      }
      parsed++;
      for (const columns of Object.values(views))
        expect(new Set(columns.map(({ key }) => key)).size).toBe(columns.length);
    });
    expect(parsed).toBeGreaterThan(30);
  });
});

describe(".err", () => {
  test("a line without a code is refused with file and line", () => {
    expect(() => parseErr("1 Too old\n\nToo young", "m.err")).toThrow(/m\.err, line 3: "Too young" does not start/);
  });

  test("any bytes give messages, or one of our errors", () => {
    check(madeOf("1 ", "-22\t", "text", "\r\n", "\n", " ", "\x1a"), (bytes) => {
      let messages;
      try {
        messages = parseErr(decodeWindowsText(bytes), "m.err");
      } catch (error) {
        return void expect(error).toBeInstanceOf(GystError);
      }
      for (const [code, text] of messages) expect(Number.isInteger(code) && text !== "").toBe(true);
    });
  });
});

describe("the codec", () => {
  const layoutOf = (...decimals) =>
    decimals.map((d) => ({ label: "c", type: d < 0 ? "char" : "float", decimals: Math.max(d, 0) }));

  function roundTrip(layout, bytes) {
    const lines = outputLines(layout);
    const decoder = new Decoder(layout, lines);
    const end = decoder.decode(Buffer.concat([bytes, Buffer.alloc(1 + LOOK_AHEAD)]));
    const data = Buffer.alloc(100_000);
    const length = new Encoder(layout).encode(lines, 0, lines.length, data, data.length);
    return { lines, canonical: decoder.canonical, read: bytes.subarray(0, end), written: data.subarray(0, length) };
  }

  // Intl rounds decimal text exactly, half away from zero, and shares nothing with our code.
  const formats = Array.from({ length: 16 }, (_, d) => {
    const digits = { minimumFractionDigits: d, maximumFractionDigits: d };
    return new Intl.NumberFormat("en-US", { ...digits, useGrouping: false, signDisplay: "negative" });
  });

  test("rounds any decimal text as Intl does", () => {
    const text = fc.stringMatching(/^-?\d{1,8}(\.[0459]{0,9})?([eE]-\d)?$/);
    check(text, fc.nat(6), (number, decimals) => {
      const { lines, written } = roundTrip(layoutOf(decimals), Buffer.from(number));
      expect(written.toString()).toBe(`${formats[decimals].format(number)}\r\n`);
      expect(lines.get(0, 0)).toBe(Number(formats[decimals].format(number)));
    });
  });

  test("rounds any number as Intl rounds its shortest text", () => {
    const numbers = fc.oneof(
      fc.double({ min: -1e25, max: 1e25, noNaN: true }),
      fc.integer().map((n) => Number(`${n}5e-4`)),
    );
    check(numbers, fc.nat(15), (number, decimals) => {
      const text = formats[decimals].format(String(number));
      expect(formatDecimal(number, decimals)).toBe(text);
      expect(roundDecimal(number, decimals)).toBe(Number(text));
      expect(Number(roundTrip(layoutOf(decimals), Buffer.from(text)).written.toString())).toBe(Number(text));
    });
  });

  test("reads lines that are printed exactly, whatever their widths, signs and repeated texts", () => {
    const number = (decimals) =>
      fc
        .tuple(fc.constantFrom("", "-"), fc.stringMatching(new RegExp(`^(0|[1-9]\\d{0,${14 - decimals}})$`)))
        .chain(([sign, whole]) =>
          fc
            .stringMatching(new RegExp(`^\\d{${decimals}}$`))
            .map((rest) => (rest ? `${whole}.${rest}` : whole))
            .map((text) => (Number(text) ? sign + text : text)),
        );
    const names = [
      "a",
      "ab",
      "Plot 12",
      "Plot 123",
      "Fifteen letters",
      "Fifteen letters!",
      "Fifteen letters, and more",
    ];
    const lineOf = (decimals) =>
      fc.tuple(
        ...decimals.map((d, i) => {
          const cell = d < 0 ? fc.constantFrom(...names) : number(d);
          return i === 0 ? cell : fc.option(cell, { nil: "" });
        }),
      );
    const tables = fc
      .array(fc.integer({ min: -3, max: 11 }), { minLength: 1, maxLength: 40, size: "max" })
      .chain((decimals) => fc.tuple(fc.constant(decimals), fc.array(lineOf(decimals), { maxLength: 5 })));
    fc.assert(
      fc.property(tables, ([decimals, table]) => {
        const text = table.map((cells) => `${cells.join("\t").trimEnd()}\r\n`).join("");
        const { lines, canonical, written } = roundTrip(layoutOf(...decimals), Buffer.from(text));
        expect([canonical, written.toString()]).toEqual([true, text]);
        const numbers = (cellOf) => table.map((_, line) => decimals.map((d, i) => d >= 0 && cellOf(line, i)));
        expect(numbers((line, i) => lines.get(line, i))).toEqual(numbers((line, i) => parseFloat(table[line][i])));
      }),
      { seed: 16, numRuns: 60 },
    );
  });

  test("a number with any one byte changed is passed on unchanged only if it is still exact", () => {
    for (let decimals = 0; decimals <= 9; decimals++) {
      const sound = `12345.${"678901234".slice(0, decimals)}`.replace(/\.$/, "");
      const exact = new RegExp(`^-?[1-9]\\d*${decimals > 0 ? `\\.\\d{${decimals}}` : ""}$`);
      for (let at = 0; at < sound.length; at++) {
        for (const byte of [32, 45, 46, 47, 48, 57, 58, 0xb0, 0xba, 0xff]) {
          const bytes = Buffer.from(`${sound}\r\n`).fill(byte, at, at + 1);
          let canonical = false;
          try {
            ({ canonical } = roundTrip(layoutOf(decimals), bytes));
          } catch (error) {
            expect(error).toBeInstanceOf(OutputFault);
          }
          const text = bytes.toString("latin1").slice(0, -2);
          expect(canonical, text).toBe(exact.test(text));
        }
      }
    }
  });

  test("any output gives rows or a fault, and is passed on unchanged only if encoding would not change it", () => {
    const pieces = ["\t", "\t", "\r\n", "\r\n", "\n", "1.5", "0", "7", "-", ".", " ", "é", "E2", "a\t1.0\t2\r\n"];
    const layout = layoutOf(-1, 1, 0);
    const seen = { true: 0, false: 0 };
    check(madeOf(...pieces), (bytes) => {
      let first;
      try {
        first = roundTrip(layout, bytes);
      } catch (error) {
        return void expect(error).toBeInstanceOf(OutputFault);
      }
      seen[first.canonical]++;
      if (first.canonical) expect(first.written).toEqual(first.read);
      expect(roundTrip(layout, first.written).written).toEqual(first.written);
    });
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(30);
  });
});
