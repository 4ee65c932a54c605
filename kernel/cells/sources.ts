// The source of cells that have run, so that a traceback can quote a function from an earlier one.

const MAX_SOURCES = 500;

export interface CellSource {
  /** The script's name in stack traces. */
  filename: string;
  code: string;
  /** The execution count of its latest run. */
  count: number;
}

/** By code, so that running a cell again keeps nothing more. Oldest first. */
const sources = new Map<string, CellSource>();
let lastNumber = 0;

export function remember(code: string, count: number): CellSource {
  const source = sources.get(code) ?? { filename: `cell-${++lastNumber}.ts`, code, count };
  source.count = count;
  sources.delete(code);
  sources.set(source.code, source);
  if (sources.size > MAX_SOURCES) sources.delete(sources.keys().next().value!);
  return source;
}

export function sourceNamed(filename: string): CellSource | undefined {
  return [...sources.values()].find((source) => source.filename === filename);
}
