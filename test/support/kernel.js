import { afterAll } from "vitest";
import { KernelClient } from "./kernel-client.js";

const started = [];
afterAll(() => Promise.all(started.splice(0).map((kernel) => kernel.stop())));

/** A real kernel, in an empty folder unless `cwd` is given. It is stopped when the test file ends, if not before. */
export function startKernel(options) {
  const kernel = new KernelClient();
  started.push(kernel);
  return kernel.start(options);
}
