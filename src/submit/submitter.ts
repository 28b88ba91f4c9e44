import { isAbsolute } from "node:path";
import { Refusal } from "../input/problem.ts";

const MAX_TEXT_FILE_BYTES = 2 ** 20;

/** All that a command line may read of the machine that it was typed on. */
export interface Submitter {
  env: Record<string, string | undefined>;
  cwd: string;
  /** Its host name and its addresses. */
  hosts(): string[];
  /** Undefined if there is nothing of that name. Refuses what may not be read. */
  inspect(path: string): { isDirectory: boolean; bytes: number } | undefined;
  /** With `maxBytes`, only its start is needed. */
  read(path: string, maxBytes?: number): Uint8Array;
  list(directory: string): string[];
}

/** For a text that may as well be a path in the image, or no path at all. */
export function probe(submitter: Submitter, text: string): ReturnType<Submitter["inspect"]> {
  try {
    return text === "" ? undefined : submitter.inspect(text);
  } catch {
    return undefined;
  }
}

/** For the options that take a URL. */
export function adviseLocalUrl(path: string): string {
  return isAbsolute(path) ? `; a file in the image is written local://${path}` : "";
}

/** `advice` is for a file that is missing. */
export function sizeOfFile(submitter: Submitter, path: string, origin: string, advice = ""): number {
  const found = submitter.inspect(path);
  if (found === undefined) throw new Refusal(origin, `there is no file ${path} on this machine${advice}`);
  if (found.isDirectory) throw new Refusal(origin, `${path} is a directory; pack it into a zip`);
  return found.bytes;
}

export function readSmallFile(submitter: Submitter, path: string, origin: string, advice = ""): Uint8Array {
  if (submitter.inspect(path)?.isDirectory) throw new Refusal(origin, `${path} is a directory, not a file`);
  // A pipe has no size until it is read.
  const bytes = sizeOfFile(submitter, path, origin, advice) > MAX_TEXT_FILE_BYTES ? undefined : submitter.read(path);
  if (bytes === undefined || bytes.length > MAX_TEXT_FILE_BYTES)
    throw new Refusal(origin, `${path} is larger than 1 MiB`);
  return bytes;
}
