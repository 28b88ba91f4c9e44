// Sets of times. Each is a list of spans that are in order and do not touch.

export type Span = [fromMs: number, toMs: number];

/** Gaps of up to `gapMs` are closed. */
export function union(spans: readonly Span[], gapMs = 0): Span[] {
  const joined: Span[] = [];
  for (const [fromMs, toMs] of spans.filter(([from, to]) => to > from).sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && fromMs - last[1] <= gapMs) last[1] = Math.max(last[1], toMs);
    else joined.push([fromMs, toMs]);
  }
  return joined;
}

function complement(spans: readonly Span[]): Span[] {
  const edges = [-Infinity, ...union(spans).flat(), Infinity];
  return edges.flatMap((ms, index): Span[] => (index % 2 === 0 ? [[ms, edges[index + 1] ?? Infinity]] : []));
}

export function without(spans: readonly Span[], others: readonly Span[]): Span[] {
  return union(complement([...complement(spans), ...others]));
}

export function lengthOf(spans: readonly Span[]): number {
  return spans.reduce((ms, [fromMs, toMs]) => ms + toMs - fromMs, 0);
}
