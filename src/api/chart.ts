import { createRequire } from "node:module";
import { extname } from "node:path";
import { specOf, type Figure, type Spec } from "../analysis/charts/style.js";
import { svgOf } from "../analysis/charts/svg.js";
import { printable } from "../display/table.js";
import { GystError } from "../engine/errors.js";
import { writeWhole } from "../io/output.js";
import { quote } from "../shared/text.js";
import { DISPLAY, INSPECT } from "./show.js";

/** Four times a screen's 96 dots an inch, since journals ask for 300 or more. */
const PNG_ZOOM = 4;

function pngOf(svg: string): Uint8Array {
  const { Resvg } = createRequire(import.meta.url)("@resvg/resvg-js") as typeof import("@resvg/resvg-js");
  // Linux has neither Arial nor Helvetica, and resvg would then draw no text.
  const fonts = svg.replace(/font-family="Arial, Helvetica,/g, "$& Liberation Sans, DejaVu Sans,");
  return new Resvg(fonts, { fitTo: { mode: "zoom", value: PNG_ZOOM } }).render().asPng();
}

/** A chart. It shows itself in a notebook. */
export class Chart {
  readonly #figure: Figure;
  #svg?: string;

  /** @internal */
  constructor(figure: Figure) {
    this.#figure = figure;
  }

  /** The Vega-Lite 5 specification, data included. Each read gives a new copy. */
  get spec(): Spec {
    return specOf(this.#figure);
  }

  /** The drawing, as SVG text. */
  get svg(): string {
    return (this.#svg ??= svgOf(this.spec));
  }

  /** Saves it as `.svg`, as `.png` at print resolution, or as Vega-Lite `.json`: `save("figure.svg")`. */
  save(path: string): void {
    const makers: Record<string, () => string | Uint8Array> = {
      ".svg": () => this.svg,
      ".png": () => pngOf(this.svg),
      ".json": () => `${JSON.stringify(this.spec, null, 2)}\n`,
    };
    const make = typeof path === "string" && makers[extname(path).toLowerCase()];
    if (!make) throw new GystError(`A chart cannot be saved as ${quote(path)}. End the name in .svg, .png or .json.`);
    writeWhole(path, make(), 'save("figure.svg")');
  }

  [DISPLAY](): Record<string, unknown> {
    return {
      "application/vnd.vegalite.v5+json": this.spec,
      "image/svg+xml": this.svg,
      // This is what JupyterLab shows until a notebook is trusted.
      "text/plain": `${this[INSPECT]()}\nTo see it in JupyterLab, run this notebook's cells or choose to trust it.`,
    };
  }

  [INSPECT](): string {
    return printable([`Chart: ${this.#figure.title}`, ...this.#figure.notes].join("\n"));
  }
}
