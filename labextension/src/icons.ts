import { LabIcon } from "@jupyterlab/ui-components";

const icon = (name: string, path: string, paint = 'class="jp-icon3" fill="#616161"'): LabIcon =>
  new LabIcon({
    name: `gyst:${name}`,
    svgstr: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="16"><path ${paint} fill-rule="evenodd" d="${path}"/></svg>`,
  });

const PINE = "M12 2l5 7h-2.5l4 5.5H16l4 4.5h-6.5v3h-3v-3H4l4-4.5H5.5l4-5.5H7z";

export const logoIcon = icon("logo", PINE, 'fill="#388e3c"');
export const plotIcon = icon("plot", "M3 3h2v16h16v2H3zm3.5 12l4.5-6.5 3.5 3L19 5l1.6 1.2-5.7 8.3-3.5-3-3.3 4.7z");
export const tileIcon = icon("tile", "M2 4h20v16H2zm2 2v12h4V6zm6 0v12h4V6zm6 0v12h4V6z");
export const VIEW_ICONS = {
  stand: icon("stand", "M7 3l6 14H8v4H6v-4H1zm10.5 4L23 17h-4.5v4h-2v-4h-2l-1.2-2.6z"),
  distribution: icon("distribution", "M2 15h4v6H2zm5.3-8h4v14h-4zm5.4-4h4v18h-4zM18 12h4v9h-4z"),
  tree: icon("tree", PINE),
};
