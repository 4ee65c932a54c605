// An old GYST folder through the bridge. Under qemu each start of the bridge is slow, so there are only two.
import { join } from "node:path";
import { ModelError, models, session } from "gyst-kernel";
import { expect, test } from "vitest";
import { printedBy, thrownBy } from "../support/fixtures.js";

process.env.GYST_MODELS = join(process.env.GYST_OLD_DLLS, "GYST 2001");

const stands = (name, age) => session("demo").enter([{ name, age }]);

test("an old folder works as it is, in every calling convention", () => {
  expect(models().find(({ name }) => name === "DEMO").entryPoints).toHaveLength(9);

  // Each call adds the 5 years of STEP.DAT. Note counts the calls that were given the work string, and is else 0.
  let last = stands("Forêt", 0);
  const after = (action) => {
    last = action(last);
    const [{ name, age, note }] = last.selected;
    return `${name} ${age} ${note}`;
  };
  expect(
    after((s) => s.initialize()),
    "Visual Fortran, _NAME@16",
  ).toBe("Forêt 5 1");
  expect(
    after((s) => s.grow({ for: 1 })),
    "stdcall, NAME",
  ).toBe("Forêt 10 2");
  const stand = last;
  expect(
    after((s) => s.toDistribution()),
    "stdcall with one argument, _name@4",
  ).toBe("Forêt 15 0");
  expect(
    after((s) => s.initialize()),
    "stdcall, _name@8",
  ).toBe("Forêt 20 3");
  expect(
    after((s) => s.grow({ for: 1 })),
    "Visual Fortran, NAME",
  ).toBe("Forêt 25 4");
  expect(
    after((s) => s.toStand()),
    "stdcall with one argument, NAME",
  ).toBe("Forêt 30 0");
  expect(
    after(() => stand.toTree()),
    "cdecl, name",
  ).toBe("Forêt 15 3");
  expect(
    after((s) => s.initialize()),
    "cdecl with one argument, _name",
  ).toBe("Forêt 20 0");
  expect(
    after((s) => s.grow({ for: 1 })),
    "lengths last, name_",
  ).toBe("Forêt 25 4");

  const refusal = thrownBy(() => stands("Old", 40).grow({ for: 1 }));
  expect(refusal).toMatchObject({ code: 1, text: "Too old: keep the age to 35", row: 1 });
  // It also reads the keyboard, and must find the end of the input there.
  const printed = printedBy(() => stands("print", 0).grow({ for: 1 }));
  // Started by Windows Node under Wine, the bridge has both streams on one pipe.
  expect(printed.stdout + printed.stderr).toBe("to stdout, key -1\nto stderr\n");
});

test("a crash costs one action", () => {
  const both = stands("Sound", 0).enter([{ name: "crash", age: 0 }]);
  const error = thrownBy(() => both.select(1, 2).grow({ for: 1 }));
  expect(error).toBeInstanceOf(ModelError);
  expect(error.message).toMatch(/^At row 2, stand_grow of DEMO crashed \(/);
  expect(both.select(1).grow({ for: 2 }).selected).toEqual([{ name: "Sound", age: 10, note: 2 }]);
});
