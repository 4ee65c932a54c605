// toStand, toDistribution and toTree.
import { ACTION_OPTIONS } from "../../shared/action-options.js";
import type { Description } from "../../shared/description.js";
import { VIEW_TITLES, type ViewName } from "../../shared/types.js";
import { ONE_CALL, planCalls, requireEntryPoint, type Plan } from "../actions/plan.js";
import { checkOptions } from "../options.js";
import type { SessionState } from "../session/state.js";

const conversion = (to: ViewName, about: string, example: string): Description => ({
  parameters: "(options?)",
  about: `${about} That view becomes the active one.`,
  example,
  takes: [{ options: ACTION_OPTIONS }],
  gives: to,
  step: "convert",
});

export const CONVERT = {
  toStand: conversion("stand", "Sums each selected block into a row of the Stand view.", "planted.toTree().toStand()"),
  toDistribution: conversion(
    "distribution",
    "Turns the selection into diameter classes in the Distribution view.",
    "planted.toDistribution()",
  ),
  toTree: conversion("tree", "Turns the selection into tree lists in the Tree view.", "planted.toTree()"),
};

export const conversionTo = (view: ViewName): string => `to${VIEW_TITLES[view]}`;

export function planConvert(state: SessionState, to: ViewName, given?: unknown): Plan {
  const entryPoint = requireEntryPoint(state, conversionTo(to), to);
  const options = checkOptions(given, ACTION_OPTIONS, `${conversionTo(to)}({ overwrite: true })`);
  const aim = { ...ONE_CALL, text: `to the ${VIEW_TITLES[to]} view` };
  return planCalls(state, { action: "convert", entryPoint, to, aim, options });
}
