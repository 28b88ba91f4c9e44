// The log of one run of a container.
import { EventEmitter, once } from "node:events";
import type { Readable } from "node:stream";

// The kubelet's defaults: the size at which it starts a new file, and at which a line is stored in parts.
const KEPT_BYTES = 10 * 1024 * 1024;
const PART_BYTES = 16 * 1024;

interface Entry {
  timeMs: number;
  bytes: Buffer;
}

function timestamp(timeMs: number): string {
  const nanoseconds = String(Math.floor((timeMs % 1) * 1e6)).padStart(6, "0");
  return new Date(Math.floor(timeMs)).toISOString().replace("Z", `${nanoseconds}Z `);
}

export class Log {
  /** When all output has been read. */
  readonly closed: Promise<unknown>;
  readonly #changes = new EventEmitter().setMaxListeners(0);
  #entries: Entry[] = [];
  #dropped = 0;
  #bytes = 0;
  #isClosed = false;

  constructor(outputs: Readable[]) {
    this.closed = Promise.all(outputs.map((output) => this.#take(output))).then(() => {
      this.#isClosed = true;
      this.#changes.emit("change");
    });
  }

  async #take(output: Readable): Promise<void> {
    let rest = Buffer.alloc(0);
    output.on("data", (chunk: Buffer) => {
      rest = Buffer.concat([rest, chunk]);
      for (;;) {
        const end = rest.subarray(0, PART_BYTES).indexOf("\n") + 1 || PART_BYTES;
        if (end > rest.length) break;
        this.#add(rest.subarray(0, end));
        rest = rest.subarray(end);
      }
    });
    await once(output, "close");
    if (rest.length > 0) this.#add(rest);
  }

  #add(bytes: Buffer): void {
    this.#entries.push({ timeMs: performance.timeOrigin + performance.now(), bytes });
    this.#bytes += bytes.length;
    if (this.#bytes > 2 * KEPT_BYTES) {
      const firstKept = this.#entries.findIndex((entry) => (this.#bytes -= entry.bytes.length) <= KEPT_BYTES) + 1;
      this.#entries = this.#entries.slice(firstKept);
      this.#dropped += firstKept;
    }
    this.#changes.emit("change");
  }

  /** What `FallbackToLogsOnError` takes. */
  tail(): string {
    const lines = this.#entries.slice(-80).map(({ bytes }) => bytes);
    return Buffer.concat(lines).subarray(-2048).toString();
  }

  async *read(query: URLSearchParams, signal: AbortSignal): AsyncGenerator<Buffer> {
    const number = (name: string): number => Number(query.get(name) ?? Infinity);
    const sinceMs = Date.parse(query.get("sinceTime") ?? "") || Date.now() - number("sinceSeconds") * 1000;
    let next = this.#dropped + Math.max(0, this.#entries.length - number("tailLines"));
    let [room, isAtLineStart] = [number("limitBytes"), true];
    while (room > 0) {
      const fresh = this.#entries.slice(Math.max(0, next - this.#dropped));
      const isLast = this.#isClosed || query.get("follow") !== "true";
      next = this.#dropped + this.#entries.length;
      const parts = fresh.flatMap(({ timeMs, bytes }) => {
        const isStamped = isAtLineStart && query.get("timestamps") === "true";
        isAtLineStart = bytes.at(-1) === 0x0a;
        return timeMs < sinceMs ? [] : [Buffer.from(isStamped ? timestamp(timeMs) : ""), bytes];
      });
      const chunk = Buffer.concat(parts).subarray(0, room);
      room -= chunk.length;
      if (chunk.length > 0) yield chunk;
      if (isLast) return;
      if (fresh.length === 0) await once(this.#changes, "change", { signal });
    }
  }
}
