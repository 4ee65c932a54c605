/** `2,000`. */
export const figure = (n: number): string => n.toLocaleString("en-US");

/** `1 row`, `2,000 rows`. */
export const count = (n: number, noun: string): string => `${figure(n)} ${noun}${n === 1 ? "" : "s"}`;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));
