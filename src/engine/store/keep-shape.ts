const kept: object[] = [];

/**
 * Keeps one object of a class whose others last only for an action. When the last object of a class is collected, V8
 * discards all the code that it optimized for that class, and the next action would pay to compile it again.
 */
export function keepShape(example: object): void {
  kept.push(example);
}
