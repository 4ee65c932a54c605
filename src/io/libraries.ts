// Parsers are loaded on first use, so that a kernel that reads no file starts without them.
import { createRequire } from "node:module";

interface Libraries {
  papaparse: typeof import("papaparse");
  "adm-zip": typeof import("adm-zip");
  fflate: typeof import("fflate");
  htmlparser2: typeof import("htmlparser2");
}

export const library: <Name extends keyof Libraries>(name: Name) => Libraries[Name] = createRequire(import.meta.url);
