const MEMORY = "it used memory that is not its own";
const ARITHMETIC = "an arithmetic fault, such as a whole number divided by zero";

const SIGNALS: Partial<Record<NodeJS.Signals, string>> = {
  SIGSEGV: `a segmentation fault: ${MEMORY}`,
  SIGBUS: MEMORY,
  SIGFPE: ARITHMETIC,
  SIGILL: "an illegal instruction",
  SIGABRT: "it aborted",
};

const WINDOWS_STATUSES: Record<number, string> = {
  0xc0000005: `an access violation: ${MEMORY}`,
  0xc000001d: "an illegal instruction",
  0xc0000094: ARITHMETIC,
  0xc00000fd: "a stack overflow",
  0xc0000409: "it aborted, or overran its stack",
};

const REMEDY = "Check this row for blank or extreme values; if they are sound, the model has a bug.";

/** How a model process ended, to continue a sentence that starts with the entry point's name. */
export function describeDeath(code: number | null, signal: NodeJS.Signals | null): string {
  if (signal === "SIGINT") return "was interrupted.";
  if (signal === "SIGKILL" || signal === "SIGTERM") {
    return `was killed (${signal}) from outside, perhaps for lack of memory. Try again, with fewer rows if need be.`;
  }
  if (signal) return `crashed (${signal}${SIGNALS[signal] ? `, ${SIGNALS[signal]}` : ""}). ${REMEDY}`;
  const status = (code ?? 0) >>> 0;
  if (status >>> 24 === 0xc0) return `crashed (${WINDOWS_STATUSES[status] ?? `0x${status.toString(16)}`}). ${REMEDY}`;
  return `exited with status ${code} instead of returning, as Fortran does on STOP or a failed READ. ${REMEDY}`;
}
