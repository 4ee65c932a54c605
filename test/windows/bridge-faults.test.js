// What takes many starts of the bridge, and so runs only where 32-bit code needs no emulator.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { session } from "gyst-kernel";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/tools.js";
import { compileDll } from "./old/build.js";

function model(source, ...args) {
  const folder = scratch("gyst öld-");
  writeFileSync(join(folder, "m.dsc"), "[stand]\nAge, int\n");
  writeFileSync(join(folder, "m.c"), source);
  compileDll(join(folder, "m.dll"), join(folder, "m.c"), ...args);
  return join(folder, "m.dll");
}

const initialized = (library) =>
  session(library)
    .enter([{ age: 1 }])
    .initialize().selected;

test("a missing run-time library is named, and found once it is beside the model", () => {
  const runTime = join(scratch(), "DFORRT.DLL");
  writeFileSync(`${runTime}.c`, "char digit(void) { return '7'; }");
  compileDll(runTime, `${runTime}.c`);
  const library = model("char digit(void); int stand_ini(char *data) { *data = digit(); return 0; }", runTime);
  expect(() => session(library)).toThrow(/cannot be loaded\. It depends on DFORRT\.DLL, which is missing/);
  copyFileSync(runTime, join(library, "..", "DFORRT.DLL"));
  expect(initialized(library)).toEqual([{ age: 7 }]);
});

test("a DLL that fails, exits or is cut short while loading is explained", () => {
  const starting = (body) =>
    model(`#include <stdlib.h>\n__attribute__((constructor)) static void start(void) { ${body} }`);
  expect(() => session(starting("exit(4);"))).toThrow(/While loading, it exited with status 4/);
  expect(() => session(starting("volatile int *volatile nowhere = 0; *nowhere = 1;"))).toThrow(/start-up code failed/);
  const short = starting("");
  writeFileSync(short, readFileSync(short).subarray(0, 400));
  expect(() => session(short)).toThrow(/It is damaged/);
});

test("a model may keep megabytes on the stack, and endless recursion is a crash", () => {
  const large = "int stand_ini(char *data) { volatile char all[8 << 20]; all[0] = '9'; *data = all[0]; return 0; }";
  expect(initialized(model(large))).toEqual([{ age: 9 }]);
  const endless =
    "int stand_ini(char *data) { volatile char own[999] = {*data}; return *own ? stand_ini(data) + *own : 0; }";
  expect(() => initialized(model(endless))).toThrow(/stand_ini of m crashed \(a stack overflow/);
});

test("a model in an endless loop ends when its script is killed outright", async () => {
  // The model holds a connection to this test, which closes only when its process has gone.
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const source = `
    #include <winsock2.h>
    int stand_ini(void) {
      WSADATA about;
      WSAStartup(0x202, &about);
      struct sockaddr_in test = {AF_INET, htons(${server.address().port}), {.S_un.S_addr = htonl(INADDR_LOOPBACK)}, {0}};
      connect(socket(AF_INET, SOCK_STREAM, 0), (struct sockaddr *)&test, sizeof test);
      for (;;) Sleep(10);
    }`;
  const script = `import("gyst-kernel").then((gyst) => gyst.session(process.argv[1]).enter([{ age: 1 }]).initialize())`;
  const child = spawn(process.execPath, ["-e", script, model(source, "-lws2_32")], { cwd: ROOT, stdio: "inherit" });
  const [connection] = await once(server, "connection");
  const closed = new Promise((resolve) => connection.on("error", resolve).on("close", resolve).resume());
  expect(connection.destroyed).toBe(false);
  child.kill("SIGKILL");
  await closed;
  server.close();
}, 120_000);
