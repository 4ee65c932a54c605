// Do the library and its JSON file agree on the parameters, and does each one do anything?
import type { Model, Parameter } from "../../engine/model/model.js";
import { allows } from "../../engine/model/parameters.js";
import { quote } from "../../shared/text.js";
import type { Findings } from "./findings.js";
import type { Probe, Success } from "./probe.js";

/** Another value that the parameter allows. */
function nudged(parameter: Parameter, usual: number): number | undefined {
  const change = Math.abs(usual) / 10 || 0.1;
  return [usual + change, usual - change].find((value) => allows(parameter, value));
}

export function checkParameters(probe: Probe, successes: readonly Success[], findings: Findings): void {
  const { name, parameters = [] } = probe.model;
  if (parameters.length === 0 || successes.length === 0) return;
  const outputsOf = (changes: Partial<Model>): string => {
    const other = probe.with(changes);
    return JSON.stringify(
      successes.map((call) => other.call(call)).map((result) => "output" in result && result.output),
    );
  };
  const own = outputsOf({ parameters: [] });
  const usual = outputsOf({});
  for (const parameter of parameters) {
    if (usual !== own && outputsOf({ parameters: [parameter] }) !== own) {
      const text = `The default of ${quote(parameter.name)} in ${name}.json, ${parameter.default}, is not the library's own.`;
      findings.add("problem", `default ${parameter.name}`, `${text} Make the two agree.`);
    }
    const value = parameter.default === null ? undefined : nudged(parameter, parameter.default);
    if (value !== undefined && outputsOf({ chosen: { [parameter.name]: value } }) === usual) {
      const text = `The parameter ${quote(parameter.name)} changes nothing in the sample when it is ${+value.toPrecision(6)}.`;
      findings.add("note", `idle ${parameter.name}`, `${text} Check that the equations use it.`);
    }
  }
}
