/** Spreads out clients that failed together. */
export function jittered(ms: number): number {
  return ms * (0.75 + Math.random() / 2);
}
