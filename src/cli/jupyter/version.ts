// Which versions of JupyterLab the grids work in.

export const OLDEST_JUPYTERLAB = "4.3";

const [MAJOR, MINOR] = OLDEST_JUPYTERLAB.split(".").map(Number);

/** Notebook 7 is built on the JupyterLab 4 of the same minor version. */
export const OLDEST_NOTEBOOK = `7.${MINOR}`;

/** What pip is asked for, by "gyst lab" and by the wheels. */
export const JUPYTERLAB = `jupyterlab>=${OLDEST_JUPYTERLAB},<${MAJOR + 1}`;

const numbersOf = (version: string): number[] => version.split(".").map((part) => parseInt(part, 10));

export function isTooOld(version: string): boolean {
  const [major, minor] = numbersOf(version);
  return major < MAJOR || (major === MAJOR && minor < MINOR);
}

export const suitsGrids = (version: string): boolean => numbersOf(version)[0] === MAJOR && !isTooOld(version);

export const tooOld = (version: string): string =>
  `JupyterLab ${version} is too old for the grids, which need ${OLDEST_JUPYTERLAB} or later. ` +
  `Upgrade it with: pip install --upgrade "${JUPYTERLAB}"`;
