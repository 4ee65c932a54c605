// From a path to the table that is to be read. A file is known by its content, since a name like `.xls` often misleads.
import { readdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { GystError } from "../../engine/errors.js";
import type { Column } from "../../shared/types.js";
import { isSessionFile } from "../gst/records.js";
import { withFiles, type Input, type OpenFiles, type STANDARD_INPUT } from "../input.js";
import type { Settings } from "../table/options.js";
import { textSource } from "../text/source.js";
import { Archive } from "../xlsx/archive.js";
import { workbookSheets } from "../xlsx/source.js";
import { databaseTables, isDatabase, requireSettled } from "./sqlite.js";
import { inventoryIn, tableIn, type Found, type Tables } from "./tables.js";

const RESAVE = "Open it in a spreadsheet, and save it as xlsx or CSV.";

/** Files that people may take for a table, by how they start. */
const OTHER_KINDS: [start: RegExp, what: string][] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, `an old Excel workbook (.xls), or one with a password. ${RESAVE}`],
  [/^PK.{28}mimetypeapplication\/vnd\.oasis/s, `an OpenDocument file. ${RESAVE}`],
  [/^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table)/i, `a web page or XML. ${RESAVE}`],
  [/^(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"/, "JSON. Pass its rows to enter, or save them as CSV."],
  [/^.\x8b\p{Cc}/su, "compressed. Unpack it first."],
  [
    /^.{4}Standard (?:Jet|ACE)/s,
    "an Access database. Export its tables to one workbook, or as CSV files in one folder.",
  ],
  [/^%PDF/, "a PDF. Copy its table into a spreadsheet, and save that as xlsx or CSV."],
];

/** Names that start with a point or lie in __MACOSX are what a system adds to a folder. */
const isShown = (name: string): boolean => !/(?:^|\/)(?:\.|__MACOSX\/)/.test(name);
const isText = (name: string): boolean => isShown(name) && /\.(?:csv|tsv|txt)$/i.test(name);

interface Request {
  readonly columns: readonly Column[];
  readonly settings: Settings;
  /** The model has a view for trees, so that an inventory's tables can be joined for it. */
  readonly takesTrees: boolean;
  /** Without these, a zip archive can only be a workbook. */
  readonly files?: OpenFiles;
}

function textTables(
  name: string,
  names: readonly string[],
  open: (name: string) => Input,
  { columns, settings }: Request,
): Tables {
  // Notes often come beside the tables as .txt.
  const tables = names.filter((other) => !/\.txt$/i.test(other));
  return {
    name,
    names: tables.length > 0 ? tables : names,
    open: (table) => textSource(open(table), columns, settings),
  };
}

function inArchive(archive: Archive, files: OpenFiles, request: Request): Found {
  const { settings, takesTrees } = request;
  const unpack = (name: string): Input =>
    files.temporary(`${archive.name}, ${basename(name)}`, (put) => archive.unpack(name, put));
  const databases = archive.names.filter((name) => isShown(name) && /\.(?:db|sqlite3?)$/i.test(name));
  if (databases.length === 1) return tableIn(databaseTables(unpack(databases[0])), settings, takesTrees);
  const texts = archive.names.filter(isText);
  if (texts.length === 0) {
    throw new GystError(
      `${archive.name} is a zip archive, but not an xlsx workbook, and it holds no CSV file or database.`,
    );
  }
  return tableIn(textTables(archive.name, texts, unpack, request), settings, takesTrees);
}

/** `path` is where the file lies, unless it came through a pipe. */
export function inFile(input: Input, path: string | undefined, request: Request): Found {
  const { columns, settings, takesTrees, files } = request;
  const start = input.bytes(0, 200).toString("latin1");
  const other = OTHER_KINDS.find(([pattern]) => pattern.test(start));
  if (other) throw new GystError(`${input.name} is ${other[1]}`);
  if (isSessionFile(input)) throw new GystError(`${input.name} is a saved session, not a table. Use open for it.`);
  if (isDatabase(input)) {
    if (path !== undefined) requireSettled(path, input.name);
    return tableIn(databaseTables(input), settings, takesTrees);
  }
  if (start.startsWith("PK\x03\x04")) {
    const archive = new Archive(input);
    if (files && !archive.names.some((name) => /^(?:_rels\/\.rels|xl\/workbook\.xml)$/i.test(name)))
      return inArchive(archive, files, request);
    const sheets = workbookSheets(archive, columns, settings);
    const found = (takesTrees && inventoryIn(sheets, sheets.chosen, settings)) || { source: sheets.only() };
    return { ...found, sheets: sheets.names };
  }
  if (settings.sheet !== undefined) {
    throw new GystError(
      `${input.name} is text, and has no sheets. Leave out ${settings.spell("sheet", settings.sheet)}.`,
    );
  }
  return { source: textSource(input, columns, settings) };
}

/** Finds the table in a file or a folder, and keeps its files open while it is used. `name` is the file's or folder's. */
export function withTable<T>(
  path: string | typeof STANDARD_INPUT,
  wanted: Omit<Request, "files">,
  use: (found: Found, name: string) => T,
): T {
  return withFiles(path, (files) => {
    const request = { ...wanted, files };
    if (typeof path === "string" && statSync(path).isDirectory()) {
      const name = basename(resolve(path));
      const names = readdirSync(path).filter(isText).sort();
      if (names.length === 0)
        throw new GystError(`${name} is a folder with no CSV file in it. Give the name of a file.`);
      const tables = textTables(name, names, (table) => files.open(join(path, table)), request);
      return use(tableIn(tables, wanted.settings, wanted.takesTrees), name);
    }
    const input = files.open(path);
    return use(inFile(input, typeof path === "string" ? path : undefined, request), input.name);
  });
}
