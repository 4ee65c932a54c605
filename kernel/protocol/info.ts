import { readFileSync } from "node:fs";
import { type Json, PROTOCOL_VERSION } from "./wire.js";

const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8")) as Json;

export const KERNEL_INFO: Json = {
  protocol_version: PROTOCOL_VERSION,
  implementation: "gyst",
  implementation_version: version,
  banner: `GYST ${String(version)}: forest growth and yield models. Start with models(), or ask for help with ?session`,
  // Notebooks store this, so it holds nothing that varies between machines.
  language_info: {
    name: "typescript",
    version: "5",
    mimetype: "text/typescript",
    file_extension: ".ts",
    codemirror_mode: "typescript",
    pygments_lexer: "typescript",
    nbconvert_exporter: "script",
  },
  help_links: [],
  supported_features: [],
  debugger: false,
};
