/** In the two largest units, as in 45s, 3m20s and 2d4h. */
export function formatDuration(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  const parts: [number, string][] = [
    [Math.floor(seconds / 86_400), "d"],
    [Math.floor(seconds / 3600) % 24, "h"],
    [Math.floor(seconds / 60) % 60, "m"],
    [seconds % 60, "s"],
  ];
  const first = parts.findIndex(([count]) => count > 0);
  return first < 0
    ? "0s"
    : parts
        .slice(first, first + 2)
        .map(([count, unit]) => (count > 0 ? count + unit : ""))
        .join("");
}
