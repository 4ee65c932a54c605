import { parseArgs } from "node:util";
import { catalogueText } from "../../display/catalogue.js";
import { catalogueFolders } from "../../engine/model/catalogue.js";
import { listModels } from "../../engine/model/load.js";

export const usage = `gyst models [--json]

Lists the models that can be named here, with their entry points, and the folders that are searched for them.

  --json  print the list as JSON`;

export function run(args: string[]): void {
  const { values } = parseArgs({ args, options: { json: { type: "boolean" } } });
  const models = listModels();
  if (values.json) return console.log(JSON.stringify(models, null, 2));
  console.log(catalogueText(models));
  console.log(["\nSearched, in this order:", ...catalogueFolders()].join("\n  "));
}
