import { rowPage } from "../../src/display/page.js";
import { GystError } from "../../src/engine/errors.js";
import { listModels } from "../../src/engine/model/load.js";
import { checkValue } from "../../src/engine/options.js";
import { columnsOf } from "../../src/engine/session/state.js";
import type { GridRequest, GridRequests } from "../../src/shared/comm.js";
import { WHOLE_NUMBER } from "../../src/shared/description.js";
import { quote } from "../../src/shared/text.js";
import { actionCode } from "./action.js";
import { editSource } from "./edit/index.js";
import { pastedCells } from "./paste.js";
import { findShown, requireShown } from "./registry.js";
import { takeWarnings } from "./show.js";
import { namesIn } from "./source/names.js";
import { starterCode } from "./starter.js";

/** A longer request gets this many rows. */
const MOST_PAGED_ROWS = 100_000;

type Handlers = { [K in keyof GridRequests]: (request: GridRequests[K]["request"]) => GridRequests[K]["reply"] };

const HANDLERS: Handlers = {
  status: ({ key }) => ({ live: findShown(key) !== undefined }),
  page({ key, view, from, count }) {
    const { state } = requireShown(key);
    columnsOf(state, view);
    checkValue("from", from, WHOLE_NUMBER);
    checkValue("count", count, WHOLE_NUMBER);
    return rowPage(state, view, from, Math.min(count, MOST_PAGED_ROWS));
  },
  edit: editSource,
  action: actionCode,
  paste: pastedCells,
  models: () => ({ models: listModels() }),
  starter: (request) => ({ code: starterCode(request) }),
  names: ({ sources }) => ({ cells: sources.map(namesIn) }),
};

export function answer(request: GridRequest): unknown {
  if (!Object.hasOwn(HANDLERS, request?.type)) {
    throw new GystError(`This kernel cannot answer ${quote(request?.type)}. Update GYST, and restart the kernel.`);
  }
  try {
    return (HANDLERS[request.type] as (request: GridRequest) => unknown)(request);
  } finally {
    // Tables are read here on trial, and what that warns of is no business of the next cell.
    takeWarnings();
  }
}
