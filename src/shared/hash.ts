/** A short fingerprint of text, the same in the kernel and the browser. It detects change; it is not for security. */
export function sourceHash(source: string): string {
  let low = 0x811c9dc5;
  let high = source.length;
  for (let i = 0; i < source.length; i++) {
    const unit = source.charCodeAt(i);
    low = Math.imul(low ^ unit, 0x01000193);
    high = Math.imul(((high << 13) | (high >>> 19)) ^ unit, 0x5bd1e995);
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
