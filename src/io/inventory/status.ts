// Which of a table's trees are alive.
import { fold } from "../../shared/names.js";

/** Whether a cell says that its tree is alive; undefined for a word that is not known. A blank is never asked about. */
export type StatusReader = (text: string) => boolean | undefined;

const LIVING = /^(?:a|l|live|alive|living|livetree|healthy|ok|survivor|ingrowth|recruit|new)$/;
const GONE =
  /^(?:d|(?:standing|down|stem)?dead.*|died|snag|stump|mort|mortality|cut|felled|harvested|removed|thinned|dropped|missing|gone)$/;
// Folding takes the point out of "1.0" and "0.0".
const [YES, NO] = [/^(?:1|10|y|yes|t|true|x)$/, /^(?:0|00|n|no|f|false)$/];

const either =
  (alive: RegExp, dead: RegExp): StatusReader =>
  (text) =>
    alive.test(fold(text)) ? true : dead.test(fold(text)) ? false : undefined;

const byCode =
  (isAlive: (code: number) => boolean): StatusReader =>
  (text) =>
    Number.isNaN(Number(text)) ? either(LIVING, GONE)(text) : isAlive(Number(text));

/** How a column with this header is read, if it gives a status. */
export function statusReader(header: string, isFvs: boolean): StatusReader | undefined {
  const name = fold(header);
  if (name === "statuscd") return byCode((code) => code === 1);
  if (name === "history" && isFvs) return byCode((code) => code <= 5);
  if (/^(?:tree|stem)?status$|^livedead$/.test(name)) return either(LIVING, GONE);
  const isWord = either(LIVING, GONE);
  if (/^(?:is)?(?:alive|live|living)$/.test(name)) return (text) => either(YES, NO)(text) ?? isWord(text);
  return /^(?:is)?dead$/.test(name) ? (text) => either(NO, YES)(text) ?? isWord(text) : undefined;
}
