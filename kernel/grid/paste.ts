import { GystError } from "../../src/engine/errors.js";

export function pastedCells(): never {
  throw new GystError("This kernel cannot paste yet.");
}
