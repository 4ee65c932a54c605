import { arrangedRows } from "../../src/display/arranged.js";
import { rowPage } from "../../src/display/page.js";
import { GystError } from "../../src/engine/errors.js";
import { listModels } from "../../src/engine/model/load.js";
import { checkValue } from "../../src/engine/options.js";
import { activate, columnsOf, newState } from "../../src/engine/session/state.js";
import { withFormat } from "../../src/engine/verbs/format.js";
import { previewImport } from "../../src/io/preview.js";
import type { GridRequest, GridRequests } from "../../src/shared/comm.js";
import { WHOLE_NUMBER } from "../../src/shared/description.js";
import { quote } from "../../src/shared/text.js";
import { clamp } from "../../src/shared/values.js";
import { actionCode } from "./action.js";
import { amend, follow, readBack } from "./dialogs/amend.js";
import { factsOf, sessionsNamed } from "./dialogs/facts.js";
import { editSource } from "./edit/index.js";
import { pastedCells, pastedTable } from "./paste.js";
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
  pages({ key, view, rows }) {
    const { state } = requireShown(key);
    let room = MOST_PAGED_ROWS;
    const pages = rows.map(([from, to]) => {
      checkValue("from", from, WHOLE_NUMBER);
      const page = rowPage(state, view, from, clamp(to - from + 1, 0, room));
      room -= page.rows.length;
      return page;
    });
    return { pages };
  },
  arrange({ key, view, arrangement }) {
    const state = withFormat(requireShown(key).state, { views: { [view]: arrangement } });
    return { rows: arrangedRows(state, view, state.format.views?.[view] ?? {}) };
  },
  edit: editSource,
  action: actionCode,
  follow,
  facts({ key, view }) {
    const { state, cell } = requireShown(key);
    return factsOf(activate(state, view), cell?.name ?? "");
  },
  recipe: readBack,
  amend,
  sessions: ({ names }) => ({ sessions: sessionsNamed(names) }),
  import({ key, view, action }) {
    const state = activate(newState(requireShown(key).state.model), view);
    if (action.kind === "read") return previewImport(state, action, action.options);
    const text = action.isTable ? action.text : pastedTable(state, action.text).join("\n");
    return previewImport(state, { text }, action.options);
  },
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
