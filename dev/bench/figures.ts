/** What one measurement found. A list if it repeated itself. */
export type Figures = Record<string, number | number[]>;

/** By figure: its value in each round. */
export type Samples = Map<string, number[]>;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** In milliseconds. */
export async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}
