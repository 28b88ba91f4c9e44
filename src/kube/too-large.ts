// An object so near etcd's limit that its status does not fit. Only an event can say so.
import type { Resource } from "../api/resources.ts";
import { ApiError } from "./errors.ts";
import type { EventRecorder } from "./event-recorder.ts";
import type { KubeObject } from "./model/objects.ts";

// Only a smaller object or a larger limit helps, and an edit brings a pass of its own.
const RETRY_MS = 30 * 60_000;
const TOO_LARGE = /request is too large|message larger than max|entity too large/i;

export class StatusTooLarge extends Error {
  readonly resource: Resource;
  readonly object: KubeObject;

  constructor(resource: Resource, object: KubeObject) {
    const bytes = Buffer.byteLength(JSON.stringify(object)).toLocaleString("en-US");
    super(
      `This ${resource.kind} is too large: at about ${bytes} bytes, its size leaves etcd no room for its status, so Firesteel cannot go on with it. Move large values into a ConfigMap or a file.`,
    );
    this.resource = resource;
    this.object = object;
  }
}

export function isTooLarge(error: unknown): boolean {
  return error instanceof ApiError && (error.status === 413 || TOO_LARGE.test(error.message));
}

const reported = new WeakSet<object>();

/** Turns that failure of a pass into an event, one for each version of the object, and a long rest. */
export async function reportingSize(
  recorder: EventRecorder,
  pass: Promise<number | undefined>,
): Promise<number | undefined> {
  try {
    return await pass;
  } catch (error) {
    if (!(error instanceof StatusTooLarge)) throw error;
    const { resource, object, message } = error;
    const { metadata } = object;
    if (!reported.has(metadata))
      recorder.record({ ...resource, metadata }, { type: "Warning", reason: "ManifestTooLarge", message });
    reported.add(metadata);
    return Date.now() + RETRY_MS;
  }
}
