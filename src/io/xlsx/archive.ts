// A workbook is a zip archive of XML parts.
import type { Buffer } from "node:buffer";
import { posix } from "node:path";
import type { IZipEntry } from "adm-zip";
import { GystError } from "../../engine/errors.js";
import type { Input } from "../input.js";
import { library } from "../libraries.js";
import { FREE_SHEET_BYTES, MAX_HELD_BYTES, MAX_INFLATION, sizeText, tooLarge } from "../limits.js";

const AS_CSV = "Save the sheet as CSV, and read that.";

export interface XmlHandlers {
  open?(tag: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const withoutPrefix = (tag: string): string => tag.slice(tag.indexOf(":") + 1);

/** Parses a piece of the XML for each step of the iterator, so that the caller can pass on what it found. */
export function* parseXml(xml: Buffer, handlers: XmlHandlers): Iterable<void> {
  const parser = new (library("htmlparser2").Parser)(
    {
      onopentag: (tag, attributes) => handlers.open?.(withoutPrefix(tag), attributes),
      ontext: handlers.text,
      onclosetag: (tag) => handlers.close?.(withoutPrefix(tag)),
    },
    { xmlMode: true },
  );
  const decoder = new TextDecoder(xml[0] === 0xff ? "utf-16le" : "utf-8");
  for (let start = 0; start < xml.length; start += 2 ** 16) {
    yield parser.write(decoder.decode(xml.subarray(start, start + 2 ** 16), { stream: true }));
  }
  yield parser.end();
}

export function readXml(xml: Buffer | undefined, handlers: XmlHandlers): void {
  if (xml) Array.from(parseXml(xml, handlers));
}

export class Archive {
  readonly name: string;
  private readonly entries: Map<string, IZipEntry>;

  constructor(input: Input) {
    this.name = input.name;
    if (input.size > MAX_HELD_BYTES) throw tooLarge(input.name, MAX_HELD_BYTES, AS_CSV);
    const bytes = input.bytes(0, input.size);
    const entries = this.guarded(() => new (library("adm-zip"))(bytes).getEntries());
    this.entries = new Map(entries.map((entry) => [entry.entryName.replaceAll("\\", "/").toLowerCase(), entry]));
  }

  damaged(): GystError {
    return new GystError(`${this.name} is damaged or cut short. Copy it again, or open it in Excel and save it anew.`);
  }

  /** A part, if it is there. Its stated size is checked first, and inflating stops at that size. */
  part(path: string | undefined, limit: number): Buffer | undefined {
    const entry = path === undefined ? undefined : this.entries.get(path.toLowerCase());
    if (!entry) return undefined;
    const { size, compressedSize } = entry.header;
    if (size > limit || size > Math.max(FREE_SHEET_BYTES, compressedSize * MAX_INFLATION)) {
      const rule = size > limit ? sizeText(limit) : `${MAX_INFLATION} times its packed size`;
      throw new GystError(`${this.name} would inflate to ${sizeText(size)}, over the limit of ${rule}. ${AS_CSV}`);
    }
    return this.guarded(() => entry.getData());
  }

  /** What a part refers to. The archive's own references are those of the part "". */
  relations(path: string): { id: string; type: string; path: string }[] {
    const { dir, base } = posix.parse(path);
    const found: ReturnType<Archive["relations"]> = [];
    readXml(this.part(posix.join(dir, "_rels", `${base}.rels`), FREE_SHEET_BYTES), {
      open(tag, { Id, Type = "", Target = "" }) {
        if (tag === "Relationship") {
          found.push({ id: Id, type: posix.basename(Type), path: posix.resolve("/", dir, Target).slice(1) });
        }
      },
    });
    return found;
  }

  private guarded<T>(unzip: () => T): T {
    try {
      return unzip();
    } catch {
      throw this.damaged();
    }
  }
}
