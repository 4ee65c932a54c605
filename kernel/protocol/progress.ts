import type { Progress } from "../../src/shared/types.js";
import type { Bundle } from "../calls.js";

const TEXT_BAR_WIDTH = 20;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 90 * 60 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar with the count so far and the time left, supposing that the rest goes at the same pace. */
export function progressBundle({ doing, done, total, seconds }: Progress): Bundle {
  const time = done > 0 ? `about ${duration((seconds * (total - done)) / done)} left` : `${duration(seconds)} so far`;
  const caption = `${doing}: ${Math.floor(done).toLocaleString("en-US")} of ${total.toLocaleString("en-US")}, ${time}`;
  const filled = Math.floor((TEXT_BAR_WIDTH * done) / Math.max(total, done, 1));
  return {
    "text/plain": `[${"#".repeat(filled).padEnd(TEXT_BAR_WIDTH, ".")}] ${caption}`,
    "text/html":
      `<label class="gyst-Progress"><progress value="${done}" max="${total}" ` +
      `style="width: 16em; margin-right: 0.75em; vertical-align: middle"></progress>${caption}</label>`,
  };
}
