import type { ISettingRegistry } from "@jupyterlab/settingregistry";
import { Signal } from "@lumino/signaling";
import type { Alignment } from "../../src/shared/types.js";
import schema from "../schema/plugin.json";

/** See schema/plugin.json. */
export interface Defaults {
  autofit: boolean;
  columnWidth: number;
  rowHeight: number;
  align: Alignment | "auto";
  fontFamily: string;
  fontSize: number;
  bold: boolean;
  italic: boolean;
  visibleRows: number;
  tiled: boolean;
}

const BUILT_IN = Object.fromEntries(Object.entries(schema.properties).map(([name, each]) => [name, each.default]));

/** The user's settings for every grid. */
export class Preferences {
  /** The settings, the theme or the screen's pixel density changed, so grids must be drawn again. */
  readonly changed = new Signal<this, void>(this);
  private settings?: ISettingRegistry.ISettings;

  get defaults(): Defaults {
    return { ...BUILT_IN, ...this.settings?.composite } as unknown as Defaults;
  }

  use(settings: ISettingRegistry.ISettings): void {
    this.settings = settings;
    settings.changed.connect(() => this.changed.emit());
    this.changed.emit();
  }

  async save(defaults: Partial<Defaults>): Promise<void> {
    if (!this.settings) throw new Error("This application keeps no settings, so the defaults were not saved.");
    await this.settings.save(JSON.stringify({ ...this.settings.user, ...defaults }, null, 2));
  }

  /** A window that moves to another monitor need not get a resize event. */
  watchPixelDensity(): void {
    const onChange = (): void => {
      this.changed.emit();
      this.watchPixelDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", onChange, { once: true });
  }
}
