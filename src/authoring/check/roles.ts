// Checks what a model's JSON file says of its columns, against itself and against what the model does.
import { viewNames, type Model } from "../../engine/model/model.js";
import { findColumn } from "../../shared/names.js";
import { rolesOf, SHARED_ROLES } from "../../shared/roles.js";
import { quote } from "../../shared/text.js";
import { entryPointFor, VIEW_TITLES, type ViewName } from "../../shared/types.js";
import type { Findings } from "./findings.js";
import type { Call, Probe } from "./probe.js";

function checkView(model: Model, view: ViewName, findings: Findings): void {
  const roles = rolesOf(model, view);
  const { columns } = roles;
  const file = `${model.name}.json`;
  if (!roles.declared && viewNames(model).some((other) => rolesOf(model, other).declared)) {
    const clock = columns[roles.clock]
      ? `"${columns[roles.clock].label}" is taken for the ${roles.of(roles.clock)}`
      : "none is taken for the age";
    const remedy = `Give each its "role" in ${file}.`;
    findings.add(
      "note",
      `roles ${view}`,
      `The ${VIEW_TITLES[view]} view declares no roles, so they are guessed from the columns' names: ${clock}. ${remedy}`,
    );
  }
  columns.forEach((column, at) => {
    const {
      key,
      role,
      type,
      usual,
      min = -Infinity,
      max = Infinity,
      removal,
      partOf,
      shownDecimals = 0,
      baseAge,
      phrase,
    } = column;
    const first = columns.find((other) => other.role === role)!;
    const faults = [
      role &&
        !SHARED_ROLES.includes(role) &&
        first !== column &&
        `has the role ${role}, which ${first.key} has too. Keep it for one`,
      role &&
        type === "char" &&
        !["name", "species", "treatment", "state"].includes(role) &&
        `has the role ${role}, but holds text. Make it a column of numbers`,
      usual && (usual[0] < min || usual[1] > max) && `has a usual range outside its min and max. Keep it inside them`,
      shownDecimals > column.decimals &&
        `shows ${shownDecimals} decimals, and the .dsc keeps ${column.decimals}. Show no more than that`,
      removal !== undefined &&
        !roles.removals.has(at) &&
        `names the removal column ${quote(removal)}, which this view lacks. Give that column's key`,
      partOf !== undefined &&
        [-1, at].includes(findColumn(columns, partOf)) &&
        `is part of ${quote(partOf)}, which is no other column of this view. Give that column's key`,
      baseAge !== undefined && role !== "siteIndex" && "has a baseAge, but not the role siteIndex. Give it that role",
      phrase !== undefined && role !== "treatment" && "has a phrase, but not the role treatment. Give it that role",
    ];
    for (const fault of faults)
      if (fault) findings.add("problem", `${view} ${key} ${fault}`, `${file}: columns.${view}.${key} ${fault}.`);
    if (role === "siteIndex" && baseAge === undefined) {
      findings.add(
        "note",
        `${view} ${key}`,
        `${file}: columns.${view}.${key} has no baseAge, so an index for another base age cannot be refused.`,
      );
    }
  });
}

/** A treatment that stays in its cell would never be recorded, and so never be charged for. */
function checkTreatments(probe: Probe, model: Model, call: Call, findings: Findings): void {
  const roles = rolesOf(model, call.entry.from);
  for (const at of roles.declared ? roles.all("treatment") : []) {
    const { key, choices, usual, min = 1, max = Infinity } = roles.columns[at];
    const value = String(choices?.[0] ?? usual?.[0] ?? Math.min(max, Math.max(min, 2)));
    const result = probe.call({
      ...call,
      input: call.input.map((row) => roles.columns.map((_, i) => (i === at ? value : (row[i] ?? "")))),
    });
    if (result.kind !== "output" || !result.output.some((row) => row[at] && Number(row[at]) !== 0)) continue;
    const remedy = "Write a blank there once it is applied, or take the role off if it is a setting that lasts.";
    findings.add(
      "problem",
      `treatment ${key}`,
      `${key} has the role treatment, but ${call.entry.name} does not clear it. ${remedy}`,
    );
  }
}

export function checkRoles(probe: Probe, model: Model, successes: readonly Call[], findings: Findings): void {
  for (const view of viewNames(model)) {
    checkView(model, view, findings);
    const grown = successes.find(({ entry }) => entry.name === entryPointFor(view, "grow"));
    if (grown) checkTreatments(probe, model, grown, findings);
  }
}
