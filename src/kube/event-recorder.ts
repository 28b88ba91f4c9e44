import { setTimeout as delay } from "node:timers/promises";
import { printable } from "../text/printable.ts";
import { shorten } from "../text/shorten.ts";
import type { KubeClient } from "./client.ts";
import { hasStatus } from "./errors.ts";
import type { KubeObject, Notice } from "./model/objects.ts";
import { pathOf } from "./model/paths.ts";

const MAX_WAITING = 10_000;
const MAX_MESSAGE_CHARACTERS = 1000;
const SLOW_PACE_MS = 50;

export interface Subject {
  apiVersion: string;
  kind: string;
  metadata: KubeObject["metadata"];
}

interface RecorderOptions {
  client: KubeClient;
  /** While it holds, events trickle, and leave the API server to the jobs that are waiting. */
  isBusy(): boolean;
  onDropped(error?: unknown): void;
}

/** Sends events in the background, one at a time. They are a courtesy: nothing waits for one, and some may be lost. */
export class EventRecorder {
  readonly #options: RecorderOptions;
  readonly #waiting = new Set<{ namespace: string; event: object }>();
  #sending: Promise<void> | undefined;
  #lastId = 0;

  constructor(options: RecorderOptions) {
    this.#options = options;
  }

  record({ apiVersion, kind, metadata: { name, namespace, uid } }: Subject, notice: Notice): void {
    // Warnings may use room that ordinary events may not.
    if (this.#waiting.size >= (notice.type === "Warning" ? 2 : 1) * MAX_WAITING) return this.#options.onDropped();
    const now = new Date();
    const event = {
      metadata: { name: `${name}.${this.#nextId(now)}` },
      involvedObject: { apiVersion, kind, name, namespace, uid },
      ...notice,
      message: shorten(printable(notice.message), MAX_MESSAGE_CHARACTERS),
      source: { component: "firesteel" },
      firstTimestamp: now,
      lastTimestamp: now,
      count: 1,
    };
    this.#waiting.add({ namespace, event });
    this.#sending ??= this.#send();
  }

  /** Resolves when all that was recorded has been tried. */
  async flush(): Promise<void> {
    await this.#sending;
  }

  /** Ever larger, so that the events of one second are listed in their order. */
  #nextId(now: Date): string {
    this.#lastId = Math.max(this.#lastId + 1, now.getTime() * 1000);
    return this.#lastId.toString(16);
  }

  async #send(): Promise<void> {
    const { client } = this.#options;
    for (const entry of this.#waiting) {
      if (this.#options.isBusy()) await delay(SLOW_PACE_MS);
      this.#waiting.delete(entry);
      try {
        await client.text({
          method: "POST",
          path: pathOf("v1", "events", entry.namespace),
          body: entry.event,
          retries: 1,
          timeoutMs: 5000,
        });
      } catch (error) {
        const isNamespaceGone =
          hasStatus(error, 404) || (hasStatus(error, 403) && error.message.includes("being terminated"));
        if (!isNamespaceGone && !hasStatus(error, 409)) this.#options.onDropped(error);
      }
    }
    this.#sending = undefined;
  }
}
