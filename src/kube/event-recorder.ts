import { setTimeout as delay } from "node:timers/promises";
import { printable } from "../text/printable.ts";
import { shorten } from "../text/shorten.ts";
import type { KubeClient } from "./client.ts";
import { hasStatus } from "./errors.ts";
import type { KubeObject, Notice } from "./model/objects.ts";
import { pathOf } from "./model/paths.ts";
import { Outbox } from "./outbox.ts";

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
  readonly #outbox = new Outbox(() => (this.#options.isBusy() ? delay(SLOW_PACE_MS) : undefined));
  #lastId = 0;

  constructor(options: RecorderOptions) {
    this.#options = options;
  }

  record({ apiVersion, kind, metadata: { name, namespace, uid } }: Subject, notice: Notice): void {
    // Warnings may use room that ordinary events may not.
    const capacity = (notice.type === "Warning" ? 2 : 1) * MAX_WAITING;
    if (!this.#outbox.hasRoom(namespace, capacity)) return this.#options.onDropped();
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
    this.#outbox.add(namespace, () => this.#send(namespace, event));
  }

  /** Resolves when all that was recorded has been tried. */
  async flush(): Promise<void> {
    await this.#outbox.flush();
  }

  /** Ever larger, so that the events of one second are listed in their order. */
  #nextId(now: Date): string {
    this.#lastId = Math.max(this.#lastId + 1, now.getTime() * 1000);
    return this.#lastId.toString(16);
  }

  async #send(namespace: string, body: object): Promise<void> {
    const path = pathOf("v1", "events", namespace);
    try {
      await this.#options.client.text({ method: "POST", path, body, retries: 1, timeoutMs: 5000 });
    } catch (error) {
      const isNamespaceGone =
        hasStatus(error, 404) || (hasStatus(error, 403) && error.message.includes("being terminated"));
      if (!isNamespaceGone && !hasStatus(error, 409)) this.#options.onDropped(error);
    }
  }
}
