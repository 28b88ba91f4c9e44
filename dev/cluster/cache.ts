// The one directory in which the test bed creates and deletes, and the locks that keep its runs apart.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { PlainError } from "../command.ts";
import { CACHE_DIR } from "../paths.ts";
import { start } from "../processes.ts";
import { LOCAL_CONTEXT } from "./certificates.ts";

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
  chmodSync(CACHE_DIR, 0o755);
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

const reserved = new Set<string>();

/** Until this process ends. Runs would otherwise remove each other's CRDs, operators and cluster. */
export async function reserveCluster(context = LOCAL_CONTEXT): Promise<void> {
  if (reserved.has(context)) return;
  const file = lockFile(`cluster-${encodeURIComponent(context)}`);
  if (!(await acquire(file, "--nonblock"))) {
    const which = context === LOCAL_CONTEXT ? "The local cluster" : `The cluster of ${context}`;
    throw new PlainError(`${which} is in use by ${readFileSync(file, "utf8") || "another run"}. Wait for its end.`);
  }
  reserved.add(context);
  writeFileSync(file, `process ${process.pid} (${process.argv.slice(2).join(" ")})`);
}

/** The cluster's ids own nothing on the host, and it has directories of its own over /run and /var/lib. */
export function checkCacheIsReachable(): void {
  const path = realpathSync(CACHE_DIR);
  const parents = path.split("/").map((_, index, parts) => parts.slice(0, index + 1).join("/") || "/");
  const barrier = parents.find((each) => ["/run", "/var/lib"].includes(each) || !(statSync(each).mode & 0o001));
  if (barrier !== undefined)
    throw new PlainError(
      `The local cluster cannot look into ${barrier}; set FIRESTEEL_CACHE to a directory elsewhere, such as in /var/tmp`,
    );
}
