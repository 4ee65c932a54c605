import { MenuSvg } from "@jupyterlab/ui-components";
import { CommandRegistry } from "@lumino/commands";

export interface MenuItem {
  label: string;
  run(): unknown;
  /** Shown beside the label: "Accel C". */
  keys?: string;
  isEnabled?: boolean;
  isChecked?: boolean;
}

/** Opens a menu with a line between its groups. `onClose` comes before the chosen item runs. */
export function popUp(groups: MenuItem[][], x: number, y: number, onClose: () => void): void {
  // The registry is the menu's own, and is given no key events: the keys are only there to be read.
  const commands = new CommandRegistry();
  const menu = new MenuSvg({ commands });
  menu.addClass("jp-ThemedContainer");
  for (const group of groups) {
    menu.addItem({ type: "separator" });
    for (const { label, run, keys, isEnabled = true, isChecked } of group) {
      commands.addCommand(label, {
        label,
        execute: run,
        isEnabled: () => isEnabled,
        isToggleable: isChecked !== undefined,
        isToggled: () => isChecked ?? false,
      });
      if (keys) commands.addKeyBinding({ command: label, keys: [keys], selector: ".gyst-Entry" });
      menu.addItem({ command: label });
    }
  }
  menu.aboutToClose.connect(() => {
    onClose();
    setTimeout(() => menu.dispose());
  });
  menu.open(x, y);
}
