// The one directory in which the test bed creates and deletes, and the locks that keep its runs apart.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PlainError } from "../command.ts";
import { CACHE_DIR } from "../paths.ts";
import { start } from "../processes.ts";

const MARKER = "MADE-BY-FIRESTEEL-TEST-BED";

/** Marks a new or empty directory as ours, and refuses any other that lacks the mark. */
export function claimCache(): void {
  // The cluster's ids read what we write there.
  process.umask(0o022);
  mkdirSync(CACHE_DIR, { recursive: true });
  const refuse = (why: string): PlainError =>
    new PlainError(`${CACHE_DIR} ${why}; set FIRESTEEL_CACHE to a new or empty directory of your own`);
  // Anyone can create a name in /var/tmp, and we run programs from this one.
  if (lstatSync(CACHE_DIR).uid !== process.getuid?.()) throw refuse("belongs to another user");
  const names = readdirSync(CACHE_DIR);
  if (names.includes(MARKER)) return;
  if (names.length > 0) throw refuse("has files that the test bed did not make");
  writeFileSync(join(CACHE_DIR, MARKER), "Firesteel's test bed may delete anything in this directory.\n");
}

function lockFile(name: string): string {
  claimCache();
  mkdirSync(join(CACHE_DIR, "locks"), { recursive: true });
  return join(CACHE_DIR, "locks", name);
}

/** The kernel drops the lock when we die, so none is ever left behind. Undefined if `flock` gave up. */
async function acquire(file: string, ...flags: string[]): Promise<ChildProcess | undefined> {
  const holder = start(["flock", ...flags, file, "sh", "-c", "echo; exec cat"]);
  const isHeld = once(holder.stdout ?? holder, "data").then(() => holder);
  return Promise.race([isHeld, once(holder, "close").then(() => undefined)]);
}

/** Waits for other processes. */
export async function withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  const holder = await acquire(lockFile(name));
  if (!holder) throw new PlainError(`${lockFile(name)} cannot be locked`);
  try {
    return await work();
  } finally {
    holder.stdin?.end();
  }
}

let isReserved = false;

/** Until this process ends. Runs would otherwise remove each other's CRDs, operators and cluster. */
export async function reserveCluster(): Promise<void> {
  if (isReserved) return;
  const file = lockFile("cluster");
  if (!(await acquire(file, "--nonblock"))) {
    const holder = readFileSync(file, "utf8") || "another run";
    throw new PlainError(
      `The local cluster is in use by ${holder}. Wait for its end, or give this run its own FIRESTEEL_CACHE.`,
    );
  }
  isReserved = true;
  writeFileSync(file, `process ${process.pid} (${process.argv.slice(2).join(" ")})`);
}
