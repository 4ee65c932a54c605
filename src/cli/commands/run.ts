import { basename } from "node:path";
import { GystError, ModelError } from "../../engine/errors.js";
import { hooks } from "../../engine/hooks.js";
import { limitModelCalls } from "../../engine/host/channel.js";
import { loadModel } from "../../engine/model/load.js";
import { withParameters } from "../../engine/model/parameters.js";
import { standsAt } from "../../engine/session/stand-list.js";
import { activate, newState, selectedPositions } from "../../engine/session/state.js";
import { withOptions } from "../../engine/verbs/options.js";
import { checkActions, project, selectPart } from "../../io/batch/project.js";
import { projectRegimes, sweptKeys } from "../../io/batch/regimes.js";
import { historyColumns, historyOf } from "../../io/history/write.js";
import { STANDARD_INPUT } from "../../io/input.js";
import { writeAtomically, type Put } from "../../io/output.js";
import { readFile } from "../../io/read.js";
import { readRegimes } from "../../io/regimes.js";
import { viewShape, writerFor, writeRows, writeRuns } from "../../io/write/table.js";
import { parseRequest, type Request } from "../run/flags.js";
import { Interrupted, INTERRUPTED_CODE, untilInterrupted } from "../run/interrupt.js";
import { putToStandard, reportToStandardError } from "../run/messages.js";
import { GROW_FLAGS, READ_FLAGS, usageOf } from "../run/option-flags.js";
import { isSameFile } from "../same-file.js";

export const usage = `gyst run MODEL FILE [options]

Projects the rows of a CSV, TSV, text or xlsx file (- for standard input), and prints CSV.

  gyst run loblolly stands.csv --initialize --to age=25 --every 5 -o yields.csv

What to do, in this order:
  --initialize        fill in what the model can predict
${usageOf(GROW_FLAGS)}
  --convert VIEW      convert the results to stand, distribution or tree
  --on-error skip     warn of a row that the model refuses, and go on

How to run the model:
  --parameter NAME=N  a value for one of its parameters; may be repeated
  --time-limit S      stop if one call of it takes more than S seconds, and name the row

What to write (by default each starting row and all its steps):
  --final             the last step only
  --labels            headers with units, like "Age (yr)", in place of "age"
  -o, --output FILE   a .csv, .tsv or .xlsx file

What to read:
  --view VIEW         what the rows are: stand, distribution or tree (default: the model's first)
${usageOf(READ_FLAGS)}
  --part K/N          only the K-th of N equal shares of the stands or plots`;

function projectFile(request: Request, put: Put): void {
  const { file, part, output } = request;
  const model = withParameters(loadModel(request.model), request.parameters);
  const fresh = withOptions(newState(model), { onError: request.onError });
  const empty = activate(fresh, request.view ?? fresh.active);
  const actions = request.actions.map((action) =>
    action.kind === "grow" && request.regimes
      ? { ...action, options: { ...action.options, regimes: readRegimes(empty, request.regimes) } }
      : action,
  );
  checkActions(empty, actions);
  if (part[1] > 1 && !model.independentRows) {
    hooks.warn(`${model.name} does not declare independentRows, so its parts may not add up to one whole run.`);
  }
  const { state, numbers } = readFile(empty, file === "-" ? STANDARD_INPUT : file, request.settings);

  const last = actions.at(-1);
  const view = last?.kind === "convert" ? last.to : state.active;
  const swept = request.regimes
    ? sweptKeys(
        empty,
        actions.find(({ kind }) => kind === "grow")!,
      )
    : undefined;
  const shape = viewShape(state, view, request.headers, swept && historyColumns(state, view, swept));
  const writer = writerFor(put, request.format, {
    ...shape,
    accented: (shape.accented || /[^\0-\x7f]/.test(JSON.stringify(actions))) && output !== undefined,
  });
  // Part K of N numbers its blocks K, K + N, K + 2N and so on, so that joined parts share no number.
  let block = part[0] - part[1];
  const nextBlock = view === "stand" ? undefined : (): number => (block += part[1]);
  const start = { state: part[1] > 1 ? selectPart(state, ...part) : state, numbers };
  if (!swept) project(start, actions, (rows, positions) => writeRows(writer, rows, positions, nextBlock));
  else {
    projectRegimes(start, actions, (lot) => {
      const stands = standsAt(lot, selectedPositions(lot));
      if (stands.count > 0)
        writeRuns(writer, stands, historyOf(lot, stands, swept)!, (unit) => block + (unit + 1) * part[1]);
      block += stands.count * part[1];
    });
  }
  writer.finish();
}

export function run(args: string[]): number | void {
  const request = parseRequest(args);
  const { file, output } = request;
  if (output !== undefined && isSameFile(file, output)) {
    throw new GystError(`The results would replace ${file}, which holds the input. Give -o another name.`);
  }
  const clearProgress = reportToStandardError();
  const source = file === "-" ? "Standard input" : basename(file);
  limitModelCalls(request.timeLimit);
  try {
    untilInterrupted(() => {
      if (output === undefined) projectFile(request, putToStandard("stdout"));
      else writeAtomically(output, (put) => projectFile(request, put));
    });
  } catch (error) {
    if (error instanceof Interrupted) {
      hooks.print("stderr", `gyst run: ${source}: ${error.message}\n`);
      return INTERRUPTED_CODE;
    }
    if (error instanceof ModelError)
      throw new GystError(`${source}: ${error.message.replace('onError: "skip"', "--on-error skip")}`);
    // The reader of a pipe, such as head, has all that it wants.
    if (!["EPIPE", "ECONNRESET", "EOF"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
  } finally {
    clearProgress();
  }
}
