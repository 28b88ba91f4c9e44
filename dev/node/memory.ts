// A container's memory limit, kept by measuring, as the node has no cgroup.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const POLL_MS = 200;

/** A process may end at any moment. */
function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function bytesOf(processes: string[], file: string, field: RegExp): number {
  const texts = processes.map((path) => unlessGone(() => readFileSync(join(path, file), "utf8")) ?? "");
  return texts.reduce((sum, text) => sum + Number(field.exec(text)?.[1] ?? 0) * 1024, 0);
}

/** The first reading is cheap, but counts the pages that forks share once for each. */
function isOver(limit: number, processes: string[]): boolean {
  return (
    bytesOf(processes, "status", /^RssAnon:\s*(\d+)/m) > limit &&
    bytesOf(processes, "smaps_rollup", /^Pss_Anon:\s*(\d+)/m) > limit
  );
}

/** Over the processes that the container's own /proc lists. `pid` is its process 1. */
export function watchMemory(pid: number, limit: number, onOver: () => void): NodeJS.Timeout | undefined {
  if (limit === Infinity) return undefined;
  const proc = `/proc/${pid}/root/proc`;
  let known = new Set(["1"]);
  return setInterval(() => {
    const listed = unlessGone(() => readdirSync(proc))?.filter((name) => /^\d/.test(name)) ?? [];
    // Until its exec, a spawned child reports all its parent's memory as its own. So a new process waits one turn.
    const settled = listed.filter((name) => known.has(name)).map((name) => join(proc, name));
    known = new Set(listed);
    if (isOver(limit, settled)) onOver();
  }, POLL_MS);
}
