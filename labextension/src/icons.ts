import { LabIcon } from "@jupyterlab/ui-components";

const icon = (name: string, path: string, paint = 'class="jp-icon3" fill="#616161"'): LabIcon =>
  new LabIcon({
    name: `gyst:${name}`,
    svgstr: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="16"><path ${paint} fill-rule="evenodd" d="${path}"/></svg>`,
  });

const PINE = "M12 2l5 7h-2.5l4 5.5H16l4 4.5h-6.5v3h-3v-3H4l4-4.5H5.5l4-5.5H7z";

export const logoIcon = icon("logo", PINE, 'fill="#388e3c"');
export const tileIcon = icon("tile", "M2 4h20v16H2zm2 2v12h4V6zm6 0v12h4V6zm6 0v12h4V6z");
