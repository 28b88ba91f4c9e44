import { closeSync, openSync, readSync } from "node:fs";
import { MIB } from "../../input/limits.ts";

const CHUNK_BYTES = 2 ** 16;

/** Undefined if there is more. A pipe or a device shows that only by being read, and may never end. */
export function readUpTo(path: string, maxMiB: number): Buffer | undefined {
  const [file, chunk, chunks] = [openSync(path, "r"), Buffer.alloc(CHUNK_BYTES), [] as Buffer[]];
  try {
    for (let total = 0; total <= maxMiB * MIB;) {
      const length = readSync(file, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      total += length;
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}
