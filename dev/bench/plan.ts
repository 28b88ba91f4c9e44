// Which measurements a run takes, and in which order.
import { PlainError } from "../command.ts";

export interface Catalogue {
  measurements: Record<string, { isRepeated: boolean }>;
  parts: Record<string, string[]>;
}

/**
 * `names` are parts or single measurements. Those of a part take turns, so that a machine's slow spell hits them alike.
 * One that two parts share is taken for the first, and those in `taken` are not taken again.
 */
export function plan({ measurements, parts }: Catalogue, names: string[], rounds: number, taken: string[]): string[] {
  const known = [...new Set([...Object.keys(parts), ...Object.keys(measurements)])];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new PlainError(`The benchmark has no ${unknown}; it has ${known.join(", ")}`);
  if (!Number.isInteger(rounds) || rounds < 1) throw new PlainError("--rounds takes a whole number, 1 or more");

  const order = [...taken];
  const turns = names.flatMap((name) => Array.from({ length: rounds }, (_, round) => ({ name, round })));
  for (const { name, round } of turns) {
    for (const measurement of parts[name] ?? [name]) {
      const isDue = round === 0 || measurements[measurement]?.isRepeated;
      if (isDue && order.filter((each) => each === measurement).length <= round) order.push(measurement);
    }
  }
  return order.slice(taken.length);
}
