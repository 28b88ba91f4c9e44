// Opens a jar on disk without reading it whole, as it may have gigabytes.
import { buffer } from "node:stream/consumers";
import { type Entry, openPromise } from "yauzl";
import { Refusal } from "../../input/problem.ts";
import type { Jar } from "../../init/jar.ts";
import { messageOf } from "../../text/error-message.ts";

const MAX_ENTRY_BYTES = 16 * 2 ** 20;

export async function withJar<T>(path: string, work: (jar: Jar) => Promise<T>): Promise<T> {
  const broken = (error: unknown): never => {
    throw new Refusal(
      path,
      `cannot be read as a jar; it is damaged, or has a launch script in front (${messageOf(error)})`,
    );
  };
  // The names stay bytes, or one such as ../x, which Java puts up with, would end the reading.
  const zip = await openPromise(path, { lazyEntries: true, autoClose: false, decodeStrings: false }).catch(broken);
  const entries = new Map<string, Entry>();
  const list = async (): Promise<void> => {
    for await (const entry of zip.eachEntry()) entries.set(entry.fileNameRaw.toString(), entry);
  };
  const read = async (name: string): Promise<Buffer | undefined> => {
    const entry = entries.get(name);
    if (entry === undefined || entry.uncompressedSize > MAX_ENTRY_BYTES) return undefined;
    return zip.openReadStreamPromise(entry).then(buffer).catch(broken);
  };
  try {
    await list().catch(broken);
    return await work({ names: [...entries.keys()], read });
  } finally {
    zip.close();
  }
}
