import { MIB } from "../input/limits.ts";

/** Undefined if there is more. A pipe or a server shows that only by being read, and may never end. */
export async function readAtMost(chunks: AsyncIterable<Buffer>, maxMiB: number): Promise<Buffer | undefined> {
  const read: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    if ((bytes += chunk.length) > maxMiB * MIB) return undefined;
    read.push(chunk);
  }
  return Buffer.concat(read);
}
