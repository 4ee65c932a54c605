import { specOf, type Figure, type Spec } from "../analysis/charts/style.js";
import { svgOf } from "../analysis/charts/svg.js";
import { printable } from "../display/table.js";
import { DISPLAY, INSPECT } from "./show.js";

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
    return JSON.parse(JSON.stringify(specOf(this.#figure))) as Spec;
  }

  /** The drawing, as SVG text. */
  get svg(): string {
    return (this.#svg ??= svgOf(this.spec));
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
