import { once } from "node:events";
import { ID_RANGES } from "../node/layout.ts";
import { type Argv, run, type RunOptions, start } from "../processes.ts";
import { asRoot, SYSTEM_PATH } from "./host.ts";

// The ids inside are ids that own nothing on the host.
const ID_MAP = ID_RANGES.map(({ first, onHost, count }) => `${first} ${onHost} ${count}\n`).join("");

export const EMPTY_ENV: NodeJS.ProcessEnv = { PATH: SYSTEM_PATH };

/** Makes a user namespace, and gives `work` the command prefix that runs a program as its root. */
export async function withUserNamespace<T>(work: (enter: Argv) => Promise<T>): Promise<T> {
  const holder = start(["unshare", "--user", "sh", "-c", "echo; exec cat"], { env: EMPTY_ENV });
  try {
    await once(holder.stdout ?? holder, "data");
    for (const map of ["uid_map", "gid_map"])
      await run(asRoot(["tee", `/proc/${holder.pid}/${map}`]), { input: ID_MAP });
    return await work(["nsenter", "--user", "--target", String(holder.pid)]);
  } finally {
    holder.stdin?.end();
  }
}

/** Runs a program as the mapped root, with mounts and processes of its own but the host's network. */
export function runUnprivileged(argv: Argv, options: RunOptions = {}): Promise<string> {
  const isolate = ["unshare", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc"];
  return withUserNamespace((enter) => run([...enter, ...isolate, ...argv], { cwd: "/", env: EMPTY_ENV, ...options }));
}
