// A zip archive: a workbook with its XML parts, or a set of tables.
import type { Buffer } from "node:buffer";
import { posix } from "node:path";
import { crc32 } from "node:zlib";
import type { IZipEntry } from "adm-zip";
import { GystError } from "../../engine/errors.js";
import { withProgress } from "../../engine/progress.js";
import type { Input } from "../input.js";
import { library } from "../libraries.js";
import { FREE_SHEET_BYTES, MAX_FILE_BYTES, MAX_HELD_BYTES, MAX_INFLATION, sizeText, tooLarge } from "../limits.js";

const AS_CSV = "Save the sheet as CSV, and read that.";

const [STORED, DEFLATED] = [0, 8];
const PACKED_PIECE = 2 ** 16;

export interface XmlHandlers {
  open?(tag: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const withoutPrefix = (tag: string): string => tag.slice(tag.indexOf(":") + 1);

/** XML starts with a byte-order mark or with "<", and either shows the encoding. */
function encodingOf([first, second]: Buffer): string {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}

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
  const decoder = new TextDecoder(encodingOf(xml));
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
    if (input.size > MAX_HELD_BYTES)
      throw tooLarge(input.name, MAX_HELD_BYTES, "Unpack it, or save the sheet as CSV, and read that.");
    const bytes = input.bytes(0, input.size);
    const entries = this.guarded(() => new (library("adm-zip"))(bytes).getEntries());
    this.entries = new Map(entries.map((entry) => [entry.entryName.replaceAll("\\", "/").toLowerCase(), entry]));
  }

  get names(): string[] {
    return [...this.entries.values()].map(({ entryName }) => entryName.replaceAll("\\", "/"));
  }

  damaged(): GystError {
    return new GystError(`${this.name} is damaged or cut short. Copy it again, or open it in Excel and save it anew.`);
  }

  /** A part, if it is there. Its stated size is checked first, and inflating stops at that size. */
  part(path: string | undefined, limit: number): Buffer | undefined {
    const entry = path === undefined ? undefined : this.entries.get(path.toLowerCase());
    if (!entry) return undefined;
    this.checkSize(entry, limit, AS_CSV);
    return this.guarded(() => entry.getData());
  }

  /** Inflates a file piece by piece, since a state's table of trees may not fit in memory. */
  unpack(path: string, put: (bytes: Uint8Array) => void): void {
    const entry = this.entries.get(path.toLowerCase())!;
    const { size, crc, method, encrypted } = entry.header;
    const remedy = "Unpack it, and read what it holds.";
    if (encrypted || (method !== STORED && method !== DEFLATED)) {
      throw new GystError(`${this.name} has a password, or is packed in an unusual way. ${remedy}`);
    }
    this.checkSize(entry, MAX_FILE_BYTES, remedy);
    const packed = this.guarded(() => entry.getCompressedData());
    let [written, sum] = [0, 0];
    const pieces: Uint8Array[] = [];
    const inflater = new (library("fflate").Inflate)((piece) => pieces.push(piece));
    withProgress("Unpacking megabytes", Math.ceil(size / 1e6), (report) => {
      for (let start = 0; start < packed.length; start += PACKED_PIECE) {
        const bytes = packed.subarray(start, start + PACKED_PIECE);
        if (method === STORED) pieces.push(bytes);
        else this.guarded(() => inflater.push(bytes, start + PACKED_PIECE >= packed.length));
        for (const piece of pieces.splice(0)) {
          if ((written += piece.length) > size) throw this.damaged();
          if (piece.length > 0) sum = crc32(piece, sum);
          put(piece);
        }
        report(written / 1e6);
      }
    });
    if (written !== size || sum !== crc) throw this.damaged();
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

  private checkSize({ header: { size, compressedSize } }: IZipEntry, limit: number, remedy: string): void {
    if (size <= limit && size <= Math.max(FREE_SHEET_BYTES, compressedSize * MAX_INFLATION)) return;
    const rule = size > limit ? sizeText(limit) : `${MAX_INFLATION} times its packed size`;
    throw new GystError(`${this.name} would inflate to ${sizeText(size)}, over the limit of ${rule}. ${remedy}`);
  }

  private guarded<T>(unzip: () => T): T {
    try {
      return unzip();
    } catch {
      throw this.damaged();
    }
  }
}
