import { GystError } from "../engine/errors.js";

const [MIB, GIB] = [2 ** 20, 2 ** 30];

/** The largest text table or `.gst` file. Both are read piece by piece. */
export const MAX_FILE_BYTES = 64 * GIB;

/** The largest workbook, or table from a pipe. Those are held in memory whole. */
export const MAX_HELD_BYTES = GIB;

/** The longest row of a text table, in characters. */
export const MAX_LINE_LENGTH = MIB;

/** The most that one part of a workbook may inflate to. */
export const MAX_SHEET_BYTES = 2 * GIB - 1;

/** A workbook's list of texts is held on the JavaScript heap. */
export const MAX_SHARED_TEXT_BYTES = 256 * MIB;

/** Past `FREE_SHEET_BYTES`, the most times its packed size. Real sheets inflate 5 to 30 times. */
export const MAX_INFLATION = 200;
export const FREE_SHEET_BYTES = 16 * MIB;

/** Excel's own limits for a sheet. */
export const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 16_384;

export function sizeText(bytes: number): string {
  return bytes >= GIB - 1 ? `${Number((bytes / GIB).toFixed(1))} GiB` : `${Math.ceil(bytes / MIB)} MiB`;
}

export function tooLarge(name: string, limit: number, remedy: string): GystError {
  return new GystError(`${name} is larger than the limit of ${sizeText(limit)}. ${remedy}`);
}
