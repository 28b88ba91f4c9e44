// Reads a container's log as a stream, in bounded time and memory.
import { toSeconds } from "../api/conditions.ts";
import type { KubeClient, Query } from "./client.ts";
import { LineSplitter, Tail, type TailSize, withoutFirstWord } from "./log-lines.ts";
import type { Pod } from "./model/objects.ts";
import { podPath } from "./model/paths.ts";
import { sparkContainer, sparkContainerName } from "./model/pod-state.ts";
import { Turns } from "./turns.ts";

/** Of one request. */
export interface ReadLimits {
  timeoutMs: number;
  bytes: number;
}

const LIMITS: ReadLimits = { timeoutMs: 10_000, bytes: 128 * 2 ** 20 };
const TAIL_REQUESTS = 3;
// A runtime stores a longer line in parts of this size, and the kubelet counts each part as a line.
const STORED_LINE_BYTES = 16 * 1024;
// The kubelet's own apology, with status 200.
const NO_LOG = "unable to retrieve container logs";

// When many jobs fail at once, their large logs take turns. A kubelet that does not answer holds no turn.
const SMALL_BYTES = 256 * 1024;
const largeReads = new Turns(4);

interface Reading {
  bytes: number;
  hasReachedEnd: boolean;
}

/** Throws only if nothing came. A line that the limits cut short is left out. */
function readLines(
  client: KubeClient,
  pod: Pod,
  query: Query,
  limits: ReadLimits,
  onLine: (line: string) => void,
): Promise<Reading> {
  const container = sparkContainer(pod)?.name ?? sparkContainerName(pod);
  const request = { path: `${podPath(pod.metadata)}/log`, query: { container, ...query }, timeoutMs: limits.timeoutMs };
  return client.stream({ method: "GET", ...request, retries: 1 }, async (chunks: AsyncIterable<Buffer>) => {
    const splitter = new LineSplitter(onLine);
    let bytes = 0;
    let giveBack: (() => void) | undefined;
    try {
      for await (const chunk of chunks) {
        if (bytes > SMALL_BYTES) giveBack ??= await largeReads.take(pod.metadata.namespace);
        splitter.write(chunk);
        bytes += chunk.length;
        if (bytes > limits.bytes) return { bytes, hasReachedEnd: false };
      }
    } catch (error) {
      if (bytes === 0) throw error;
      return { bytes, hasReachedEnd: false };
    } finally {
      giveBack?.();
    }
    splitter.end();
    return { bytes, hasReachedEnd: true };
  });
}

/** The end of the Spark container's log. Empty if that is out of reach, since an earlier part would pass for it. */
export async function readTail(client: KubeClient, pod: Pod, size: TailSize, limits = LIMITS): Promise<string> {
  for (let requests = 0; requests < TAIL_REQUESTS; requests++) {
    const tailLines = Math.ceil(size.lines / 10 ** requests);
    const tail = new Tail(size);
    let lines = 0;
    const { bytes, hasReachedEnd } = await readLines(client, pod, { tailLines }, limits, (line) => {
      lines++;
      tail.add(line);
    });
    if (!hasReachedEnd) continue;
    const { text } = tail;
    if (text.startsWith(NO_LOG)) return "";
    const mayStartInsideLine = !tail.hasDropped && lines + bytes / STORED_LINE_BYTES >= tailLines;
    return mayStartInsideLine ? withoutFirstWord(text) : text;
  }
  return "";
}

/** A line's time by its node's clock, in UTC and to the nanosecond, so that text order is time order. */
export type Cursor = string;

const STAMP = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d) /;

/** Gives the lines after the cursor, or all that the node has, oldest first. What the limits leave is for the next call. */
export async function readOnward(
  client: KubeClient,
  pod: Pod,
  after: Cursor | undefined,
  onLine: (line: string, timeMs: number) => void,
  limits = LIMITS,
): Promise<{ cursor: Cursor | undefined; hasReachedEnd: boolean }> {
  let cursor = after;
  // The API takes whole seconds, so the cursor's second comes again.
  const query = { timestamps: true, sinceTime: after && `${after.slice(0, 19)}Z` };
  const { hasReachedEnd } = await readLines(client, pod, query, limits, (line) => {
    const [stamp, time, fraction = "", zone] = STAMP.exec(line) ?? [];
    const timeMs = Date.parse(`${time}${zone}`);
    if (stamp === undefined || Number.isNaN(timeMs)) return;
    const position = toSeconds(timeMs).replace("Z", `.${fraction.padEnd(9, "0")}`);
    if (after !== undefined && position <= after) return;
    if (cursor === undefined || position > cursor) cursor = position;
    onLine(line.slice(stamp.length), timeMs);
  });
  return { cursor, hasReachedEnd };
}
