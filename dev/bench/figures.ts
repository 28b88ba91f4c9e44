/** What one measurement found. A list if it repeated itself. */
export type Figures = Record<string, number | number[]>;

/** By figure: its value in each round. */
export type Samples = Map<string, number[]>;

/** One measurement of a run, as `--out` saves it. */
export interface Taken {
  measurement: string;
  /** With the start of its cluster. */
  seconds: number;
  figures: Figures;
}

export function toSamples(taken: Taken[]): Samples {
  const samples: Samples = new Map();
  for (const [figure, value] of taken.flatMap(({ figures }) => Object.entries(figures)))
    samples.set(figure, [...(samples.get(figure) ?? []), value].flat());
  return samples;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

/** In milliseconds. */
export async function timeOf(work: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}
