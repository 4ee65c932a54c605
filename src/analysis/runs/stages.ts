// The rows and blocks of a run's history, as the run went through them. A cell that was changed afterwards, or for
// another branch, is no part of this run, unless its row is selected and so was asked for as it stands.
import { inputOf } from "../../engine/session/inputs.js";
import { changesBefore, legsOf, outputAt, type Leg } from "../../engine/session/lineage.js";
import type { SessionState } from "../../engine/session/state.js";
import type { Step } from "../../engine/session/steps.js";
import { eachWithId, pieceWithIds, withChanges, type Piece } from "../../engine/store/piece.js";
import { firstAbove, includes, NO_RANGES } from "../../engine/store/ranges.js";
import { partOf, type Segment } from "../../engine/store/view.js";
import type { Run } from "./runs.js";

/** A row or block of a run. A row is `offset` rows into `segment`; a block gets those once it has been summed. */
export interface Stage {
  readonly leg: Leg;
  /** Where it starts in its step's output. */
  readonly at: number;
  segment: Segment | undefined;
  offset: number;
  /** More than 1 for a stretch of rows in which nothing happened but growth. */
  readonly length: number;
  readonly block?: Piece;
}

export function pieceOfStage({ block, segment, offset }: Stage): Piece | undefined {
  return block ?? (segment && { view: "stand", segments: [partOf(segment, offset, offset + 1)] });
}

function stageOf(leg: Leg, at: number, piece: Piece | undefined): Stage {
  return piece?.view === "stand"
    ? { leg, at, segment: piece.segments[0], offset: 0, length: 1, block: undefined }
    : { leg, at, segment: undefined, offset: 0, length: 1, block: piece };
}

/** The stages that a leg made before its last. Those that are gone from the view are left out. */
function addEarlierStages(state: SessionState, leg: Leg, stages: Stage[], inStretches: boolean): void {
  const { step, first, last } = leg;
  const [rows, selection] = [state.views[step.view], state.selection[state.active]];
  if (first === last) return;
  if (step.view === "stand") {
    const anchors = step.ledger?.anchors ?? NO_RANGES;
    eachWithId(rows, step.firstId + first, step.firstId + last, (segment, start, end) => {
      const asMade = segment.patches.length > 0 ? { ...segment, patches: [] } : segment;
      for (let offset = start, length; offset < end; offset += length) {
        const id = segment.firstId + offset;
        const at = id - step.firstId;
        // The rows on either side of a treatment or a cut stand alone.
        const nextAnchor = anchors[firstAbove(anchors, at - 1)] ?? Infinity;
        length = inStretches && asMade === segment ? Math.max(1, Math.min(end - offset, nextAnchor - 1 - at)) : 1;
        const own = asMade !== segment && includes(selection, id) ? segment : asMade;
        stages.push({ leg, at, segment: own, offset, length, block: undefined });
      }
    });
    return;
  }
  for (let at = first; at < last;) {
    const ids = outputAt(step, at);
    const block = pieceWithIds(rows, step.view, ids);
    if (block) stages.push(stageOf(leg, at, includes(selection, ids[0]) ? block : withChanges(block, [])));
    at = ids[1] - step.firstId;
  }
}

/**
 * A run's stages, oldest first, and the legs that they are in. The last stage of a leg may have no rows.
 * A large sweep has millions of rows, so those of the steps that `inStretches` picks are taken many at a time.
 */
export function stagesOf(
  { state, selected, ends }: Run,
  inStretches?: (step: Step) => boolean,
): { legs: Leg[]; stages: Stage[] } {
  const stages: Stage[] = [];
  const legs: Leg[] = [];
  for (const end of ends) {
    const own = legsOf(state, selected.oldestId(end));
    own.forEach((leg, i) => {
      addEarlierStages(state, leg, stages, inStretches?.(leg.step) ?? false);
      let piece = i + 1 < own.length ? inputOf(state, leg, own[i + 1]) : selected.pieceOf(end);
      if (piece && i + 1 < own.length && includes(state.selection[state.active], leg.id)) {
        const now = changesBefore(state, leg);
        if (now.length > 0) piece = withChanges(piece, [...piece.segments[0].patches, ...now]);
      }
      stages.push(stageOf(leg, leg.last, piece));
    });
    legs.push(...own);
  }
  return { legs, stages };
}
