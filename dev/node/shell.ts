import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Runs a script of ours. What varies goes in `words`, which are $1 and on. */
export async function shell(script: string, ...words: (string | number)[]): Promise<void> {
  await promisify(execFile)("sh", ["-ec", script, "sh", ...words.map(String)]);
}
